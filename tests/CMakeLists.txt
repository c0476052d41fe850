pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

# Linked as an object, the virtual clock keeps the real one out of the program.
add_library(virtual_clock OBJECT support/virtual_clock.c)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
list(FILTER support_sources EXCLUDE REGEX "virtual_clock\\.c$")
add_library(support STATIC ${support_sources})
target_link_libraries(support PUBLIC mqtt http probe PkgConfig::cmocka)

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE virtual_clock support)
  if(NOT name STREQUAL "test_conformance")
    add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()

# The longest program runs once for each protocol, so that ctest can spread it over the cores.
set(registry ${PROJECT_SOURCE_DIR}/protocols/registry.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${registry})
file(READ ${registry} registry_text)
string(REGEX MATCHALL " X\\([a-z0-9_]+\\)" entries "${registry_text}")
if(NOT entries)
  message(FATAL_ERROR "${registry} lists no protocol")
endif()
foreach(entry ${entries})
  string(REGEX MATCH "[a-z0-9_]+" protocol ${entry})
  string(TOUPPER ${protocol} model)
  add_test(NAME test_conformance_${model} COMMAND test_conformance ${protocol}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

foreach(folder emulator shims fuzz bench reference)
  add_subdirectory(${folder})
endforeach()

# What the end-to-end tests, the soak test and the benchmark need besides the daemon.
add_custom_target(tools DEPENDS displayd-emulator displayd-tables shims empty-server
  bare-subscriber)
