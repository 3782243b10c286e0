# The folders are the stages. scripts/check_includes.py holds their order, and keeps dependencies pointing one way.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/src/cli/")
add_library(sitehazard_stages STATIC ${sources})
target_include_directories(sitehazard_stages PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(sitehazard_stages SYSTEM PRIVATE ${FLATBUFFERS_INCLUDE_DIR} ${MUSTACHE_INCLUDE_DIR})
target_link_libraries(sitehazard_stages PUBLIC fmt::fmt PRIVATE sitehazard_data Eigen3::Eigen hwy::hwy GDAL::GDAL
    GEOS::geos_c TBB::tbb CURL::libcurl SQLite::SQLite3 PkgConfig::libpq PkgConfig::proj PkgConfig::xlsxwriter
    PkgConfig::cairo PkgConfig::libpng nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
    PkgConfig::libxxhash ${MICROHTTPD_LIBRARY} Iconv::Iconv Threads::Threads)
set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS SITEHAZARD_VERSION="${PROJECT_VERSION}")
# One source sets text, and the rest are spared the headers of Pango and GLib.
target_link_libraries(sitehazard_stages PRIVATE ${pangocairo_LINK_LIBRARIES})
list(TRANSFORM pangocairo_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE pango_headers)
set_source_files_properties(report/statement/canvas.cpp
    PROPERTIES COMPILE_OPTIONS "${pango_headers}" SKIP_UNITY_BUILD_INCLUSION ON)
# Highway includes these again for each instruction set. Unoptimised they are a hundred times slower.
if(CMAKE_BUILD_TYPE STREQUAL Debug OR CMAKE_CXX_FLAGS MATCHES "-O[0g]")
    set(least_optimisation -O1)
endif()
set_source_files_properties(survey/hills/hills.cpp survey/hills/profile_kernels.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS "${least_optimisation}")

file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
add_executable(sitehazard ${commands})
target_link_libraries(sitehazard PRIVATE sitehazard_stages CLI11::CLI11)
precompile(sitehazard_stages)
unite_by_folder(sitehazard_stages)
unite_by_folder(sitehazard)
