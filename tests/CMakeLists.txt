# Writes and reads map files for the tests and for the synthetic district, without using the program's own code.
add_library(sitehazard_map_files STATIC support/map_files.cpp)
target_include_directories(sitehazard_map_files PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(sitehazard_map_files PUBLIC sitehazard_model PRIVATE GDAL::GDAL)

add_library(sitehazard_district STATIC synthetic/district.cpp)
target_link_libraries(sitehazard_district PUBLIC sitehazard_map_files)
add_executable(synthetic-district synthetic/main.cpp)
target_link_libraries(synthetic-district PRIVATE sitehazard_district)
