#pragma once

// For the sources of gis only: it brings in GDAL's headers.

#include "gis/gdal/layer_source.hpp"
#include "model/geometry/geometry.hpp"

#include <gdal_priv.h>

#include <array>
#include <memory>
#include <optional>
#include <string>

namespace sitehazard {

/// Registers the drivers and sets our defaults, once.
void start_gdal();

/// Keeps GDAL's messages on this thread off the terminal, and remembers the first failure. Many drivers report a
/// failure and then carry on as if the data had simply ended, so return codes alone are not enough.
class ErrorTrap {
public:
    ErrorTrap();
    ~ErrorTrap();
    ErrorTrap(const ErrorTrap&) = delete;
    ErrorTrap& operator=(const ErrorTrap&) = delete;

    [[nodiscard]] bool failed() const { return !failure_.empty(); }
    [[nodiscard]] std::string reason() const;

    /// @throws RunError naming the file, if GDAL reported a failure or `succeeded` is false.
    void check_read(const std::string& path, bool succeeded = true) const;
    void check_write(const std::string& path, bool succeeded = true) const;

private:
    static void CPL_STDCALL handle(CPLErr level, CPLErrorNum number, const char* message);

    std::string failure_;
};

/// The name under which GDAL finds the one dataset of an archive. Any other path is left as it is.
std::string gdal_name(const std::string& path, unsigned kind);

/// `kind` is GDAL_OF_RASTER or GDAL_OF_VECTOR, and `options` are the driver's. A zip archive gives the file in it.
/// @throws RunError if it cannot be opened.
GDALDatasetUniquePtr open_dataset(const std::string& path, unsigned kind, const std::vector<std::string>& options = {});

/// An empty one, or null. It is of version 1.2 under any GDAL, since older readers warn of 1.4.
GDALDatasetUniquePtr create_geopackage(const std::string& path);

/// A file under any of GDAL's names for one. Null if it cannot be opened.
using VsiFile = std::unique_ptr<VSILFILE, int (*)(VSILFILE*)>;
inline VsiFile open_vsi(const std::string& path, const char* mode = "rb") {
    return {VSIFOpenL(path.c_str(), mode), VSIFCloseL};
}

inline bool vsi_exists(const std::string& path) {
    VSIStatBufL stat{};
    return VSIStatExL(path.c_str(), &stat, VSI_STAT_EXISTS_FLAG) == 0;
}

/// An empty dataset in memory, for layers of features.
GDALDatasetUniquePtr memory_layers();

/// Gives a raster the map from its columns and rows to its CRS.
void set_geotransform(GDALDatasetH raster, const Affine& to_crs);
/// Nothing if it has none, or its cells have no size.
std::optional<Affine> geotransform_of(GDALDatasetH raster);

inline Box box_of(const OGREnvelope& envelope) {
    return {{envelope.MinX, envelope.MinY}, {envelope.MaxX, envelope.MaxY}};
}

/// GDAL's type for a code of ISO well-known binary.
inline OGRwkbGeometryType ogr_geometry_type(std::uint32_t code) {
    return OGR_GT_SetModifier(static_cast<OGRwkbGeometryType>(code % 1000), static_cast<int>(code / 1000 % 2),
                              static_cast<int>(code / 2000));
}

/// Whether a file that is named as a table holds a GeoJSON feature on each line, as Microsoft's footprints do.
bool is_misnamed_geojson(const std::string& path);

} // namespace sitehazard
