#pragma once

#include "gis/writers/table_writer.hpp"
#include "model/style/maplibre_style.hpp"

#include <functional>

namespace sitehazard {

/// Hands over every row of a table, as TableWriter::add() takes it, and can do so again.
using RowSource = std::function<void(const std::function<void(std::string_view wkb, std::string_view cells)>&)>;

/// The MapLibre style of a set of tiles lies beside it, under its name with this ending.
inline constexpr const char* tile_style_suffix = ".style.json";

struct WrittenTiles {
    TileSet tiles;
    std::vector<std::size_t> unplaced;  ///< the rows, from 0, that have no geometry or lie off the map
    std::vector<std::size_t> as_points; ///< those too thin for a tile's grid, which are stored as points
};

/// Writes vector tiles, as MBTiles or PMTiles by the ending of the plan's path. A feature's id is its row, from 1.
/// The deepest zoom is read back, and holds every row that is not `unplaced`. `scratch` is a folder for working files.
WrittenTiles write_vector_tiles(const TablePlan& plan, const RowSource& rows, const std::string& scratch);

/// The rows of a GeoPackage's first layer, with the fields of the schema.
RowSource geopackage_rows(const std::string& path, const Schema& schema);

} // namespace sitehazard
