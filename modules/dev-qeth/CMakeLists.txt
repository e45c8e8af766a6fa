alcides_module(hdtqeth
  DEVICES OSA OSD QETH
  SOURCES card.cpp control.cpp device.cpp port.cpp queues.cpp
  LIBRARIES support-lan)
