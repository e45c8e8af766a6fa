alcides_module(cpu-bfp DEFAULT
               SOURCES arithmetic.cpp conversion.cpp inspection.cpp module.cpp
               LIBRARIES support-float)
target_compile_options(cpu-bfp PRIVATE -fno-math-errno)
