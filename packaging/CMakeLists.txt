# The build folder is laid out as an installation is, so that modules can be built against either.
set(prefix "${PROJECT_BINARY_DIR}")
set(sdk "${PROJECT_SOURCE_DIR}/sdk")

# With either of these folders first on PATH, scripts written for Hercules run unchanged.
get_property(utilities GLOBAL PROPERTY ALCIDES_UTILITIES)
list(REMOVE_ITEM utilities new-module)
file(MAKE_DIRECTORY "${prefix}/compat" "${prefix}/libexec/alcides/compat")
foreach(name hercules ${utilities})
  file(CREATE_LINK ../bin/alcides "${prefix}/compat/${name}" SYMBOLIC)
  file(CREATE_LINK ../../../bin/alcides "${prefix}/libexec/alcides/compat/${name}" SYMBOLIC)
endforeach()

install(TARGETS alcides)
install(DIRECTORY "${prefix}/libexec" DESTINATION .)
install(FILES alcides.1 DESTINATION share/man/man1)
install(FILES alcides@.service DESTINATION lib/systemd/system)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs/" DESTINATION share/doc/alcides)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" DESTINATION share/doc/alcides RENAME copyright)

# The SDK.
include(CMakePackageConfigHelpers)
write_basic_package_version_file("${prefix}/lib/cmake/Alcides/AlcidesConfigVersion.cmake"
                                 COMPATIBILITY AnyNewerVersion)
foreach(file AlcidesConfig.cmake AlcidesModule.cmake exports.map)
  configure_file("${sdk}/cmake/${file}" "${prefix}/lib/cmake/Alcides/${file}" COPYONLY)
endforeach()
configure_file(alcides.pc.in "${prefix}/lib/pkgconfig/alcides.pc" @ONLY)
file(MAKE_DIRECTORY "${prefix}/share/alcides")
file(CREATE_LINK "${sdk}/include" "${prefix}/include" SYMBOLIC)
file(CREATE_LINK "${sdk}/examples" "${prefix}/share/alcides/examples" SYMBOLIC)

# Its test harness is the one that the project's own tests use, under a name of its own.
function(add_to_harness source name)
  set(source "${PROJECT_SOURCE_DIR}/tests/${source}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
  file(READ "${source}" text)
  string(REPLACE "from support." "from alcides_test." text "${text}")
  file(WRITE "${prefix}/share/alcides/python/alcides_test/${name}" "${text}")
endfunction()

add_to_harness(conftest.py plugin.py)
foreach(file __init__.py assembler.py channel.py channel_driver.s check.inc machine.py program.ld
             network.py self_check.py)
  add_to_harness(support/${file} ${file})
endforeach()

install(DIRECTORY "${sdk}/include" DESTINATION . COMPONENT sdk)
install(DIRECTORY "${prefix}/lib/cmake" "${prefix}/lib/pkgconfig" DESTINATION lib COMPONENT sdk)
install(DIRECTORY "${sdk}/examples" "${prefix}/share/alcides/python" DESTINATION share/alcides
        COMPONENT sdk PATTERN __pycache__ EXCLUDE)

# `make deb`. Nothing in these has the name of a file of Debian's hercules.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Alcides developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "S/370, ESA/390 and z/Architecture emulator")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME alcides)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The emulator, its modules and its utilities.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_SDK_PACKAGE_NAME alcides-dev)
set(CPACK_DEBIAN_SDK_DESCRIPTION "Headers, examples and a test harness for writing modules.")
set(CPACK_DEBIAN_SDK_PACKAGE_DEPENDS "alcides (= ${PROJECT_VERSION}), libfmt-dev")
set(CPACK_DEBIAN_SDK_PACKAGE_RECOMMENDS "binutils-s390x-linux-gnu, cmake, g++, make, python3-pytest")
include(CPack)
