# What `cmake --install` puts in place. The package is made from the same list.
include(GNUInstallDirs)

install(TARGETS displayd)
install(FILES docs/man/displayd.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
install(FILES docs/man/displayd.conf.5 DESTINATION ${CMAKE_INSTALL_MANDIR}/man5)
install(FILES systemd/displayd.sysusers DESTINATION lib/sysusers.d RENAME displayd.conf)
install(FILES systemd/displayd.rules DESTINATION lib/udev/rules.d RENAME 60-displayd.rules)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY docs config/examples config/home-assistant DESTINATION ${CMAKE_INSTALL_DOCDIR}
  PATTERN man EXCLUDE)
install(FILES config/displayd.conf DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)

# The rest depends on the prefix, which `cmake --install --prefix` may still change.
install(CODE "
  set(SOURCE [[${PROJECT_SOURCE_DIR}]])
  set(BINDIR [[${CMAKE_INSTALL_BINDIR}]])")
install(SCRIPT systemd/install-service.cmake)
