alcides_module(disk-volumes DEFAULT
               SOURCES attached_volume.cpp caretaker.cpp fingerprints.cpp module.cpp settings.cpp
                       shadow_commands.cpp tuning_command.cpp
               LIBRARIES support-disk-images)
