alcides_module(netdev DEFAULT SOURCES module.cpp)
