#pragma once

// For the sources of gis only.

#include "gis/geometry/geos_support.hpp"
#include "gis/geometry/indexed_rings.hpp"

namespace sitehazard {

/// A valid polygon of very many corners, in any number of parts, which gives GEOS only those that matter at one place.
class LargePolygon {
public:
    explicit LargePolygon(const GEOSGeometry* geometry);

    /// The same ground within a box and on its border. It may be invalid elsewhere, so it is fit for predicates and
    /// for clipping within the box, and not for an overlay.
    [[nodiscard]] Geometry near(const Box& box) const;

    [[nodiscard]] const IndexedRings& rings() const { return rings_; }

private:
    std::vector<bool> is_hole_; // for each ring
    IndexedRings rings_;
};

} // namespace sitehazard
