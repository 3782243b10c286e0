#pragma once

// For the sources of gis only.

#include "gis/crs/identify.hpp"
#include "gis/gdal/support.hpp"
#include "model/geometry/grid.hpp"

#include <list>
#include <mutex>

namespace sitehazard {

/// One band of one raster file, described but not held open.
struct RasterFile {
    std::string path;
    int band = 1;
    int width = 0;
    int height = 0;
    Affine to_crs; ///< from its cell coordinates
    ProjectionPtr projection;
    double nodata = no_value;   ///< as the job gives it, besides any that the file declares
    double metres_per_unit = 1; ///< for a raster of heights
    std::string stamps;         ///< of it and of the files that it rests on; empty if they cannot all be known
    /// The names of all the files in its folder that GDAL might want with it, if they have been listed.
    std::vector<std::string> family;
    bool rests_on_family = false; ///< it is a whole file, and draws on no others than those
};

/// @throws JobError or RunError naming the file, if it is not a usable raster.
RasterFile describe_raster(const std::string& path, const std::vector<std::string>& family, const LayerSource& source,
                           bool holds_heights, Notices& notices);

/// Fills a grid from `level`, which is `band` or one of its overviews, with scale and offset applied and then `unit`.
/// NaN marks what the band declares or masks as no data, and any other `nodata`. False if it cannot be read.
bool read_values(GDALRasterBand& band, GDALRasterBand& level, Grid<float>& grid, double nodata = no_value,
                 double unit = 1);

/// Reads raster files from any thread. A GDAL dataset serves one thread at a time, so handles are lent out, and only
/// the most recent are kept open.
class RasterReader {
public:
    /// A window of the file's own cells, with scale and offset applied and heights in metres. NaN marks no data.
    Grid<float> read(const RasterFile& file, const Window& window);

private:
    using Handle = std::pair<const RasterFile*, GDALDatasetUniquePtr>;

    GDALDatasetUniquePtr borrow(const RasterFile& file);
    void give_back(const RasterFile& file, GDALDatasetUniquePtr dataset);

    std::mutex mutex_;
    std::list<Handle> idle_;
};

} // namespace sitehazard
