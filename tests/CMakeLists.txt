# Writes and reads map files for the tests and for the synthetic district, without using the program's own code.
add_library(sitehazard_map_files STATIC support/map_files.cpp)
target_include_directories(sitehazard_map_files PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(sitehazard_map_files PUBLIC sitehazard_stages PRIVATE GDAL::GDAL)

add_library(sitehazard_district STATIC synthetic/district.cpp)
target_link_libraries(sitehazard_district PUBLIC sitehazard_map_files)
add_executable(synthetic-district synthetic/main.cpp)
target_link_libraries(synthetic-district PRIVATE sitehazard_district)

if(SITEHAZARD_TESTS)
    find_package(GTest REQUIRED)
    file(GLOB_RECURSE tests CONFIGURE_DEPENDS *_test.cpp)
    file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
    list(FILTER support EXCLUDE REGEX "/map_files.cpp$")
    add_executable(sitehazard-tests ${tests} ${support})
    target_link_libraries(sitehazard-tests PRIVATE sitehazard_stages sitehazard_district
        GTest::gmock_main GDAL::GDAL CURL::libcurl PkgConfig::libpq hwy::hwy nlohmann_json::nlohmann_json)
    target_compile_options(sitehazard-tests PRIVATE -O0) # they wait on the compiler far longer than they run
    set_source_files_properties(support/workspace.cpp PROPERTIES COMPILE_DEFINITIONS
        "SITEHAZARD_PROGRAM=\"${PROJECT_BINARY_DIR}/sitehazard\";SITEHAZARD_ROOT=\"${PROJECT_SOURCE_DIR}\"")
    precompile(sitehazard-tests <gmock/gmock.h> <nlohmann/json.hpp>)
    unite_by_folder(sitehazard-tests)
    add_dependencies(sitehazard-tests sitehazard)

    # CTest asks the program for its suites, and runs each in one process. A process for each test would load GDAL,
    # and start PostgreSQL or Chromium, every time.
    file(GENERATE OUTPUT suites.cmake CONTENT [[
        set(program "$<TARGET_FILE:sitehazard-tests>")
        execute_process(COMMAND ${program} --gtest_list_tests OUTPUT_VARIABLE listed COMMAND_ERROR_IS_FATAL ANY)
        string(REGEX MATCHALL "\n[A-Za-z0-9_/]+\\." suites "\n${listed}")
        foreach(suite IN LISTS suites)
            string(REGEX REPLACE "[\n.]" "" suite "${suite}")
            add_test(${suite} ${program} --gtest_brief=1 --gtest_filter=${suite}.*)
        endforeach()
    ]])
    set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/suites.cmake)

    find_package(Python3 3.9 REQUIRED)
    add_test(NAME Layout COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/check_includes.py)
    add_test(NAME LayoutCheck COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/scripts/check_includes_test.py)

    # Debian's GeoPandas and QGIS belong to its own Python, which need not be the first on the path.
    set(SITEHAZARD_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python that has GeoPandas and QGIS")
    add_test(NAME PythonPackage COMMAND ${SITEHAZARD_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/python/package_test.py)
    add_test(NAME PythonQgis COMMAND ${SITEHAZARD_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/python/qgis_test.py)
    add_test(NAME PythonGuides COMMAND ${SITEHAZARD_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/python/guides_test.py)
    set_tests_properties(PythonPackage PythonQgis PythonGuides
        PROPERTIES ENVIRONMENT SITEHAZARD_BUILD=${PROJECT_BINARY_DIR})
    set_property(TEST PythonPackage APPEND PROPERTY ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/src/python)
endif()

if(SITEHAZARD_FUZZ)
    add_executable(fuzz-parsers fuzz/parsers.cpp)
    target_link_libraries(fuzz-parsers PRIVATE sitehazard_stages GDAL::GDAL)
    target_link_options(fuzz-parsers PRIVATE -fsanitize=fuzzer)
endif()
