#include "gis/gdal/layer_source.hpp"

#include "base/error.hpp"
#include "base/files/paths.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"

#include <fnmatch.h>
#include <glob.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <set>
#include <span>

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

/// What "data.zip/dem/*.tif" names, with or without GDAL's prefix. Nothing if it is not such a path.
std::vector<std::string> match_in_archive(std::string pattern, const std::string& folder) {
    constexpr std::string_view prefix = "/vsizip/";
    pattern.erase(0, pattern.starts_with(prefix) ? prefix.size() : 0);
    const std::size_t end = lower(pattern + "/").find(".zip/");
    const fs::path archive = fs::path(folder) / pattern.substr(0, end == std::string::npos ? 0 : end + 4);
    if (std::error_code ignored; !fs::is_regular_file(archive, ignored)) {
        return {};
    }
    if (end + 5 >= pattern.size()) {
        return {real_path(archive)};
    }
    return members_matching(real_path(archive), pattern.substr(end + 5));
}

std::vector<std::string> match_names(const std::string& pattern, const std::string& folder) {
    std::string portable = pattern;
    std::replace(portable.begin(), portable.end(), '\\', '/');
    std::error_code ignored;
    for (const std::string& literal : {pattern, portable}) {
        if (const fs::path path = fs::path(folder) / literal; fs::exists(path, ignored)) {
            return {real_path(path.has_filename() ? path : path.parent_path())};
        }
    }
    if (std::vector<std::string> members = match_in_archive(portable, folder); !members.empty()) {
        return members;
    }
    if (is_gdal_name(pattern)) {
        return {pattern};
    }
    glob_t found{};
    std::vector<std::string> files;
    if (glob((fs::path(escaped(folder)) / portable).c_str(), GLOB_NOSORT, nullptr, &found) == 0) {
        std::string last_folder; // thousands of tiles share one
        std::string real_folder;
        for (const std::string_view name : std::span(found.gl_pathv, found.gl_pathc)) {
            const std::size_t start = name.rfind('/') + 1;
            if (real_folder.empty() || name.substr(0, start) != last_folder) {
                last_folder = name.substr(0, start);
                real_folder = real_path(last_folder);
            }
            files.push_back(real_folder + std::string(name.substr(start)));
        }
    }
    globfree(&found);
    std::sort(files.begin(), files.end());
    return files;
}

using Endings = std::initializer_list<std::string_view>;
using Entries = std::set<std::string>;

/// The count of files that a zip archive states at its end (PKWARE's APPNOTE, 4.3.14 and 4.3.16), or 0. GDAL cannot be
/// stopped while it lists them, and takes many seconds over a long list.
std::uint64_t stated_entries(const std::string& path) {
    constexpr std::size_t longest_end = 66'000; // with its comment
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    std::string end(file ? std::min(static_cast<std::size_t>(file.tellg()), longest_end) : 0, '\0');
    file.seekg(-std::ssize(end), std::ios::end).read(end.data(), std::ssize(end));
    const auto number_after = [&end](std::string_view mark, std::size_t offset, std::size_t bytes) {
        std::uint64_t number = 0;
        const std::size_t at = end.rfind(mark);
        for (std::size_t i = bytes; at != std::string::npos && at + offset + bytes <= end.size() && i > 0; --i) {
            number = number << 8U | static_cast<unsigned char>(end[at + offset + i - 1]);
        }
        return number;
    };
    const std::uint64_t count = number_after("PK\5\6", 10, 2);
    return count == 0xffff ? number_after("PK\6\6", 32, 8) : count;
}

/// Every file of an archive, with a File Geodatabase's folder as one, and without what macOS adds.
Entries entries_of(const std::string& path) {
    const auto check_count = [&path](std::uint64_t count) {
        if (count > limits::archive_entries) {
            throw RunError("{} holds more than the limit of {} files. Unpack it.", path, limits::archive_entries);
        }
    };
    check_count(stated_entries(path));
    const ErrorTrap quiet;
    Entries entries;
    const std::string root = archive_root(path) + "/";
    const std::unique_ptr<VSIDIR, void (*)(VSIDIR*)> folder(VSIOpenDir(archive_root(path).c_str(), -1, nullptr),
                                                            VSICloseDir);
    std::size_t count = 0;
    while (const VSIDIREntry* entry = folder ? VSIGetNextDirEntry(folder.get()) : nullptr) {
        check_count(++count);
        const std::string name = entry->pszName;
        if (!name.starts_with("__MACOSX") && !name_of_file(name).starts_with("._")) {
            const std::size_t database = lower(name).find(".gdb/");
            entries.insert(root + name.substr(0, database == std::string::npos ? database : database + 4));
        }
    }
    return entries;
}

