#include "gis/raster/raster_file.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gis/gdal/digest.hpp"
#include "gis/raster/reading_rules.hpp"

#include <ogr_spatialref.h>

#include <array>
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

/// no_value if the name is not that of a length.
double metres_in(std::string_view unit) {
    constexpr double us_foot = 1200.0 / 3937;
    static const std::vector<std::pair<double, std::vector<std::string_view>>> lengths{
        {1, {"m", "metre", "meter", "masl", "mamsl", "mmsl", "mahd", "mnzvd2016", "si"}},
        {0.1, {"dm", "decimetre", "decimeter"}},
        {0.01, {"cm", "centimetre", "centimeter"}},
        {0.001, {"mm", "millimetre", "millimeter"}},
        {1000, {"km", "kilometre", "kilometer"}},
        {0.3048, {"ft", "foot", "feet", "internationalfoot", "internationalfeet", "ftintl", "footintl"}},
        {us_foot,
         {"usft", "ftus", "footus", "feetus", "usfoot", "usfeet", "ussurveyfoot", "ussurveyfeet", "surveyfoot"}}};
    std::string key = name_key(unit);
    std::erase_if(key, [](char c) { return !is_letter(c) && !is_digit(c); });
    for (const auto& [metres, names] : lengths) {
        // A name that is spelt out may run on, as in "metres above sea level".
        const auto is_named = [&key](std::string_view name) {
            return key == name || (name.size() > 4 && key.starts_with(name));
        };
        if (std::any_of(names.begin(), names.end(), is_named)) {
            return metres;
        }
    }
    return no_value;
}

/// By the job, else the band, else the vertical part of the CRS. no_value if none of them says.
double declared_height_unit(GDALDataset& dataset, const std::string& path, const LayerSource& source) {
    const std::string unit = source.unit.empty() ? dataset.GetRasterBand(source.band)->GetUnitType() : source.unit;
    if (const std::string key = name_key(unit);
        !key.empty() && key != "unknown" && key != "none" && key != "unspecified") {
        if (!known(metres_in(unit))) {
            throw JobError("{}: the heights of {} are in {}, which is not a length that is known. If they are heights, "
                           "give unit = \"m\", \"dm\", \"cm\", \"mm\", \"ft\" or \"us-ft\".",
                           source.at("unit"), path, quote(unit));
        }
        return metres_in(unit);
    }
    const OGRSpatialReference* crs = dataset.GetSpatialRef();
    return crs != nullptr && crs->IsVertical() != 0 ? crs->GetTargetLinearUnits("VERT_CS") : no_value;
}

/// Whether bytes look like shades of grey: stretched from black to white, or mostly the grey of level ground in a
/// hillshade.
bool is_rendered(GDALRasterBand& band) {
    // Not GDAL's histogram, which it would save beside the user's file.
    constexpr int side = 512;
    std::vector<std::uint8_t> sample(std::size_t{side} * side);
    if (band.RasterIO(GF_Read, 0, 0, band.GetXSize(), band.GetYSize(), sample.data(), side, side, GDT_Byte, 0, 0) !=
        CE_None) {
        return false; // reading its cells will say why
    }
    std::array<std::size_t, 256> counts{};
    for (const std::uint8_t shade : sample) {
        ++counts[shade];
    }
    if (int is_declared = 0; Range{0, 255}.contains(band.GetNoDataValue(&is_declared)) && is_declared != 0) {
        counts[static_cast<std::size_t>(band.GetNoDataValue())] = 0;
    }
    const auto commonest = std::max_element(counts.begin(), counts.end()) - counts.begin();
    return (counts[0] + counts[1] + counts[2] > 0 && counts[253] + counts[254] + counts[255] > 0) || commonest == 180 ||
           commonest == 181;
}

