alcides_support(privileged SOURCES real_storage.cpp)
