alcides_module(cpu-fp-support DEFAULT SOURCES control.cpp loads.cpp module.cpp
               LIBRARIES support-float)
