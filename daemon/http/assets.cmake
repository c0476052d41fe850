# Compiles the files of web/ and routes/openapi/ into the program, as the tables of assets.h.
# The build includes this file, and runs it as a script whenever one of them changes.

set(asset_type_html "text/html; charset=utf-8")
set(asset_type_css "text/css; charset=utf-8")
set(asset_type_js "text/javascript; charset=utf-8")
set(asset_type_svg "image/svg+xml")
set(asset_type_json "application/json")

set(assets_folder ${CMAKE_CURRENT_LIST_DIR})
set(web_patterns web/*.html web/*.css web/*.js web/*.svg)
list(TRANSFORM web_patterns PREPEND ${assets_folder}/)
set(openapi_patterns ${assets_folder}/routes/openapi/*.json)

function(write_asset_table name)
  file(GLOB paths ${${name}_patterns})
  file(APPEND ${output} "const struct asset ${name}_assets[] = {\n")
  foreach(path ${paths})
    get_filename_component(file_name ${path} NAME)
    string(REGEX MATCH "[a-z]+$" extension ${file_name})
    file(SIZE ${path} length)
    file(SHA1 ${path} hash)
    file(READ ${path} hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
    file(APPEND ${output} "{\"${file_name}\", \"${asset_type_${extension}}\", \"\\\"${hash}\\\"\", "
      "${length},\n\"${escaped}\"},\n")
  endforeach()
  file(APPEND ${output} "{0}};\n")
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  file(WRITE ${output} "#include \"daemon/http/routes/assets.h\"\n")
  write_asset_table(web)
  write_asset_table(openapi)
  return()
endif()

file(GLOB asset_paths CONFIGURE_DEPENDS ${web_patterns} ${openapi_patterns})
# The list changes when a file is removed, which no remaining file's time would show.
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/assets.list CONTENT "${asset_paths}")
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/asset_tables.c
  COMMAND ${CMAKE_COMMAND} -Doutput=${PROJECT_BINARY_DIR}/asset_tables.c -P ${CMAKE_CURRENT_LIST_FILE}
  DEPENDS ${asset_paths} ${PROJECT_BINARY_DIR}/assets.list ${CMAKE_CURRENT_LIST_FILE}
  VERBATIM)
target_sources(http PRIVATE ${PROJECT_BINARY_DIR}/asset_tables.c)
