alcides_module(cpu-compression DEFAULT
  SOURCES compress.cpp expand.cpp module.cpp
  LIBRARIES support-operands)
