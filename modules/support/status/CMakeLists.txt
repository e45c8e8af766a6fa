alcides_support(status SOURCES snapshot.cpp text.cpp)
