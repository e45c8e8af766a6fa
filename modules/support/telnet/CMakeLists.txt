pkg_check_modules(libtelnet REQUIRED IMPORTED_TARGET GLOBAL libtelnet)
alcides_support(telnet SOURCES session.cpp LIBRARIES support-net PkgConfig::libtelnet)
