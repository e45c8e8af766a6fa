alcides_module(s37x SOURCES module.cpp)
