find_package(ZLIB REQUIRED)

alcides_module(disk-volumes DEFAULT
               SOURCES attached_volume.cpp caretaker.cpp fingerprints.cpp module.cpp settings.cpp
               LIBRARIES ZLIB::ZLIB support-disk Threads::Threads)
