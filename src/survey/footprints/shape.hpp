#pragma once

#include "model/geometry/footprint.hpp"

namespace sitehazard {

/// Measures a building from its rings in metres east and true north of its centroid. The result points at the rings.
/// All but its shape is taken from `rest`.
Footprint measure_footprint(Point centroid, double area, std::span<const Point> outline, Footprint rest = {});

/// Whether a plan is too thin or too small to be a building.
bool is_sliver(const Footprint& footprint);

inline constexpr double smallest_dwelling = 45; ///< m2

/// Whether a plan of this area (m2) is a garage, a shed or a wing beside a larger one, and not a dwelling of its own.
inline bool is_outbuilding(double area, double larger_area) {
    return area < smallest_dwelling && area < larger_area / 2;
}

} // namespace sitehazard