/// Refuses colours in any layer, unless the job names a band; and in place of heights, shades too, unless their unit is
/// known.
void refuse_picture(GDALDataset& dataset, const std::string& path, const LayerSource& source, bool bare_heights,
                    Notices& notices) {
    GDALRasterBand& band = *dataset.GetRasterBand(source.band);
    if (band.GetColorInterpretation() == GCI_RedBand && !source.lines.contains("band")) {
        throw JobError("{}: {} is a picture, with bands of red, green and blue. Use the raster of values that it was "
                       "drawn from. Terrain-RGB must be decoded first: -10000 + 0.1 × (65536 R + 256 G + B).",
                       source.at("path"), path);
    }
    if (!bare_heights || band.GetRasterDataType() != GDT_Byte || band.GetScale() != 1) {
        return;
    }
    const std::string_view driver = dataset.GetDriverName();
    if (dataset.GetRasterCount() > 1 || band.GetColorTable() != nullptr || driver == "PNG" || driver == "JPEG" ||
        is_rendered(band)) {
        throw JobError("{}: {} looks like a picture, whose values are shades from 0 to 255. Use the elevation model "
                       "that it was drawn from, or if they really are heights, give unit = \"m\".",
                       source.at("path"), path);
    }
    notices.add("elevation_in_bytes", fmt::format("{} holds only whole numbers from 0 to 255, as a picture does. They "
                                                  "are taken as metres. If they are, give unit = \"m\".",
                                                  name_of_file(path)));
}

template <typename T>
bool read_band(GDALRasterBand& band, const Window& window, std::vector<T>& cells, GDALDataType type) {
    return band.RasterIO(GF_Read, window.col, window.row, window.width, window.height, cells.data(), window.width,
                         window.height, type, 0, 0) == CE_None;
}

void blank_out(Grid<float>& grid, double nodata) {
    const auto stored = static_cast<float>(std::clamp<double>(nodata, -FLT_MAX, FLT_MAX));
    for (float& cell : grid.cells) {
        cell = cell == stored ? no_cell : cell;
    }
}

/// The rasters of a file that holds several: GDAL's name for each, by its own.
std::map<std::string, std::string> inner_rasters(GDALDataset& dataset) {
    std::map<std::string, std::string> names;
    const CSLConstList items = dataset.GetMetadata("SUBDATASETS");
    while (const char* item = CSLFetchNameValue(items, fmt::format("SUBDATASET_{}_NAME", names.size() + 1).c_str())) {
        const std::string full = item;
        if (!names.emplace(full.substr(full.rfind(':') + 1), full).second) {
            break;
        }
    }
    return names;
}

std::string inner_choice(GDALDataset& dataset, const std::string& otherwise) {
    std::string list;
    for (const auto& entry : inner_rasters(dataset)) {
        append_item(list, quote(entry.first), ", ");
    }
    return list.empty() ? otherwise : fmt::format("Set layer to one of: {}.", list);
}

std::string stamps_of(GDALDataset& dataset) {
    const CPLStringList files(dataset.GetFileList());
    std::string stamps;
    for (int i = 0; i < files.size(); ++i) {
        const std::string stamp = file_stamp(files[i]);
        if (stamp.empty() || (i > 0 && lower(files[i]).ends_with(".vrt"))) { // an inner mosaic's files are not listed
            return {};
        }
        stamps += stamp + " ";
    }
    return stamps;
}

bool is_within(const std::vector<std::string>& family, GDALDataset& dataset, const std::string& path) {
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    const CPLStringList files(dataset.GetFileList());
    return std::all_of(files.List(), files.List() + files.size(), [&](std::string_view file) {
        return file.starts_with(folder) &&
               std::find(family.begin(), family.end(), file.substr(folder.size())) != family.end();
    });
}

GDALDatasetUniquePtr open_raster(const std::string& name, const std::vector<std::string>& family = {}) {
    // Told its driver and its side files, a tile opens in a fraction of the time. A fault is explained the usual way.
    if (!family.empty() && (lower(name).ends_with(".tif") || lower(name).ends_with(".tiff"))) {
        start_gdal();
        constexpr std::array<const char*, 2> drivers{"GTiff", nullptr};
        CPLStringList siblings;
        for (const std::string& sibling : family) {
            siblings.AddString(sibling.c_str());
        }
        const ErrorTrap trap;
        if (GDALDatasetUniquePtr dataset{GDALDataset::Open(name.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY,
                                                           drivers.data(), nullptr, siblings.List())}) {
            trap.check_read(name, true);
            return dataset;
        }
    }
    // Otherwise each of a folder's thousands of tiles would list the folder.
    const CPLConfigOptionSetter unlisted("GDAL_READDIR_LIMIT_ON_OPEN", "100", true);
    return open_dataset(name, GDAL_OF_RASTER);
}

