alcides_module(diagnose DEFAULT
  SOURCES console_function.cpp devices.cpp errands.cpp module.cpp partition.cpp reipl.cpp virtual_machine.cpp
  LIBRARIES support-privileged)
