# One library a folder. Each links only to those before it, so dependencies point one way.
function(sitehazard_library folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_library(sitehazard_${folder} STATIC ${sources})
    target_include_directories(sitehazard_${folder} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(sitehazard_${folder} ${ARGN})
endfunction()

sitehazard_library(model PUBLIC fmt::fmt PRIVATE sitehazard_data)
sitehazard_library(standards PUBLIC sitehazard_model)
sitehazard_library(structures PUBLIC sitehazard_standards PRIVATE Eigen3::Eigen)
sitehazard_library(survey PUBLIC sitehazard_standards PRIVATE hwy::hwy)
sitehazard_library(gis PUBLIC sitehazard_standards
    PRIVATE GDAL::GDAL GEOS::geos_c TBB::tbb CURL::libcurl SQLite::SQLite3 PkgConfig::libpq PkgConfig::proj
    PkgConfig::xlsxwriter nlohmann_json::nlohmann_json ${XXHASH_LIBRARY})
sitehazard_library(pipeline PUBLIC sitehazard_gis sitehazard_structures sitehazard_survey
    PRIVATE TBB::tbb tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json ${XXHASH_LIBRARY})
sitehazard_library(report PUBLIC sitehazard_structures
    PRIVATE PkgConfig::cairo PkgConfig::libpng nlohmann_json::nlohmann_json)
target_include_directories(sitehazard_report SYSTEM PRIVATE ${MUSTACHE_INCLUDE_DIR})
set_source_files_properties(model/version.cpp PROPERTIES COMPILE_DEFINITIONS SITEHAZARD_VERSION="${PROJECT_VERSION}")
# Highway includes these again for each instruction set.
set_source_files_properties(survey/hills.cpp survey/profile_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
add_executable(sitehazard ${commands})
target_link_libraries(sitehazard PRIVATE sitehazard_pipeline sitehazard_report CLI11::CLI11)