/// The name under which GDAL opens one raster of a file that holds several, or the file itself.
std::string raster_name(const std::string& path, const LayerSource& source) {
    if (!source.where.empty()) {
        throw JobError("{}: {} is a raster, which has no features to choose from. Remove the key.", source.at("where"),
                       path);
    }
    if (source.layer.empty()) {
        return path;
    }
    if (lower(path).ends_with(".gpkg")) {
        return fmt::format("GPKG:\"{}\":{}", path, source.layer);
    }
    const GDALDatasetUniquePtr dataset = open_raster(path);
    for (const auto& [own, full] : inner_rasters(*dataset)) {
        if (own == source.layer) {
            return full;
        }
    }
    if (const char* only =
            dataset->GetRasterCount() > 0 ? dataset->GetRasterBand(1)->GetMetadataItem("NETCDF_VARNAME") : nullptr;
        only != nullptr && source.layer == only) {
        return path;
    }
    throw JobError("{}: {} has no raster {}. {}", source.at("layer"), path, quote(source.layer),
                   inner_choice(*dataset, "Remove the key."));
}

} // namespace

bool read_values(GDALRasterBand& band, GDALRasterBand& level, Grid<float>& grid, double nodata, double unit) {
    if (!read_band(level, grid.window, grid.cells, GDT_Float32)) {
        return false;
    }
    if (known(nodata)) {
        blank_out(grid, nodata);
    }
    // A mask hides the declared value from GDAL's own reckoning, but does not make it data.
    int is_declared = 0;
    if (const double declared = band.GetNoDataValue(&is_declared); is_declared != 0) {
        blank_out(grid, declared);
    }
    if (level.GetMaskFlags() != GMF_ALL_VALID && level.GetMaskFlags() != GMF_NODATA) {
        std::vector<std::uint8_t> mask(grid.cells.size());
        if (!read_band(*level.GetMaskBand(), grid.window, mask, GDT_Byte)) {
            return false;
        }
        for (std::size_t i = 0; i < mask.size(); ++i) {
            grid.cells[i] = mask[i] == 0 ? no_cell : grid.cells[i];
        }
    }
    const double scale = band.GetScale() * unit;
    const double offset = band.GetOffset() * unit;
    if (scale != 1 || offset != 0) {
        for (float& cell : grid.cells) {
            cell = static_cast<float>(cell * scale + offset);
        }
    }
    return true;
}

RasterFile describe_raster(const std::string& path, const std::vector<std::string>& family, const LayerSource& source,
                           bool holds_heights, Notices& notices) {
    const std::string name = raster_name(path, source);
    const GDALDatasetUniquePtr dataset = open_raster(name, family);
    const ErrorTrap quiet;
    if (source.band > dataset->GetRasterCount()) {
        throw JobError("{}: {} has {} bands, so there is no band {}. {}", source.at("band"), path,
                       dataset->GetRasterCount(), source.band, inner_choice(*dataset, "Choose another."));
    }
    check_raw_length(*dataset, path);
    const double unit = holds_heights ? declared_height_unit(*dataset, path, source) : no_value;
    refuse_picture(*dataset, path, source, holds_heights && source.unit.empty(), notices);
    const std::optional<Affine> to_crs = geotransform_of(dataset.get());
    if (!to_crs) {
        throw RunError("{} does not say where its cells lie. Restore its world file, or export it as a GeoTIFF.", path);
    }
    return {name,
            source.band,
            dataset->GetRasterXSize(),
            dataset->GetRasterYSize(),
            *to_crs,
            projection_of(dataset->GetSpatialRef(), source, path, notices,
                          (*to_crs)({dataset->GetRasterXSize() / 2.0, dataset->GetRasterYSize() / 2.0})),
            source.nodata,
            known(unit) ? unit : 1,
            stamps_of(*dataset),
            family,
            name == path && !family.empty() && is_within(family, *dataset, path)};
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
    return open_raster(file.path, file.family);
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
    trap.check_read(file.path, band != nullptr && read_values(*band, *band, grid, file.nodata, file.metres_per_unit));
    RasterCheckScope::check(file.path);
    give_back(file, std::move(dataset));
    return grid;
}

} // namespace sitehazard
