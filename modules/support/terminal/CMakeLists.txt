alcides_support(terminal SOURCES seat.cpp terminal_device.cpp)
