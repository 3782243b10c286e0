# What cmake --install puts where, and the Debian package that cpack makes of it.
include(GNUInstallDirs)

install(TARGETS sitehazard)
install(CODE "set(program $<TARGET_FILE:sitehazard>)\nset(made ${PROJECT_BINARY_DIR})")
install(CODE [[
    execute_process(COMMAND ${program} manual COMMAND gzip -9n OUTPUT_FILE ${made}/sitehazard.1.gz COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND ${program} completion OUTPUT_FILE ${made}/sitehazard.bash COMMAND_ERROR_IS_FATAL ANY)
]])
install(FILES ${PROJECT_BINARY_DIR}/sitehazard.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/sitehazard.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME sitehazard)
install(FILES README.md NOTICE.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs configs data TYPE DOC PATTERN CMakeLists.txt EXCLUDE PATTERN templates EXCLUDE)
install(DIRECTORY scripts/schedule DESTINATION ${CMAKE_INSTALL_DOCDIR}/scripts)
install(PROGRAMS scripts/slurm-submit DESTINATION ${CMAKE_INSTALL_DOCDIR}/scripts)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The sitehazard project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "wind, earthquake and snow screening for New Zealand and Australia")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Derives the design criteria of every site of a district from its parcels and its
elevation, land-cover, building and soil layers, and writes tables, maps and reports.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, fonts-open-sans, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, python3, python3-geopandas, qgis, python3-qgis")
include(CPack)
