find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)

alcides_support(tape
  SOURCES aws.cpp faketape.cpp file.cpp image.cpp medium.cpp oma.cpp scsi.cpp simh.cpp
  LIBRARIES support-text ZLIB::ZLIB BZip2::BZip2)
