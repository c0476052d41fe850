# The usual hardening of a network daemon, as far as the compiler has it.
include(CheckCCompilerFlag)
include(CheckPIESupported)

check_pie_supported()
add_link_options(LINKER:-z,relro,-z,now,-z,noexecstack)

# The sanitizers do their own checks, and fortified calls would hide overflows from them.
if(NOT DISPLAYD_SANITIZE)
  foreach(flag -fstack-protector-strong -fstack-clash-protection -fcf-protection
      -mbranch-protection=standard)
    string(MAKE_C_IDENTIFIER "HAVE${flag}" supported)
    check_c_compiler_flag("-Werror ${flag}" ${supported})
    if(${supported})
      add_compile_options(${flag})
    endif()
  endforeach()

  # Fortifying needs the optimiser, and a level that the builder has chosen stays.
  if(CMAKE_BUILD_TYPE MATCHES "Rel" AND NOT CMAKE_C_FLAGS MATCHES "_FORTIFY_SOURCE")
    if(CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
      add_compile_options(-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=3)
    else()
      add_compile_options(-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2)
    endif()
  endif()
endif()
