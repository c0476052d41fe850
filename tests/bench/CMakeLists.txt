add_executable(empty-server empty_server.c)
target_link_libraries(empty-server PRIVATE PkgConfig::libmicrohttpd)
add_executable(bare-subscriber bare_subscriber.c)
target_link_libraries(bare-subscriber PRIVATE PkgConfig::libmosquitto)
set_target_properties(empty-server bare-subscriber PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
