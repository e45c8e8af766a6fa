# find_package(Alcides) gives the target Alcides::sdk, alcides_module() and alcides_module_test().
get_filename_component(Alcides_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

if(NOT TARGET Alcides::sdk)
  add_library(Alcides::sdk INTERFACE IMPORTED)
  target_include_directories(Alcides::sdk INTERFACE "${Alcides_PREFIX}/include")
  if(CMAKE_CXX_COMPILER_LOADED)
    include(CMakeFindDependencyMacro)
    find_dependency(fmt)
    target_compile_features(Alcides::sdk INTERFACE cxx_std_20)
    target_link_libraries(Alcides::sdk INTERFACE fmt::fmt)
  endif()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/AlcidesModule.cmake")

# Debian's own interpreter, which is the one that sees Debian's pytest.
set(ALCIDES_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that runs the tests")

# alcides_module_test(MODULE FILE)
#
# Adds a test_*.py or *_test.s file to ctest. It runs with the harness `alcides_test`, against an
# emulator that finds the module by its name.
function(alcides_module_test module file)
  add_test(NAME "${file}"
           COMMAND "${CMAKE_COMMAND}" -E env "ALCIDES_BUILD=${Alcides_PREFIX}"
                   "HERCULES_LIB=$<TARGET_FILE_DIR:${module}>"
                   "PYTHONPATH=${Alcides_PREFIX}/share/alcides/python"
                   "${ALCIDES_PYTHON}" -B -m pytest -q -p no:cacheprovider -p alcides_test.plugin
                   --noconftest "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
endfunction()
