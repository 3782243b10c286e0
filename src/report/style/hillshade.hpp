#pragma once

#include "model/geometry/grid.hpp"

namespace sitehazard {

/// The light from the north-west on each cell of some heights: 1 on level ground, less in shade, and no_cell in a gap.
Grid<float> hillshade(const Grid<float>& ground, double cell_metres);

} // namespace sitehazard
