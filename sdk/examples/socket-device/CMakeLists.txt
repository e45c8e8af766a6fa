cmake_minimum_required(VERSION 3.25)
project(datagram LANGUAGES CXX)
find_package(Alcides REQUIRED)

alcides_module(hdtdatagram SOURCES datagram.cpp DEVICES datagram)

enable_testing()
alcides_module_test(hdtdatagram test_datagram.py)
