#include "layers/reading/raster_stack.hpp"

namespace sitehazard {

CachedRaster::CachedRaster(std::unique_ptr<Mosaic> opened)
    : mosaic(std::move(opened)), cells([source = mosaic.get()](const Window& window) { return source->read(window); },
                                       no_cell, 256, mosaic->extent()) {}

RasterStack open_rasters(const LayerSource& source, const MosaicOptions& options, Notices& notices) {
    RasterStack stack;
    for (const std::vector<std::string>& files : source.files) {
        MosaicOptions own = options;
        own.has_fallback = &files != &source.files.back();
        for (auto& mosaic : open_mosaics(files, source, own, notices)) {
            stack.push_back(std::make_unique<CachedRaster>(std::move(mosaic)));
        }
    }
    return stack;
}

} // namespace sitehazard
