alcides_module(hdt3310 SOURCES fba.cpp LIBRARIES support-disk
               DEVICES 0671 3310 3370 9313 9332 9335 9336)
