#pragma once

#include "commands/map/plan/map_plan.hpp"
#include "commands/map/products/block.hpp"
#include "gis/writers/geopackage_writer.hpp"

namespace sitehazard {

/// What generalising did to a map's zones.
struct Generalised {
    Generalisation how;
    GroundMoved cells;
    double cell_area = 0; ///< m2

    /// For the summary and the basis.
    [[nodiscard]] std::string words() const;
    /// An object, for the run record and the metadata.
    [[nodiscard]] std::string json() const;
};

/// The layer of zone polygons, which the `notes` describe.
Schema zone_schema(const MapPlan& plan, LayerNotes notes);

/// Writes the GeoPackage of polygons that tile the cells which have a zone. Gives nothing if the plan has no scale.
/// `shown_path` is the name by which errors refer to the file.
std::optional<Generalised> write_zone_polygons(const std::string& path, const std::string& shown_path,
                                               const MapPlan& plan, const MapBlocks& blocks, const MapLayer& zones,
                                               std::map<std::string, std::string> metadata, LayerNotes notes);

} // namespace sitehazard
