alcides_module(disk-volumes DEFAULT
               SOURCES attached_volume.cpp caretaker.cpp module.cpp settings.cpp
               LIBRARIES support-disk Threads::Threads)
