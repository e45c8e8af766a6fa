alcides_module(legacy-sense-id DEFAULT SOURCES module.cpp)
