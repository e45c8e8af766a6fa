find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)

alcides_support(tape
  SOURCES aws.cpp faketape.cpp file.cpp image.cpp lines.cpp medium.cpp oma.cpp scsi.cpp simh.cpp
  LIBRARIES ZLIB::ZLIB BZip2::BZip2)
