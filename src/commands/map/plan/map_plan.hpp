#pragma once

#include "base/cell.hpp"
#include "commands/map/plan/grid.hpp"

namespace sitehazard {

/// All that it takes to turn a map's blocks into its files. A shard carries this to the merge, which has no job.
struct MapPlan {
    MapGrid grid;
    std::string crs_name;
    std::string crs_wkt;
    LayerList layers;
    Generalisation polygons;
    bool pictures = true;
    std::string title;
    std::string basis; ///< what was assumed, in words
    std::string credits;
    std::string tiles; ///< as in MapJob

    /// @throws JobError if the scale or the tiles do not suit the map.
    static MapPlan of(const Job& job, const MapJob& map, const PlacedGrid& placed);

    void put(std::string& record) const;
    static MapPlan take(ByteReader& bytes);

    /// A JSON object, for the run record and the files' metadata.
    [[nodiscard]] std::string json() const;
};

} // namespace sitehazard
