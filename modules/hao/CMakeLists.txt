alcides_module(hao COMMANDS hao msgids SOURCES module.cpp message_ids.cpp pattern.cpp rules.cpp)
