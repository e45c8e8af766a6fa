find_package(fmt REQUIRED)

add_library(alcides-sdk INTERFACE)
add_library(Alcides::sdk ALIAS alcides-sdk)
target_include_directories(alcides-sdk INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_compile_features(alcides-sdk INTERFACE cxx_std_20)
target_link_libraries(alcides-sdk INTERFACE fmt::fmt)

include(cmake/AlcidesModule.cmake)
