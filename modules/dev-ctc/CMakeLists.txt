alcides_module(hdt3088
  DEVICES 3088 CTCE CTCI CTCT LCS
  SOURCES address_table.cpp ctce.cpp ctce_options.cpp ctce_wire.cpp ctci.cpp ctct.cpp inbox.cpp
          lcs.cpp module.cpp packet_device.cpp
  LIBRARIES support-lan support-text)
