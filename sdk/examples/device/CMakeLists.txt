cmake_minimum_required(VERSION 3.25)
project(mailbox LANGUAGES C)
find_package(Alcides REQUIRED)

alcides_module(hdtmailbox SOURCES mailbox.c DEVICES mailbox)

enable_testing()
alcides_module_test(hdtmailbox test_mailbox.py)
