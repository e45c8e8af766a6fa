alcides_module(hdt3215 DEVICES 1052 3215
  SOURCES module.cpp printer_keyboard.cpp telnet_console.cpp
  LIBRARIES support-terminal)
