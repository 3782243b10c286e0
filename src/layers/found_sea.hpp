#pragma once

#include "layers/cover_classes.hpp"
#include "layers/elevation.hpp"

namespace sitehazard {

/// m. The sea is sought as far as the hills are.
inline constexpr double sea_search = 5000;
/// m. A land cover of polygons must be read this far beyond LayerContext::area for it.
inline constexpr double sea_search_margin = 6000;

/// The sea in a job's elevation and land cover, which stands in for a layer of the coast. Either may be null, and both
/// must outlive it.
std::unique_ptr<Layer> open_found_sea(const ElevationLayer* elevation, const CoverClasses* cover);

} // namespace sitehazard
