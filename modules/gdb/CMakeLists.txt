alcides_module(gdb COMMANDS gdb
  SOURCES module.cpp packets.cpp registers.cpp session.cpp watcher.cpp
  LIBRARIES support-net)
