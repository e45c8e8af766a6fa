alcides_module(hdt3390
               SOURCES commands.cpp control.cpp device.cpp drive.cpp locate.cpp operation.cpp
                       read.cpp search.cpp sense.cpp subsystem.cpp write.cpp
               LIBRARIES support-disk
               DEVICES 2305 2311 2314 3330 3340 3350 3375 3380 3390 9345)
