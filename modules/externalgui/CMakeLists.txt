alcides_module(externalgui ALIASES dyngui SOURCES module.cpp report.cpp LIBRARIES support-status)
