alcides_module(hdt2703 DEVICES 2703
  SOURCES bisync.cpp circuit.cpp line.cpp options.cpp start_stop.cpp terminal_codes.cpp
  LIBRARIES support-net support-telnet)
