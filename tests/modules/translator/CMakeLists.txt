alcides_module(subtracting-agr SOURCES subtracting_agr.cpp DIRECTORY ${ALCIDES_TEST_MODULE_DIRECTORY})
