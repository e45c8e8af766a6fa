alcides_support(net SOURCES connection.cpp endpoint.cpp listener.cpp)
