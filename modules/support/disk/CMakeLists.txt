alcides_support(disk
                SOURCES disk_device.cpp file.cpp header.cpp identity.cpp image.cpp models.cpp
                        plain_image.cpp track.cpp)