std::vector<std::string> ending_in(const Entries& entries, Endings endings) {
    std::vector<std::string> found;
    std::copy_if(entries.begin(), entries.end(), std::back_inserter(found), [endings](const std::string& entry) {
        return std::find(endings.begin(), endings.end(), ending_of(entry)) != endings.end();
    });
    return found;
}

std::vector<std::string> maps_among(const Entries& entries) {
    return ending_in(entries, {".gpkg", ".gdb", ".shp", ".tab", ".mif", ".fgb", ".geojson", ".geojsonl", ".kml", ".kmz",
                               ".gml", ".sqlite", ".parquet", ".osm", ".pbf", ".gpx"});
}

std::vector<std::string> rasters_among(const Entries& entries) {
    return ending_in(entries, {".tif", ".tiff", ".asc", ".img", ".hgt", ".bil", ".flt", ".dem", ".dt1", ".dt2", ".nc"});
}

std::vector<std::string> tables_among(const Entries& entries) {
    const std::vector<std::string> tables = ending_in(entries, {".csv", ".tsv", ".psv", ".xlsx", ".ods", ".xls"});
    return tables.empty() ? ending_in(entries, {".json", ".txt"}) : tables;
}

} // namespace

std::string LayerSource::at(const std::string& setting) const {
    const auto line = lines.contains(setting) ? lines.find(setting) : lines.find("");
    const std::string full =
        setting == "crs" && crs_key != setting ? key.substr(0, key.rfind('.')) + "." + crs_key : key + "." + setting;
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
    std::vector<std::string> files;
    for (const std::string& name : match_names(pattern, folder)) {
        const bool is_local_archive = is_archive(name) && !is_gdal_name(name);
        const std::vector<std::string> tiles = is_local_archive ? raster_members(name) : std::vector<std::string>{};
        files.insert(files.end(), tiles.begin(), tiles.end());
        if (tiles.empty()) {
            files.push_back(name);
        }
    }
    return files;
}

bool is_archive(const std::string& path) {
    return ending_of(path) == ".zip";
}

std::string archive_root(const std::string& path) {
    if (path.starts_with("/vsizip/")) {
        return path;
    }
    return (is_web_address(path) ? "/vsizip//vsicurl/" : "/vsizip/") + path;
}

std::vector<std::string> feature_members(const std::string& path) {
    const Entries entries = entries_of(path);
    const std::vector<std::string> maps = maps_among(entries);
    return maps.empty() && rasters_among(entries).empty() ? tables_among(entries) : maps;
}

std::vector<std::string> raster_members(const std::string& path) {
    const Entries entries = entries_of(path);
    return maps_among(entries).empty() ? rasters_among(entries) : std::vector<std::string>{};
}

std::vector<std::string> members_matching(const std::string& path, const std::string& pattern) {
    const std::size_t root_size = archive_root(path).size() + 1;
    std::vector<std::string> found;
    for (const std::string& entry : entries_of(path)) {
        if (const char* name = entry.c_str() + root_size; pattern == name || fnmatch(pattern.c_str(), name, 0) == 0) {
            found.push_back(entry);
        }
    }
    return found;
}

std::string choose_member(const std::string& path, LayerSource& source) {
    const auto stem_of = [](const std::string& member) {
        const std::string name = name_of_file(member);
        return name.substr(0, name.rfind('.'));
    };
    const std::vector<std::string> members = feature_members(path);
    std::vector<std::string> named;
    std::vector<std::string> names;
    for (const std::string& member : members) {
        names.push_back(member.substr(archive_root(path).size() + 1));
        if (!source.layer.empty() && (lower(stem_of(member)) == lower(source.layer) || names.back() == source.layer)) {
            named.push_back(member);
        }
    }
    if (named.size() == 1) {
        const std::string ending = ending_of(named.front());
        if ((ending != ".gpkg" && ending != ".gdb") || source.layer != stem_of(named.front())) {
            source.layer.clear();
        }
        return named.front();
    }
    if (members.size() > 1) {
        throw JobError("{}: {} holds several files. Name one with layer in [{}], or add its name to the path. {}",
                       source.at("layer"), path, source.key, suggest(source.layer, names));
    }
    return members.empty() ? path : members.front();
}

} // namespace sitehazard
