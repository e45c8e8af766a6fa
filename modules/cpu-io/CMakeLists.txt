alcides_module(cpu-io DEFAULT SOURCES channel_subsystem_call.cpp module.cpp s370.cpp subchannels.cpp)
