#pragma once

#include "model/style/qgis_style.hpp"

namespace sitehazard {

// Styles in OGC's Styled Layer Descriptor 1.0, as GeoServer and QGIS read it.

std::string feature_sld(std::string_view layer, std::string_view title, const FeatureStyle& style);

/// Colours the first band of a raster. The stops rise.
std::string raster_sld(std::string_view layer, std::string_view title, Shading shading, const std::vector<Stop>& stops);

} // namespace sitehazard
