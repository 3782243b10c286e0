#pragma once

#include "gis/crs/projection.hpp"
#include "model/geometry/lines.hpp"

namespace sitehazard {

/// Turns points of a CRS into longitudes and latitudes, in place. @throws ValueError if one does not fit the CRS.
void put_in_degrees(std::span<Point> points, const Projection& projection);

/// Appends some paths of a CRS as longitudes and latitudes, with enough points for a long straight side to keep its
/// course. @throws ValueError if a point does not fit the CRS.
void append_in_degrees(std::span<const Point> paths, const Projection& projection, Rings& degrees);

} // namespace sitehazard
