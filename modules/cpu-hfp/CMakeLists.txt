alcides_module(cpu-hfp DEFAULT
               SOURCES addition.cpp conversion.cpp loads.cpp module.cpp multiplication.cpp
                       unnormalized.cpp
               LIBRARIES support-float)
