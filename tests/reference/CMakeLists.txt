add_executable(displayd-tables tables.c)
target_link_libraries(displayd-tables PRIVATE api)
set_target_properties(displayd-tables PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
