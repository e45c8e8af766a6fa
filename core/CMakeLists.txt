file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)

find_package(ZLIB REQUIRED)
pkg_check_modules(seccomp REQUIRED IMPORTED_TARGET libseccomp)

add_executable(alcides ${sources})
target_include_directories(alcides PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(alcides PRIVATE Alcides::sdk Threads::Threads hdl ZLIB::ZLIB PkgConfig::seccomp)
set_source_files_properties(machine/host.cpp PROPERTIES COMPILE_DEFINITIONS ALCIDES_VERSION="${PROJECT_VERSION}")
