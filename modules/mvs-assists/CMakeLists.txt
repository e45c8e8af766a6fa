alcides_module(mvs-assists DEFAULT SOURCES assists.cpp LIBRARIES support-privileged)
