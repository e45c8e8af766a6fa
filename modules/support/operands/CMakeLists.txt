alcides_support(operands SOURCES fields.cpp packed.cpp)
