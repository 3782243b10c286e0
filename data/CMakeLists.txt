# Compiles every file under this folder, and Leaflet, into the program, as the text that embedded_file() returns.
file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM files CMakeLists.txt)
set(entries "")
list(JOIN files "\", \"" names)
macro(embed name path)
    file(READ ${path} text)
    string(APPEND entries "    if (name == \"${name}\") return R\"embedded(${text})embedded\"sv;\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
endmacro()
foreach(file IN LISTS files)
    embed(${file} ${file})
endforeach()
embed(leaflet/leaflet.js ${LEAFLET_DIR}/leaflet.min.js)
embed(leaflet/leaflet.css ${LEAFLET_DIR}/leaflet.css)
file(CONFIGURE OUTPUT embedded.cpp @ONLY CONTENT [[
#include "base/table.hpp"

std::string_view sitehazard::embedded_file(std::string_view name) {
    using namespace std::string_view_literals;
@entries@    return {};
}

std::vector<std::string_view> sitehazard::embedded_names() {
    return {"@names@"};
}
]])

add_library(sitehazard_data STATIC ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_include_directories(sitehazard_data PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_options(sitehazard_data PRIVATE -Wno-overlength-strings)
