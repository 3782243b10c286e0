#include "gis/layer_source.hpp"

#include <glob.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

namespace sitehazard {
namespace {

namespace fs = std::filesystem;

/// "/vsizip/a.zip", "GPKG:a.gpkg:dem" or "https://...", but not "C:\data".
bool is_gdal_name(const std::string& path) {
    const auto end =
        std::find_if_not(path.begin(), path.end(), [](unsigned char c) { return std::isalnum(c) || c == '_'; });
    return path.starts_with("/vsi") || (end != path.end() && *end == ':' && end - path.begin() > 1);
}

std::string escaped(const std::string& text) {
    std::string result;
    for (const char c : text) {
        if (c == '*' || c == '?' || c == '[' || c == '\\') {
            result += '\\';
        }
        result += c;
    }
    return result;
}

} // namespace

std::string LayerSource::at(const std::string& name) const {
    const auto line = lines.contains(name) ? lines.find(name) : lines.find("");
    const std::string full =
        name == "crs" && crs_key != name ? key.substr(0, key.rfind('.')) + "." + crs_key : key + "." + name;
    return line != lines.end() ? line->second + ": " + full : full;
}

std::vector<std::string> LayerSource::all_files() const {
    std::vector<std::string> all;
    for (const auto& entry : files) {
        all.insert(all.end(), entry.begin(), entry.end());
    }
    return all;
}

std::vector<std::string> match_files(const std::string& pattern, const std::string& folder) {
    std::string portable = pattern;
    std::replace(portable.begin(), portable.end(), '\\', '/');
    std::error_code ignored;
    for (const std::string& literal : {pattern, portable}) {
        if (const fs::path path = fs::path(folder) / literal; fs::exists(path, ignored)) {
            return {fs::weakly_canonical(path.parent_path() / ".") / path.filename()};
        }
    }
    if (is_gdal_name(pattern)) {
        return {pattern};
    }
    glob_t found{};
    std::vector<std::string> files;
    if (glob((fs::path(escaped(folder)) / portable).c_str(), GLOB_NOSORT, nullptr, &found) == 0) {
        for (std::size_t i = 0; i < found.gl_pathc; ++i) {
            const fs::path path = found.gl_pathv[i];
            files.push_back(fs::weakly_canonical(path.parent_path() / ".") / path.filename());
        }
    }
    globfree(&found);
    std::sort(files.begin(), files.end());
    return files;
}

} // namespace sitehazard
