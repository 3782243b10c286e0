#pragma once

#include <string>

namespace sitehazard::testing {

/// Writes a synthetic district into a folder: a coast, a flood plain, hills and a town, with an address and a building
/// on each parcel, on 10 m rasters that reach 5 km beyond the town. Its job.toml screens it. The same arguments give
/// the same district.
void write_district(const std::string& folder, int parcels, unsigned seed = 1);

} // namespace sitehazard::testing
