#pragma once

#include "gis/geometry/shape.hpp"

#include <optional>

// Most parcels and footprints are one short ring that keeps well clear of itself. GEOS takes ten times as long to build
// and check such a polygon as these do to read it. Anything else, or anything doubtful, is left to GEOS.

namespace sitehazard {

/// The ring of a flat polygon, or multipolygon, that has only one, if it is short, closed and finite. Else empty.
Rings only_ring(std::string_view wkb);

/// The shape of such a ring, if it is plainly valid and holds its centroid.
std::optional<Shape> plain_shape(std::string_view wkb);

} // namespace sitehazard
