#pragma once

#include "model/geometry/footprint.hpp"
#include "model/geometry/grid.hpp"

#include <vector>

namespace sitehazard {

/// What one request supposes of the ground round its sites, in place of what the layers show. It is applied to that
/// request's own windows, and never reaches a cache. Positions are longitudes and latitudes.
struct SiteChanges {
    /// Cleared ground is open country, and planted ground is tree cover, which counts for nothing in cyclones.
    static constexpr double cleared_category = 2;
    static constexpr double planted_category = 2.5;

    std::vector<Point> removed; ///< a position under each building that is taken away
    std::vector<Rings> cleared;
    std::vector<Rings> planted;

    [[nodiscard]] bool empty() const { return removed.empty() && cleared.empty() && planted.empty(); }
    [[nodiscard]] bool removes(const Footprint& footprint) const;
    void take_away(std::vector<const Footprint*>& footprints) const;

    /// A box round each change.
    [[nodiscard]] std::vector<Box> extents() const;
    /// The cover at a position. Clearing never roughens it, planting never smooths it, and where both are drawn it is
    /// cleared.
    [[nodiscard]] CoverCell cover_at(Point position, CoverCell mapped) const;
};

} // namespace sitehazard
