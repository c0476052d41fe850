cmake_minimum_required(VERSION 3.18)
project(displayd VERSION 0.2.0 LANGUAGES C)

option(DISPLAYD_TESTS "Build the tests and their tools" OFF)
option(DISPLAYD_SANITIZE "Build with ASan and UBSan" OFF)
option(DISPLAYD_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64 DISPLAYD_VERSION="${PROJECT_VERSION}")
# Assertions guard against our own bugs, and stay in every build.
add_compile_options(-UNDEBUG -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
  -Wformat-security $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation> $<$<BOOL:${DISPLAYD_WERROR}>:-Werror>)

if(DISPLAYD_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
include(systemd/hardening.cmake)

find_package(PkgConfig REQUIRED)
foreach(library libsystemd libserialport libcjson libmosquitto libmicrohttpd openssl)
  pkg_check_modules(${library} REQUIRED IMPORTED_TARGET ${library})
endforeach()
find_library(libunistring unistring REQUIRED) # It has no pkg-config file.
pkg_check_modules(freetype2 REQUIRED freetype2) # Only its headers: it is loaded at need.

# A layer is all sources in a folder, and the targets that they may use.
function(add_layer name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

add_layer(protocols protocols m)
add_layer(base daemon/base protocols PkgConfig::libsystemd ${libunistring})
add_layer(font daemon/font base ${CMAKE_DL_LIBS})
target_include_directories(font SYSTEM PRIVATE ${freetype2_INCLUDE_DIRS})
add_layer(config daemon/config font)
add_layer(link daemon/link config PkgConfig::libserialport)
add_layer(content daemon/content font)
add_layer(port daemon/port link)
add_layer(display daemon/display port content)
add_layer(api daemon/api display PkgConfig::libcjson)
add_layer(store daemon/store api)
add_layer(feed daemon/feed store)
add_layer(mqtt daemon/mqtt feed PkgConfig::libmosquitto PkgConfig::openssl)
add_layer(http daemon/http api PkgConfig::libmicrohttpd ${CMAKE_DL_LIBS})
add_layer(probe daemon/probe port)
target_link_options(http PUBLIC LINKER:--export-dynamic-symbol=_gnutls_global_init_skip)
include(daemon/http/assets.cmake)

file(GLOB program_sources CONFIGURE_DEPENDS daemon/*.c)
add_executable(displayd ${program_sources})
target_link_libraries(displayd PRIVATE mqtt http probe)

include(systemd/install.cmake)

if(DISPLAYD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
