cmake_minimum_required(VERSION 3.25)
project(counter LANGUAGES CXX)
find_package(Alcides REQUIRED)

alcides_module(counter SOURCES counter.cpp)

enable_testing()
alcides_module_test(counter test_counter.py)
