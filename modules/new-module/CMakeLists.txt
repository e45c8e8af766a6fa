alcides_module(new-module UTILITIES new-module SOURCES new_module.cpp)
