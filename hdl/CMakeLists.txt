find_package(Boost 1.81 REQUIRED)

add_library(hdl STATIC catalog.cpp dependencies.cpp shared_object.cpp)
target_include_directories(hdl PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_definitions(hdl PRIVATE BOOST_DLL_USE_STD_FS)
target_link_libraries(hdl PRIVATE Boost::headers ${CMAKE_DL_LIBS})
