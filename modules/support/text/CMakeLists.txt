alcides_support(text SOURCES lines.cpp)
