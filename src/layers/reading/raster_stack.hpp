#pragma once

#include "gis/raster/mosaic.hpp"
#include "layers/reading/block_cache.hpp"

namespace sitehazard {

/// A mosaic behind a cache of blocks.
struct CachedRaster {
    explicit CachedRaster(std::unique_ptr<Mosaic> opened);

    std::unique_ptr<Mosaic> mosaic;
    BlockGrid<float> cells;
};

/// The rasters of a layer, best first.
using RasterStack = std::vector<std::unique_ptr<CachedRaster>>;

RasterStack open_rasters(const LayerSource& source, const MosaicOptions& options, Notices& notices);

} // namespace sitehazard
