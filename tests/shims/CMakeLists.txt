# Each NAME_shim.c becomes tests/NAME_shim.so, for LD_PRELOAD. They are not sanitized, so that
# any program can load them.
add_custom_target(shims)
file(GLOB sources CONFIGURE_DEPENDS *_shim.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_library(${name} MODULE ${source})
  target_compile_options(${name} PRIVATE -fno-sanitize=all -Wp,-U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS)
  target_link_libraries(${name} PRIVATE ${CMAKE_DL_LIBS})
  set_target_properties(${name} PROPERTIES
    PREFIX "" LINK_OPTIONS "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_dependencies(shims ${name})
endforeach()
