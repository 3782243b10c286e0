#include "results/formats/formats.hpp"

#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

namespace sitehazard {

Format format_of(const std::string& path) {
    static constexpr std::array<std::pair<std::string_view, Format>, 11> extensions{
        {{".gpkg", Format::geopackage},
         {".csv", Format::csv},
         {".fgb", Format::flatgeobuf},
         {".geojson", Format::geojson},
         {".shp", Format::shapefile},
         {".gdb", Format::file_geodatabase},
         {".gdb/", Format::file_geodatabase},
         {".xlsx", Format::xlsx},
         {".parquet", Format::geoparquet},
         {".mbtiles", Format::mbtiles},
         {".pmtiles", Format::pmtiles}}};
    if (is_postgis(path)) {
        return Format::postgis;
    }
    for (const auto& [extension, format] : extensions) {
        if (lower(path).ends_with(extension)) {
            return format;
        }
    }
    throw JobError("{} has no known format for a result. End its name with .gpkg, .csv, .fgb, .geojson, .shp, .gdb, "
                   ".xlsx, .parquet, .mbtiles or .pmtiles, or start it with PG: for a PostGIS table.",
                   path);
}

std::string field_list_of(const std::string& shapefile) {
    return std::filesystem::path(shapefile).replace_extension(".fields.csv");
}

std::vector<std::string> side_files_of(const std::string& path) {
    const Format format = format_of(path);
    if (format == Format::geopackage || format == Format::mbtiles) {
        return {path + "-wal", path + "-shm", path + "-journal"};
    }
    std::vector<std::string> files;
    if (format == Format::shapefile) {
        for (const char* extension :
             {".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx", ".qpj", ".SHX", ".DBF", ".PRJ", ".CPG"}) {
            files.push_back(std::filesystem::path(path).replace_extension(extension));
        }
        files.push_back(field_list_of(path));
    }
    return files;
}

void TableRows::for_each(const std::function<void(const StoredRow&)>& visit) const {
    constexpr std::size_t chunk = 512;
    for (std::size_t first = 0; first < end; first += chunk) {
        stop_if_interrupted();
        const std::string rows = read(first, std::min(first + chunk, end));
        for (ByteReader bytes(rows); !bytes.done();) {
            visit(StoredRow::take(bytes));
        }
    }
}

} // namespace sitehazard
