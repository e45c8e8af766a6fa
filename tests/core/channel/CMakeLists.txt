alcides_module(scripted-device SOURCES scripted_device.c DIRECTORY ${ALCIDES_TEST_MODULE_DIRECTORY})
