#pragma once

#include "commands/map/plan/layers.hpp"
#include "commands/map/zones/sheets.hpp"
#include "gis/crs/projection.hpp"
#include "job/job.hpp"

namespace sitehazard {

/// The one file in the folder of a shard.
inline constexpr const char* map_part_name = "map.part";

/// The [map] table of a job. The command line changes it before it is used.
struct MapJob {
    static constexpr Range resolutions{1e-6, 100'000};
    static constexpr Range areas{0, 1e10};

    std::string output;
    double resolution = 25; ///< m
    ProjectionPtr crs;      ///< null to have one chosen
    Box extent;             ///< empty for that of the sites, or else of the mask
    /// The CRS of `extent`; null for the map's own, whichever that turns out to be.
    ProjectionPtr extent_crs;
    std::optional<LayerSource> mask;
    LayerList layers;
    Generalisation polygons;
    bool pictures = true;
    std::string tiles; ///< of the zone polygons: "mbtiles", "pmtiles", or empty for none
    std::string title;
    std::string note; ///< the user's own words, added to the basis
};

/// @throws JobError naming the key and its line.
MapJob read_map_job(const Job& job);

// These serve the job's keys and the command's options alike. Each throws ValueError.

ProjectionPtr read_map_crs(const std::string& name);
Box read_map_extent(const std::vector<double>& numbers);
/// From "25000" or "1:25,000". 0 is no scale.
double read_map_scale(std::string text);
/// From "mbtiles", "pmtiles" or "none", which gives nothing.
std::string read_map_tiles(const std::string& name);
/// `where` says, for messages, where the path was given.
LayerSource read_mask_path(const std::string& path, const std::string& folder, const std::string& where);

} // namespace sitehazard
