#pragma once

#include "gis/feature_reader.hpp"
#include "gis/ogr_geometry.hpp"

namespace sitehazard {

/// A layer of any file that GDAL reads as features.
std::unique_ptr<FeatureReader> open_ogr_layer(const std::string& path, const LayerSource& source, Notices& notices);

} // namespace sitehazard
