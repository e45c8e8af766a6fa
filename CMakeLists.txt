cmake_minimum_required(VERSION 3.25)
project(Alcides VERSION 0.1.0 LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(ALCIDES_MODULE_DIRECTORY "${PROJECT_BINARY_DIR}/lib/alcides")

# Formats derive from each other and are built from the instruction's text alone, which Clang
# would have in as many braces as there are bases.
add_compile_options(-Wall -Wextra -Werror -Wno-missing-braces)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)

# Adds each folder below the current one that has a CMakeLists.txt.
function(add_subdirectories)
  file(GLOB lists CONFIGURE_DEPENDS "*/CMakeLists.txt")
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory("${folder}")
  endforeach()
endfunction()

enable_testing()
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
foreach(part sdk hdl core modules tests packaging)
  add_subdirectory(${part})
endforeach()
