# alcides_module(NAME SOURCES file... [LIBRARIES target...] [DEFAULT] [DEVICES type...]
#                [UTILITIES name...] [COMMANDS name...] [ALIASES name...] [DIRECTORY folder])
#
# Builds NAME.so, and NAME.manifest, which tells the kernel when to load it: at start-up
# (DEFAULT), for a device type, a utility or a command, or under another name. Without DIRECTORY,
# both are installed in lib/alcides.
function(alcides_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "DEFAULT" "DIRECTORY"
                        "SOURCES;LIBRARIES;DEVICES;UTILITIES;COMMANDS;ALIASES")
  set(own_directory "${arg_DIRECTORY}")
  if(NOT arg_DIRECTORY)
    set(arg_DIRECTORY "${ALCIDES_MODULE_DIRECTORY}")
  endif()
  if(NOT arg_DIRECTORY)
    set(arg_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  endif()

  add_library(${name} MODULE ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE Alcides::sdk ${arg_LIBRARIES})
  target_link_options(${name} PRIVATE "LINKER:-z,defs"
                      "LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/exports.map")
  set_target_properties(${name} PROPERTIES
    PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY "${arg_DIRECTORY}"
    C_VISIBILITY_PRESET hidden
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)

  set(manifest "")
  if(arg_DEFAULT)
    string(APPEND manifest "default\n")
  endif()
  foreach(type IN LISTS arg_DEVICES)
    string(APPEND manifest "device ${type}\n")
  endforeach()
  foreach(utility IN LISTS arg_UTILITIES)
    string(APPEND manifest "utility ${utility}\n")
  endforeach()
  foreach(command IN LISTS arg_COMMANDS)
    string(APPEND manifest "command ${command}\n")
  endforeach()
  foreach(alias IN LISTS arg_ALIASES)
    string(APPEND manifest "alias ${alias}\n")
  endforeach()
  file(GENERATE OUTPUT "${arg_DIRECTORY}/${name}.manifest" CONTENT "${manifest}")
  set_property(GLOBAL APPEND PROPERTY ALCIDES_UTILITIES ${arg_UTILITIES})

  if(NOT own_directory)
    install(TARGETS ${name} DESTINATION lib/alcides)
    install(FILES "${arg_DIRECTORY}/${name}.manifest" DESTINATION lib/alcides)
  endif()
endfunction()
