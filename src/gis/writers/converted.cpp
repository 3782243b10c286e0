#include "gis/writers/converted.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"

#include <gdal_utils.h>

namespace sitehazard {
namespace {

bool gdal_can_write(const char* name) {
    start_gdal();
    GDALDriver* driver = GetGDALDriverManager()->GetDriverByName(name);
    return driver != nullptr && driver->GetMetadataItem(GDAL_DCAP_CREATE) != nullptr &&
           driver->GetMetadataItem("MISSING_PLUGIN_FILENAME") == nullptr;
}

/// `arguments` are those of ogr2ogr.
void translate_features(const std::string& from, const std::string& path, const std::string& shown_path,
                        const std::vector<std::string>& arguments) {
    const GDALDatasetUniquePtr source = open_dataset(from, GDAL_OF_VECTOR);
    const ErrorTrap trap;
    CPLStringList list;
    for (const std::string& argument : arguments) {
        list.AddString(argument.c_str());
    }
    const std::unique_ptr<GDALVectorTranslateOptions, void (*)(GDALVectorTranslateOptions*)> options(
        GDALVectorTranslateOptionsNew(list.List(), nullptr), GDALVectorTranslateOptionsFree);
    GDALDatasetH handle = GDALDataset::ToHandle(source.get());
    GDALDatasetUniquePtr written(
        GDALDataset::FromHandle(GDALVectorTranslate(path.c_str(), nullptr, 1, &handle, options.get(), nullptr)));
    trap.check_write(shown_path, written != nullptr);
    written.reset();
    // One that was cut short has no index, and so does not open.
    trap.check_write(shown_path, GDALDatasetUniquePtr(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR)) != nullptr);
}

} // namespace

void require_driver_for(const std::string& path) {
    const std::string ending = ending_of(path);
    if (ending == ".pmtiles" && !gdal_can_write("PMTiles")) {
        throw JobError("{} is PMTiles, which needs GDAL 3.8 or later, and this is GDAL {}. Write .mbtiles, which "
                       "`pmtiles convert` turns into PMTiles, or build sitehazard with a later GDAL.",
                       path, GDALVersionInfo("RELEASE_NAME"));
    }
    if (ending == ".parquet" && !gdal_can_write("Parquet")) {
        throw JobError("{} is GeoParquet, which needs GDAL 3.5 or later built with Apache Arrow, and this GDAL {} was "
                       "built without. Write .gpkg or .fgb, or build sitehazard with conda-forge's GDAL and its "
                       "package libgdal-arrow-parquet.",
                       path, GDALVersionInfo("RELEASE_NAME"));
    }
}

void convert_to_pmtiles(const std::string& mbtiles, const std::string& path, const std::string& shown_path) {
    // Given nothing else to do, GDAL copies the tiles and the metadata as they are.
    translate_features(mbtiles, path, shown_path, {"-f", "PMTiles"});
}

void convert_to_geoparquet(const std::string& geopackage, const std::string& layer, const std::string& path,
                           const std::string& shown_path) {
    translate_features(geopackage, path, shown_path,
                       {"-f", "Parquet", "-lco", "GEOMETRY_NAME=geometry", "-unsetFid", layer});
}

} // namespace sitehazard
