pkg_check_modules(decnumber REQUIRED IMPORTED_TARGET libdecnumber)

alcides_module(cpu-dfp DEFAULT
               SOURCES arithmetic.cpp calculator.cpp conversion.cpp decimal.cpp digits.cpp
                       encoding.cpp fields.cpp module.cpp operands.cpp pfpo.cpp
               LIBRARIES support-float PkgConfig::decnumber)
