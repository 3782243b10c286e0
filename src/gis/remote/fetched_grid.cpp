#include "gis/remote/fetched_grid.hpp"

#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "gis/crs/identify.hpp"
#include "gis/gdal/support.hpp"
#include "gis/raster/raster_file.hpp"

#include <gdal_alg.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace sitehazard {

void FetchedGrid::blank(float value) {
    std::replace(grid.cells.begin(), grid.cells.end(), value, no_cell);
}

void FetchedGrid::write(const std::string& path) const {
    const float nodata = classes ? 0 : -9999;
    std::vector<float> cells = grid.cells;
    std::replace_if(
        cells.begin(), cells.end(), [](float value) { return std::isnan(value); }, nodata);
    start_gdal();
    const ErrorTrap trap;
    const Window& window = grid.window;
    const std::array<const char*, 4> options{"TILED=YES", "COMPRESS=DEFLATE", classes ? "PREDICTOR=1" : "PREDICTOR=3",
                                             nullptr};
    GDALDatasetH file = GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), window.width, window.height, 1,
                                   classes ? GDT_Byte : GDT_Float32, options.data());
    trap.check_write(path, file != nullptr);
    const Point corner = to_crs({static_cast<double>(window.col), static_cast<double>(window.row)});
    set_geotransform(file, {corner, to_crs.x_axis, to_crs.y_axis});
    GDALSetProjection(file, projection->wkt().c_str());
    GDALRasterBandH band = GDALGetRasterBand(file, 1);
    GDALSetRasterNoDataValue(band, nodata);
    const CPLErr result = GDALRasterIO(band, GF_Write, 0, 0, window.width, window.height, cells.data(), window.width,
                                       window.height, GDT_Float32, 0, 0);
    GDALClose(file);
    trap.check_write(path, result == CE_None);
}

FetchedGrid read_fetched_grid(const std::string& path, const std::string& crs) {
    constexpr int longest_side = 8192;
    start_gdal();
    const ErrorTrap trap;
    const auto require = [&trap](bool sound) {
        if (!sound || trap.failed()) {
            throw ValueError("it is not a sound GeoTIFF of one band");
        }
    };
    const std::array<const char*, 2> drivers{"GTiff", nullptr};
    const GDALDatasetUniquePtr file(GDALDataset::Open(path.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, drivers.data()));
    require(file && file->GetRasterCount() == 1 &&
            std::max(file->GetRasterXSize(), file->GetRasterYSize()) <= longest_side);
    const Affine to_crs = geotransform_of(file.get()).value_or(Affine{.origin = no_point});
    require(is_finite(to_crs.origin));
    GDALRasterBand& band = *file->GetRasterBand(1);
    const OGRSpatialReference* own = file->GetSpatialRef();
    FetchedGrid read{Grid<float>({0, 0, band.GetXSize(), band.GetYSize()}, no_cell), to_crs,
                     own != nullptr && is_real_crs(own) ? Projection::of(*own) : Projection::of(crs),
                     band.GetRasterDataType() == GDT_Byte};
    require(read_values(band, band, read.grid));
    return read;
}

void interpolate_points(FetchedGrid& into, std::span<const Point> points, std::span<const double> values) {
    const ErrorTrap trap;
    // In cells from the window's corner: near the origin, where the triangulation is exact.
    const Window& window = into.grid.window;
    const Affine to_cell = into.to_crs.inverse();
    std::vector<double> xs(points.size());
    std::vector<double> ys(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Point cell = to_cell(points[i]);
        xs[i] = cell.x - window.col;
        ys[i] = cell.y - window.row;
    }
    const std::unique_ptr<GDALTriangulation, void (*)(GDALTriangulation*)> mesh(
        GDALTriangulationCreateDelaunay(static_cast<int>(points.size()), xs.data(), ys.data()), GDALTriangulationFree);
    if (!mesh || mesh->nFacets == 0 ||
        GDALTriangulationComputeBarycentricCoefficients(mesh.get(), xs.data(), ys.data()) == 0) {
        throw RunError("the points cannot be triangulated ({}).", trap.reason());
    }
    int facet = 0; // each search starts from the last one's end
    for (int row = 0; row < window.height; ++row) {
        stop_if_interrupted();
        for (int col = 0; col < window.width; ++col) {
            float& cell = into.grid.at(window.col + col, window.row + row);
            cell = no_cell;
            int found = -1;
            const bool inside =
                GDALTriangulationFindFacetDirected(mesh.get(), facet, col + 0.5, row + 0.5, &found) != 0;
            facet = found >= 0 ? found : facet;
            if (double a = 0, b = 0, c = 0; inside && GDALTriangulationComputeBarycentricCoordinates(
                                                          mesh.get(), facet, col + 0.5, row + 0.5, &a, &b, &c) != 0) {
                const auto& corners = mesh->pasFacets[facet].anVertexIdx;
                cell = static_cast<float>(a * values[corners[0]] + b * values[corners[1]] + c * values[corners[2]]);
            }
        }
    }
}

} // namespace sitehazard
