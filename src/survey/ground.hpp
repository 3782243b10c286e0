#pragma once

#include "model/geometry/grid.hpp"

#include <span>

namespace sitehazard {

/// One elevation model as seen from one site.
struct Surface {
    /// Heights at cell centres, NaN where there are none. Where the site's reach runs past the window, the window's
    /// outer two cells must be NaN.
    const Grid<float>* heights = nullptr;
    Affine to_cell;              ///< metres east and true north of the site -> the grid's cell coordinates
    double cell_size = no_value; ///< m, of the source before any averaging
};

/// The elevation models round a site. The first with data wins.
using Ground = std::span<const Surface>;

/// Bilinear between those of the four nearest cells that have data; no_value if the point's own cell has none.
double height_at(const Surface& surface, Point offset);
double height_at(Ground ground, Point offset);

/// The first surface with data under the site, or null.
const Surface* surface_under(Ground ground);

/// The height at an offset less that at the site, from one model so that a seam adds nothing.
double rise_to(Ground ground, Point offset);

/// The slope (m/m) at the site, between points `least_step` m or one cell to each side of it. Where the model ends it
/// is taken on the side that has data. no_value if neither has.
double local_slope(const Surface& surface, double least_step = 10);

/// The slope (m/m) of the ground coarsened to 30 second cells, or no_value if too much of it is missing.
double regional_slope(Ground ground);

} // namespace sitehazard
