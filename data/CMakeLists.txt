# Compiles every table of this folder into the program, as the text that embedded_file() returns.
file(GLOB_RECURSE tables CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.csv)
set(entries "")
foreach(table IN LISTS tables)
    file(READ ${table} text)
    string(APPEND entries "    if (name == \"${table}\") return R\"table(${text})table\";\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
endforeach()
file(CONFIGURE OUTPUT embedded.cpp @ONLY CONTENT [[
#include "model/embedded.hpp"

std::string_view sitehazard::embedded_file(std::string_view name) {
@entries@    return {};
}
]])

add_library(sitehazard_data STATIC ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_include_directories(sitehazard_data PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_options(sitehazard_data PRIVATE -Wno-overlength-strings)
