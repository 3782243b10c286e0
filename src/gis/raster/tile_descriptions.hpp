#pragma once

// For the sources of this folder only.

#include "gis/raster/raster_file.hpp"

namespace sitehazard {

/// What describe_raster() gives for each file, with the same notices. Of many files, it opens only those that have
/// changed since they were last described, and one in each CRS.
std::vector<RasterFile> describe_tiles(const std::vector<std::string>& files, const LayerSource& source,
                                       bool holds_heights, Notices& notices);

} // namespace sitehazard
