alcides_module(hdt3270 DEVICES 3270 3287
  SOURCES local_3270.cpp buffer_address.cpp
  LIBRARIES support-terminal)

alcides_module(hdtsysg DEVICES SYSG SOURCES integrated_3270.cpp LIBRARIES support-terminal)
