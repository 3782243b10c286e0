#include "gis/raster_file.hpp"

#include "model/error.hpp"
#include "model/text.hpp"

#include <cfloat>

namespace sitehazard {
namespace {

/// GDAL reads the missing end of an ENVI file as zeros, and says nothing.
void check_raw_length(GDALDataset& dataset, const std::string& path) {
    VSIStatBufL stat{};
    if (std::string_view(dataset.GetDriverName()) != "ENVI" || VSIStatL(path.c_str(), &stat) != 0 ||
        dataset.GetMetadataItem("file_compression", "ENVI") != nullptr) {
        return;
    }
    const std::int64_t needed = std::int64_t{dataset.GetRasterXSize()} * dataset.GetRasterYSize() *
                                dataset.GetRasterCount() *
                                GDALGetDataTypeSizeBytes(dataset.GetRasterBand(1)->GetRasterDataType());
    if (stat.st_size < needed) {
        throw RunError("{} is cut off: it has {} of {} bytes. Copy or download it again.", path, stat.st_size, needed);
    }
}

double metres_per_height_unit(GDALRasterBand& band) {
    const std::string unit = name_key(band.GetUnitType());
    return unit == "ft" || unit == "foot" || unit == "feet" || unit == "ussurveyfoot" ? 0.3048 : 1;
}

template <typename T>
bool read_band(GDALRasterBand& band, const Window& window, std::vector<T>& cells, GDALDataType type) {
    return band.RasterIO(GF_Read, window.col, window.row, window.width, window.height, cells.data(), window.width,
                         window.height, type, 0, 0) == CE_None;
}

bool read_values(GDALRasterBand& band, Grid<float>& grid) {
    if (!read_band(band, grid.window, grid.cells, GDT_Float32)) {
        return false;
    }
    if (band.GetMaskFlags() == GMF_NODATA) {
        const auto nodata = static_cast<float>(std::clamp<double>(band.GetNoDataValue(), -FLT_MAX, FLT_MAX));
        std::replace(grid.cells.begin(), grid.cells.end(), nodata, no_cell);
    } else if (band.GetMaskFlags() != GMF_ALL_VALID) {
        std::vector<std::uint8_t> mask(grid.cells.size());
        if (!read_band(*band.GetMaskBand(), grid.window, mask, GDT_Byte)) {
            return false;
        }
        for (std::size_t i = 0; i < mask.size(); ++i) {
            grid.cells[i] = mask[i] == 0 ? no_cell : grid.cells[i];
        }
    }
    const double unit = metres_per_height_unit(band);
    const double scale = band.GetScale() * unit;
    const double offset = band.GetOffset() * unit;
    if (scale != 1 || offset != 0) {
        for (float& cell : grid.cells) {
            cell = static_cast<float>(cell * scale + offset);
        }
    }
    return true;
}

} // namespace

RasterFile describe_raster(const std::string& path, const LayerSource& source, Notices& notices) {
    const std::string name = source.layer.empty() ? path : fmt::format("GPKG:\"{}\":{}", path, source.layer);
    if (!source.where.empty() || (!source.layer.empty() && !lower(path).ends_with(".gpkg"))) {
        throw JobError("{}: {} is a raster, which has no features or layers to choose from. Remove the key.",
                       source.at(source.where.empty() ? "layer" : "where"), path);
    }
    const GDALDatasetUniquePtr dataset = open_dataset(name, GDAL_OF_RASTER);
    const ErrorTrap quiet;
    if (source.band > dataset->GetRasterCount()) {
        throw JobError("{}: {} has {} bands, so there is no band {}. Choose another, or for a file of several rasters "
                       "name one.",
                       source.at("band"), path, dataset->GetRasterCount(), source.band);
    }
    check_raw_length(*dataset, path);
    std::array<double, 6> t{};
    const bool placed = dataset->GetGeoTransform(t.data()) == CE_None;
    const Affine to_crs{{t[0], t[3]}, {t[1], t[4]}, {t[2], t[5]}};
    if (!placed || !std::isnormal(to_crs.determinant())) {
        throw RunError("{} does not say where its cells lie. Restore its world file, or export it as a GeoTIFF.", path);
    }
    return {name,
            source.band,
            dataset->GetRasterXSize(),
            dataset->GetRasterYSize(),
            to_crs,
            projection_of(dataset->GetSpatialRef(), source, path, notices)};
}

GDALDatasetUniquePtr RasterReader::borrow(const RasterFile& file) {
    {
        const std::scoped_lock lock(mutex_);
        const auto found =
            std::find_if(idle_.begin(), idle_.end(), [&file](const Handle& h) { return h.first == &file; });
        if (found != idle_.end()) {
            GDALDatasetUniquePtr dataset = std::move(found->second);
            idle_.erase(found);
            return dataset;
        }
    }
    return open_dataset(file.path, GDAL_OF_RASTER);
}

void RasterReader::give_back(const RasterFile& file, GDALDatasetUniquePtr dataset) {
    constexpr std::size_t most_open = 48;
    const std::scoped_lock lock(mutex_);
    idle_.emplace_front(&file, std::move(dataset));
    if (idle_.size() > most_open) {
        idle_.pop_back();
    }
}

Grid<float> RasterReader::read(const RasterFile& file, const Window& window) {
    const ErrorTrap trap;
    GDALDatasetUniquePtr dataset = borrow(file);
    Grid<float> grid(window, no_cell);
    GDALRasterBand* band = dataset->GetRasterBand(file.band);
    trap.check_read(file.path, band != nullptr && read_values(*band, grid));
    give_back(file, std::move(dataset));
    return grid;
}

} // namespace sitehazard
