alcides_support(float SOURCES binary.cpp ieee.cpp number.cpp)
