alcides_module(cpu-decimal DEFAULT
  SOURCES arithmetic.cpp characters.cpp editing.cpp module.cpp
  LIBRARIES support-operands)
