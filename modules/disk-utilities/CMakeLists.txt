find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

alcides_module(disk-utilities
  UTILITIES cckdcdsk cckdcomp cckddiag cckdswap dasdcat dasdconv dasdcopy dasdinit dasdisup
            dasdload dasdls dasdpdsu dasdseq xmitget xmitls
            cckdcdsk64 cckdcomp64 cckddiag64 cckdswap64 dasdconv64 dasdcopy64 dasdinit64 dasdload64
            convto64 ckd2cckd cckd2ckd fba2cfba cfba2fba ckd2cckd64 fba2cfba64
  SOURCES cckd_repair.cpp cckddiag.cpp command_line.cpp dasdconv.cpp dasdcopy.cpp dasdinit.cpp
          dasdisup.cpp dasdload.cpp dasdls.cpp extract.cpp json.cpp labels.cpp loading.cpp
          module.cpp os_volume.cpp pack.cpp records.cpp terminal.cpp volume_writer.cpp xmit.cpp
          xmit_utilities.cpp
  LIBRARIES support-disk-images nlohmann_json::nlohmann_json ZLIB::ZLIB)
