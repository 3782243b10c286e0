#pragma once

#include "base/cell.hpp"
#include "gis/writers/geopackage_writer.hpp"

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace sitehazard {

enum class Format : std::uint8_t {
    geopackage,
    csv,
    flatgeobuf,
    geojson,
    shapefile,
    file_geodatabase,
    xlsx,
    postgis,
    geoparquet,
    mbtiles,
    pmtiles
};

/// Vector tiles are cut and rounded, so a result cannot be read back from them.
inline bool is_tiles(Format format) {
    return format == Format::mbtiles || format == Format::pmtiles;
}

/// By the path's extension. @throws JobError if no format has it.
Format format_of(const std::string& path);

/// The paths of the files that belong to a result besides its main one, whether or not they exist: a shapefile's
/// parts, and the indexes and journals that other programs leave.
std::vector<std::string> side_files_of(const std::string& path);

/// The side file of a shapefile that gives the full name of each column.
std::string field_list_of(const std::string& shapefile);

/// One result row as it is stored. Its views point into the stored bytes.
struct StoredRow {
    std::int64_t row = 0;
    std::string_view wkb;
    std::string_view cells; ///< the result columns, then the kept ones

    static StoredRow take(ByteReader& bytes) { return {bytes.get<std::int64_t>(), bytes.text(), bytes.text()}; }
};

/// A table that is ready to be written, in order.
struct TableRows {
    Schema schema;
    std::size_t rounded = 0; ///< how many of the first fields are ours, and so are rounded in text
    std::map<std::string, std::string> metadata;
    std::size_t count = 0;
    std::size_t end = 0; ///< of the row numbers, which have gaps in a shard
    /// StoredRows from `first` up to `end`. Any thread may call it.
    std::function<std::string(std::size_t first, std::size_t end)> read;
    std::vector<bool> kept; ///< if given, marks those among the `rounded` that are the user's own after all

    [[nodiscard]] bool is_rounded(std::size_t field) const { return field < rounded && (kept.empty() || !kept[field]); }
    void for_each(const std::function<void(const StoredRow&)>& visit) const;
};

} // namespace sitehazard
