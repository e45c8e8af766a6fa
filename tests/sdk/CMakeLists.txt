# test_examples.py builds the examples outside the tree. This target only tells the linter of them.
file(GLOB sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/sdk/examples/*/*.c"
     "${PROJECT_SOURCE_DIR}/sdk/examples/*/*.cpp")
add_library(sdk-examples OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(sdk-examples PRIVATE Alcides::sdk)
