#include "gis/gdal/support.hpp"

#include "base/error.hpp"
#include "base/memory_budget.hpp"
#include "base/text.hpp"
#include "gis/gdal/layer_source.hpp"
#include "gis/gdal/library.hpp"

#include <gdal_pam.h>
#include <geos_c.h>
#include <ogr_spatialref.h>

#include <array>
#include <mutex>

namespace sitehazard {
namespace {

void set_default(const char* option, const char* value) {
    if (CPLGetConfigOption(option, nullptr) == nullptr) {
        CPLSetConfigOption(option, value);
    }
}

/// Says why a file did not open, where that is plainer than GDAL's reason.
void explain_unopened(const std::string& path, unsigned kind) {
    const ErrorTrap quiet;
    if (VSIStatBufL stat{}; VSIStatL(path.c_str(), &stat) == 0 && VSI_ISREG(stat.st_mode) && stat.st_size == 0) {
        throw RunError("{} is empty. Export, copy or download it again.", path);
    }
    const unsigned other = kind == GDAL_OF_RASTER ? GDAL_OF_VECTOR : GDAL_OF_RASTER;
    if (GDALDatasetUniquePtr(GDALDataset::Open(gdal_name(path, other).c_str(), other | GDAL_OF_READONLY))) {
        throw JobError("{} holds {}. Check the job's path for this layer{}.", path,
                       kind == GDAL_OF_RASTER ? "features, where a raster is needed"
                                              : "a raster, where features are needed",
                       is_archive(path) ? ", which can name files in the archive, as \"data.zip/*.tif\"" : "");
    }
    if (lower(path).ends_with("parquet") && GDALGetDriverByName("Parquet") == nullptr) {
        throw JobError(
            "{} is Parquet, and this GDAL was built without that driver. Install one that has it, or convert "
            "the file to GeoPackage.",
            path);
    }
}

} // namespace

bool is_misnamed_geojson(const std::string& path) {
    const bool is_packed = lower(path).ends_with(".csv.gz");
    if (!is_packed && ending_of(path) != ".csv") {
        return false;
    }
    const ErrorTrap quiet;
    std::string start(1024, ' ');
    const VsiFile file = open_vsi(is_packed ? "/vsigzip/" + path : path);
    return file && VSIFReadL(start.data(), 1, start.size(), file.get()) > 0 && start.starts_with("{") &&
           start.find("\"Feature\"") != std::string::npos;
}

std::string gdal_name(const std::string& path, unsigned kind) {
    if (is_misnamed_geojson(path)) {
        return (ending_of(path) == ".gz" ? "GeoJSONSeq:/vsigzip/" : "GeoJSONSeq:") + path;
    }
    if (!is_archive(path)) {
        return path;
    }
    const std::vector<std::string> members = kind == GDAL_OF_RASTER ? raster_members(path) : feature_members(path);
    return members.size() == 1 ? members.front() : archive_root(path);
}

void start_gdal() {
    static std::once_flag once;
    std::call_once(once, [] {
        set_default("GDAL_CACHEMAX", std::to_string(memory_for(MemoryUse::gdal)).c_str()); // a large number is bytes
        set_default("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"); // or it leaves a file beside the user's
        set_default("VRT_SHARED_SOURCE", "0");
        set_default("LIBKML_ID_FIELD", placemark_column);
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
    const std::string_view text = trim(first_bytes(failure_, longest));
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

GDALDatasetUniquePtr open_dataset(const std::string& path, unsigned kind, const std::vector<std::string>& options) {
    start_gdal();
    CPLStringList listed;
    for (const std::string& option : options) {
        listed.AddString(option.c_str());
    }
    const std::string name = gdal_name(path, kind);
    const ErrorTrap trap;
    GDALDatasetUniquePtr dataset(
        GDALDataset::Open(name.c_str(), kind | GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR, nullptr, listed.List()));
    if (!dataset) {
        explain_unopened(path, kind);
    }
    trap.check_read(path, dataset != nullptr);
    // GDAL 3.12 would copy a GeoPackage's metadata, once it is read, to an .aux.xml beside the file.
    if (auto* with_sidecar = dynamic_cast<GDALPamDataset*>(dataset.get())) {
        with_sidecar->SetPamFlags(with_sidecar->GetPamFlags() | GPF_NOSAVE);
    }
    return dataset;
}

GDALDatasetUniquePtr create_geopackage(const std::string& path) {
    constexpr std::array<const char*, 2> options{"VERSION=1.2", nullptr};
    return GDALDatasetUniquePtr(GDALDataset::FromHandle(
        GDALCreate(GDALGetDriverByName("GPKG"), path.c_str(), 0, 0, 0, GDT_Unknown, options.data())));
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

GDALDatasetUniquePtr memory_layers() {
    const char* driver = GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0) ? "MEM" : "Memory";
    return GDALDatasetUniquePtr(
        GetGDALDriverManager()->GetDriverByName(driver)->Create("", 0, 0, 0, GDT_Unknown, nullptr));
}

void set_geotransform(GDALDatasetH raster, const Affine& to_crs) {
    std::array terms{to_crs.origin.x, to_crs.x_axis.x, to_crs.y_axis.x,
                     to_crs.origin.y, to_crs.x_axis.y, to_crs.y_axis.y};
    GDALSetGeoTransform(raster, terms.data());
}

std::optional<Affine> geotransform_of(GDALDatasetH raster) {
    std::array<double, 6> terms{};
    const bool is_placed = GDALGetGeoTransform(raster, terms.data()) == CE_None;
    const Affine to_crs{{terms[0], terms[3]}, {terms[1], terms[4]}, {terms[2], terms[5]}};
    return is_placed && std::isnormal(to_crs.determinant()) ? std::optional(to_crs) : std::nullopt;
}

} // namespace sitehazard
