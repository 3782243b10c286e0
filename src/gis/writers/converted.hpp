#pragma once

#include <string>

namespace sitehazard {

// The formats that only some builds of GDAL can write. Each is converted from a file that we have written.
// `shown_path` is the name by which errors refer to the output.

/// @throws JobError, saying which GDAL can, if the path is of such a format and this one cannot.
void require_driver_for(const std::string& path);

void convert_to_pmtiles(const std::string& mbtiles, const std::string& path, const std::string& shown_path);
void convert_to_geoparquet(const std::string& geopackage, const std::string& layer, const std::string& path,
                           const std::string& shown_path);

} // namespace sitehazard
