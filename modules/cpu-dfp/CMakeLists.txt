pkg_check_modules(decnumber IMPORTED_TARGET libdecnumber)
if(NOT decnumber_FOUND)
  message(WARNING "Without decNumber, which Debian lacks on ARM, there is no decimal floating point.")
  return()
endif()

alcides_module(cpu-dfp DEFAULT
               SOURCES arithmetic.cpp calculator.cpp conversion.cpp decimal.cpp digits.cpp
                       encoding.cpp fields.cpp module.cpp operands.cpp pfpo.cpp
               LIBRARIES support-float PkgConfig::decnumber)
