#pragma once

#include "gis/gdal/layer_source.hpp"
#include "gis/postgis/append.hpp"

namespace sitehazard {

/// Adds one feature to the GeoPackage or database table that a source names, in one transaction. The file, the table
/// and any columns are made if they are absent, and no row that is there changes. Several programs may do this at once.
/// Gives the place, without any password. @throws JobError if the table cannot take the feature as it is.
std::string append_feature(const LayerSource& source, const NewFeature& feature);

} // namespace sitehazard
