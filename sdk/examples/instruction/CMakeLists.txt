cmake_minimum_required(VERSION 3.25)
project(euclid LANGUAGES CXX)
find_package(Alcides REQUIRED)

alcides_module(euclid SOURCES euclid.cpp)

enable_testing()
alcides_module_test(euclid euclid_test.s)
