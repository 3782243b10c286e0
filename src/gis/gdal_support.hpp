#pragma once

// For the sources of this folder only: it brings in GDAL's headers.

#include "gis/layer_source.hpp"
#include "gis/projection.hpp"
#include "model/notices.hpp"

#include <gdal_priv.h>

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

/// `kind` is GDAL_OF_RASTER or GDAL_OF_VECTOR. @throws RunError if it cannot be opened.
GDALDatasetUniquePtr open_dataset(const std::string& path, unsigned kind);

/// The projection of a layer's file: that of the job's `crs` key, else the file's own.
/// @throws JobError if there is neither.
ProjectionPtr projection_of(const OGRSpatialReference* own, const LayerSource& source, const std::string& path,
                            Notices& notices);

} // namespace sitehazard
