option(DISPLAYD_FUZZ "Link the fuzz targets with libFuzzer; tests/fuzz/run sets the flags" OFF)

# In every test build, so that the compiler and the linter see them.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(fuzz_targets OBJECT ${sources})

if(DISPLAYD_FUZZ)
  add_executable(displayd-fuzz $<TARGET_OBJECTS:fuzz_targets>)
  target_link_libraries(displayd-fuzz PRIVATE virtual_clock feed http)
  target_link_options(displayd-fuzz PRIVATE -fsanitize=fuzzer)
  foreach(function buffer_read_file file_load dialog_judge cable_answer cable_read cable_transfer)
    target_link_options(displayd-fuzz PRIVATE LINKER:--wrap=${function})
  endforeach()

  # Tracing comparisons helps to get past a parser. In loops over cells and dots it takes half of the time.
  set(untraced -fno-sanitize-coverage=trace-cmp)
  foreach(layer font content link port display)
    target_compile_options(${layer} PRIVATE ${untraced})
  endforeach()
  set(core ${PROJECT_SOURCE_DIR}/protocols/core)
  file(GLOB drawing ${core}/fonts/*.c ${core}/bitmap.c ${core}/frame.c ${PROJECT_SOURCE_DIR}/protocols/common/*.c)
  set_source_files_properties(${drawing} TARGET_DIRECTORY protocols PROPERTIES COMPILE_OPTIONS ${untraced})
endif()
