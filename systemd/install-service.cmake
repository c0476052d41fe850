# Runs during `cmake --install`, with SOURCE and BINDIR set: the unit, the config and the user.
cmake_policy(VERSION 3.18)

get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
get_filename_component(PROGRAM "${BINDIR}/displayd" ABSOLUTE BASE_DIR "${prefix}")
# systemd searches these prefixes, and /etc is where the program looks without -c.
if(prefix MATCHES "^/(usr|usr/local)?$")
  set(standard_prefix TRUE)
  set(CONFIG_DIR /etc/displayd)
else()
  set(standard_prefix FALSE)
  set(CONFIG_DIR "${prefix}/etc/displayd")
endif()

set(unit "${prefix}/lib/systemd/system/displayd.service")
message(STATUS "Installing: $ENV{DESTDIR}${unit}")
configure_file("${SOURCE}/systemd/displayd.service.in" "$ENV{DESTDIR}${unit}" @ONLY)
list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${unit}")

# The config stays out of the manifest, so that uninstalling by it spares the user's work.
set(config "$ENV{DESTDIR}${CONFIG_DIR}/displayd.conf")
if(EXISTS "${config}" OR IS_SYMLINK "${config}")
  message(STATUS "Keeping: ${config}")
  set(new_config FALSE)
else()
  message(STATUS "Installing: ${config}")
  file(COPY "${SOURCE}/config/displayd.conf" DESTINATION "$ENV{DESTDIR}${CONFIG_DIR}"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  set(new_config TRUE)
endif()

function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE failure)
  if(failure)
    list(JOIN ARGN " " command)
    message(FATAL_ERROR "${command}: failed (${failure})")
  endif()
endfunction()

# What the package's postinst does. Only an install into the running system may change it.
if(standard_prefix AND "$ENV{DESTDIR}" STREQUAL "" AND IS_DIRECTORY /run/systemd/system)
  run(systemd-sysusers displayd.conf)
  if(new_config)
    run(chgrp displayd "${CONFIG_DIR}")
    run(chmod 2750 "${CONFIG_DIR}")
  endif()
  run(systemctl daemon-reload)
  execute_process(COMMAND udevadm control --reload ERROR_QUIET)
  execute_process(COMMAND udevadm trigger -s i2c-dev -s spidev -s gpio ERROR_QUIET)
  message(STATUS "To start it: sudo systemctl enable --now displayd")
elseif("$ENV{DESTDIR}" STREQUAL "")
  message(STATUS "The service is not set up; see \"Another prefix\" in docs/installing.md")
endif()
