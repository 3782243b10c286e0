# One library a folder. Each links only to those before it, so dependencies point one way.
function(sitehazard_library folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_library(sitehazard_${folder} STATIC ${sources})
    target_include_directories(sitehazard_${folder} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(sitehazard_${folder} ${ARGN})
endfunction()

sitehazard_library(model PUBLIC fmt::fmt PRIVATE sitehazard_data)
sitehazard_library(standards PUBLIC sitehazard_model)
sitehazard_library(survey PUBLIC sitehazard_standards PRIVATE hwy::hwy)
sitehazard_library(gis PUBLIC sitehazard_standards PRIVATE GDAL::GDAL GEOS::geos_c TBB::tbb ${XXHASH_LIBRARY})
sitehazard_library(pipeline PUBLIC sitehazard_gis sitehazard_survey
    PRIVATE TBB::tbb tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)
sitehazard_library(report PUBLIC sitehazard_standards)
set_source_files_properties(model/version.cpp PROPERTIES COMPILE_DEFINITIONS SITEHAZARD_VERSION="${PROJECT_VERSION}")

file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
add_executable(sitehazard ${commands})
target_link_libraries(sitehazard PRIVATE sitehazard_pipeline sitehazard_report CLI11::CLI11)
