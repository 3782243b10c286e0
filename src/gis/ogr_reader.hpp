#pragma once

#include "gis/feature_reader.hpp"

class OGRGeometry;

namespace sitehazard {

/// A layer of any file that GDAL reads as features.
std::unique_ptr<FeatureReader> open_ogr_layer(const std::string& path, const LayerSource& source, Notices& notices);

/// A geometry as well-known binary, with curves made straight. Empty for a null or empty geometry.
void export_wkb(const OGRGeometry* geometry, std::string& wkb);

} // namespace sitehazard
