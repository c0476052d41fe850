file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(displayd-emulator ${sources})
target_link_libraries(displayd-emulator PRIVATE api)
set_target_properties(displayd-emulator PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
