cmake_minimum_required(VERSION 3.25)
project(greet LANGUAGES CXX)
find_package(Alcides REQUIRED)

alcides_module(greet SOURCES greet.cpp COMMANDS greet)

enable_testing()
alcides_module_test(greet test_greet.py)
