#include "gis/gdal_support.hpp"

#include "gis/library.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

#include <geos_c.h>
#include <ogr_spatialref.h>

#include <filesystem>
#include <mutex>

namespace sitehazard {
namespace {

void set_default(const char* option, const char* value) {
    if (CPLGetConfigOption(option, nullptr) == nullptr) {
        CPLSetConfigOption(option, value);
    }
}

/// The name under which GDAL finds the layers inside an archive.
std::string gdal_name(const std::string& path) {
    return lower(path).ends_with(".zip") && !path.starts_with("/vsi") ? "/vsizip/" + path : path;
}

} // namespace

void start_gdal() {
    static std::once_flag once;
    std::call_once(once, [] {
        set_default("GDAL_CACHEMAX", "64"); // decoded blocks are kept by our own cache
        set_default("VRT_SHARED_SOURCE", "0");
        set_default("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE");
        GDALAllRegister();
    });
}

ErrorTrap::ErrorTrap() {
    CPLPushErrorHandlerEx(handle, this);
}

ErrorTrap::~ErrorTrap() {
    CPLPopErrorHandler();
}

void ErrorTrap::handle(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto* trap = static_cast<ErrorTrap*>(CPLGetErrorHandlerUserData());
    if (level >= CE_Failure && !trap->failed()) {
        trap->failure_ = *message != '\0' ? message : "no reason given";
    }
}

std::string ErrorTrap::reason() const {
    constexpr std::size_t longest = 300;
    const std::string_view text = trim(std::string_view(failure_).substr(0, longest));
    return failed() ? std::string(text.substr(0, text.find_last_not_of('.') + 1)) : "GDAL gave no reason";
}

void ErrorTrap::check_read(const std::string& path, bool succeeded) const {
    if (failed() || !succeeded) {
        throw RunError("{} cannot be read ({}). It may be cut off or damaged: copy or download it again.", path,
                       reason());
    }
}

void ErrorTrap::check_write(const std::string& path, bool succeeded) const {
    if (failed() || !succeeded) {
        throw RunError("{} cannot be written ({}). Check the free space and permissions there.", path, reason());
    }
}

GDALDatasetUniquePtr open_dataset(const std::string& path, unsigned kind) {
    start_gdal();
    const ErrorTrap trap;
    GDALDatasetUniquePtr dataset(
        GDALDataset::Open(gdal_name(path).c_str(), kind | GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR));
    if (!dataset) {
        const ErrorTrap quiet;
        const unsigned other = kind == GDAL_OF_RASTER ? GDAL_OF_VECTOR : GDAL_OF_RASTER;
        if (GDALDatasetUniquePtr(GDALDataset::Open(gdal_name(path).c_str(), other | GDAL_OF_READONLY))) {
            throw JobError("{} holds {}. Check the job's path for this layer.", path,
                           kind == GDAL_OF_RASTER ? "features, where a raster is needed"
                                                  : "a raster, where features are needed");
        }
    }
    trap.check_read(path, dataset != nullptr);
    return dataset;
}

ProjectionPtr projection_of(const OGRSpatialReference* own, const LayerSource& source, const std::string& path,
                            Notices& notices) {
    const ErrorTrap quiet;
    // GeoPackage stands these in for a missing CRS.
    const bool has_own = own != nullptr && !own->IsEmpty() && !own->IsLocal() &&
                         !lower(own->GetName() != nullptr ? own->GetName() : "").starts_with("undefined");
    if (source.crs.empty() && (own == nullptr || !has_own)) {
        throw JobError("{}: {} does not say what its coordinates are. Add a key such as {} = \"EPSG:2193\".",
                       source.at("crs"), path, source.crs_key);
    }
    try {
        ProjectionPtr projection = source.crs.empty() ? Projection::of(*own) : Projection::of(source.crs);
        if (has_own && !source.crs.empty() && !projection->is_same(*own)) {
            notices.add("crs_replaced",
                        fmt::format("{}.crs is used in place of the data's own CRS, {}.", source.key, own->GetName()));
        }
        if (!projection->doubt().empty()) {
            notices.add("datum_shift", fmt::format("{}: {}", source.key, projection->doubt()));
        }
        return projection;
    } catch (const ValueError& error) {
        throw JobError("{}: {}: {}", source.at("crs"), path, error.what());
    }
}

std::string library_versions() {
    int major = 0;
    int minor = 0;
    int patch = 0;
    OSRGetPROJVersion(&major, &minor, &patch);
    const std::string_view geos = GEOSversion();
    return fmt::format("GDAL {}, PROJ {}.{}.{}, GEOS {}", GDALVersionInfo("RELEASE_NAME"), major, minor, patch,
                       geos.substr(0, geos.find('-')));
}

bool is_raster(const std::string& path) {
    start_gdal();
    const ErrorTrap quiet;
    const GDALDatasetUniquePtr features(GDALDataset::Open(gdal_name(path).c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY));
    return !features || features->GetLayerCount() == 0;
}

} // namespace sitehazard
