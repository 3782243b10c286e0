#pragma once

#include "gis/gdal/layer_source.hpp"
#include "model/site/hazard_maps.hpp"

#include <optional>

namespace sitehazard {

class Section;

/// One [[joins]] table of a job.
struct JoinJob {
    LayerSource source;
    std::string name;
    std::string key;    ///< its own column to match; empty for a join by position
    std::string on;     ///< the sites' column to match
    bool loose = false; ///< keys match whatever their case, spacing and leading zeros
    std::vector<std::string> keep;
    std::string rank; ///< the column that chooses among several rows
    bool lowest = false;
    std::vector<std::string> order; ///< the words of that column, from the lowest

    std::string title;                   ///< it makes the join a hazard map
    std::string field;                   ///< the column of a hazard map's classes
    std::optional<bool> is_liquefaction; ///< if the job says
    bool share = false;

    [[nodiscard]] const char* rank_key() const { return lowest ? "lowest" : "highest"; }
};

std::vector<JoinJob> read_joins(const Section& root, const std::string& folder);

/// Those that have a title.
std::vector<HazardMap> hazard_maps_of(const std::vector<JoinJob>& joins);

/// The `name` of a table that adds columns: lower-case letters, digits and underscores, so that every format holds it.
std::string read_column_prefix(const Section& section, const std::string& otherwise);

} // namespace sitehazard
