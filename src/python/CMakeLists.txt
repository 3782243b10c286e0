# Assembles the QGIS plug-in with its own copy of the package, zips it, and installs both.
include(GNUInstallDirs)
set(SITEHAZARD_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package is installed")

set(plugins ${PROJECT_BINARY_DIR}/qgis)
set(plugin ${plugins}/sitehazard_processing)
set(zip ${PROJECT_BINARY_DIR}/sitehazard_qgis.zip)
file(GLOB package_files CONFIGURE_DEPENDS sitehazard/*.py sitehazard/py.typed)
file(GLOB plugin_files CONFIGURE_DEPENDS qgis/sitehazard_processing/*.py qgis/sitehazard_processing/*.svg)
configure_file(qgis/sitehazard_processing/metadata.txt metadata.txt @ONLY)
list(APPEND plugin_files ${CMAKE_CURRENT_BINARY_DIR}/metadata.txt ${PROJECT_SOURCE_DIR}/LICENSE)

add_custom_command(OUTPUT ${zip} DEPENDS ${package_files} ${plugin_files} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${plugin}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${plugin}/sitehazard
    COMMAND ${CMAKE_COMMAND} -E copy ${plugin_files} ${plugin}
    COMMAND ${CMAKE_COMMAND} -E copy ${package_files} ${plugin}/sitehazard
    COMMAND ${CMAKE_COMMAND} -E chdir ${plugins} ${CMAKE_COMMAND} -E tar cf ${zip} --format=zip sitehazard_processing)
add_custom_target(qgis-plugin DEPENDS ${zip})
add_dependencies(sitehazard qgis-plugin)

install(FILES ${package_files} DESTINATION ${SITEHAZARD_PYTHON_DIR}/sitehazard)
install(DIRECTORY ${plugin} DESTINATION ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins PATTERN __pycache__ EXCLUDE)
install(FILES ${zip} DESTINATION ${CMAKE_INSTALL_DATADIR}/sitehazard)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples PATTERN __pycache__ EXCLUDE)
