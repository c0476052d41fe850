add_executable(empty-server empty_server.c)
target_link_libraries(empty-server PRIVATE PkgConfig::libmicrohttpd)
set_target_properties(empty-server PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
