#pragma once

#include "model/site/working.hpp"

// Outlines on a patch, by marching squares. They are in metres east and north of the site, with no_point between one
// piece and the next, and cover at least `area`.
namespace sitehazard {

/// Where the patch crosses a level, as short lines.
std::vector<Point> isoline(const Patch& patch, double level, const Box& area);

/// Where it is above a level, as rings that do not overlap.
Rings region_above(const Patch& patch, double level, const Box& area);

/// The least and the greatest of its values there. Empty if it has none.
Range range_within(const Patch& patch, const Box& area);

} // namespace sitehazard
