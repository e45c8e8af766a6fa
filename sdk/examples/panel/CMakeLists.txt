cmake_minimum_required(VERSION 3.25)
project(status-line LANGUAGES CXX)
find_package(Alcides REQUIRED)

alcides_module(status-line SOURCES status_line.cpp)

enable_testing()
alcides_module_test(status-line test_status_line.py)
