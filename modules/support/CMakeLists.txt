# alcides_support(NAME SOURCES file... [LIBRARIES target...])
#
# A static library `support-NAME` that modules link. They include its headers as "NAME/file.hpp".
function(alcides_support name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_library(support-${name} STATIC ${arg_SOURCES})
  target_include_directories(support-${name} PUBLIC "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  target_link_libraries(support-${name} PUBLIC Alcides::sdk ${arg_LIBRARIES})
endfunction()

add_subdirectories()
