alcides_module(cpu-sie DEFAULT
  SOURCES interception.cpp module.cpp session.cpp
  LIBRARIES support-privileged)
