#include "gis/append.hpp"

#include "base/error.hpp"
#include "base/files/file.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "gis/crs/identify.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/postgis/address.hpp"

#include <ogrsf_frmts.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <random>

namespace sitehazard {
namespace {

/// Adds a feature to an open GeoPackage.
class GeopackageAppender {
public:
    GeopackageAppender(GDALDataset& dataset, const LayerSource& source, const NewFeature& feature, std::string path)
        : dataset_(&dataset), source_(&source), feature_(&feature), path_(std::move(path)) {}

    void append() {
        trap_.check_write(path_, dataset_->StartTransaction() == OGRERR_NONE);
        try {
            OGRLayer* found = existing_layer();
            add_to(found != nullptr ? *found : new_layer(), found == nullptr);
        } catch (...) {
            dataset_->RollbackTransaction();
            throw;
        }
        trap_.check_write(path_, dataset_->CommitTransaction() == OGRERR_NONE);
    }

private:
    OGRLayer* existing_layer() {
        std::vector<OGRLayer*> found;
        for (OGRLayer* layer : dataset_->GetLayers()) {
            if (source_->layer.empty() ? layer->GetGeomType() != wkbNone
                                       : lower(layer->GetName()) == lower(source_->layer)) {
                found.push_back(layer);
            }
        }
        if (found.size() > 1) {
            throw JobError("{}: {} has several layers. Name one, as layer = \"{}\".", source_->at("layer"), path_,
                           feature_->table);
        }
        return found.empty() ? nullptr : found.front();
    }

    OGRLayer& new_layer() {
        Notices unheard;
        const ProjectionPtr projection =
            source_->crs.empty() ? Projection::of("EPSG:4326") : projection_of(nullptr, *source_, path_, unheard);
        OGRSpatialReference crs(projection->wkt().c_str());
        crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
        const std::string& name = source_->layer.empty() ? feature_->table : source_->layer;
        OGRLayer* layer = dataset_->CreateLayer(name.c_str(), &crs, wkbUnknown);
        trap_.check_write(path_, layer != nullptr);
        layer->SetMetadataItem("SITEHAZARD_FORMAT_VERSION", std::to_string(format_version).c_str());
        return *layer;
    }

    static int field_of(OGRLayer& layer, const std::string& name) {
        const OGRFeatureDefn& definition = *layer.GetLayerDefn();
        for (int i = 0; i < definition.GetFieldCount(); ++i) {
            if (name_key(definition.GetFieldDefn(i)->GetNameRef()) == name_key(name)) {
                return i;
            }
        }
        return -1;
    }

    void check_fit(const OGRFieldDefn& field, const NewFeature::Value& value) const {
        const OGRFieldType type = field.GetType();
        const double number = value.kind == NewFeature::Kind::number ? plain_number(value.text) : no_value;
        const bool is_whole = known(plain_number(value.text)) && std::fmod(plain_number(value.text), 1) == 0;
        const auto letters = std::ranges::count_if(value.text, [](char c) { return (c & 0xC0) != 0x80; });
        const bool fits = (type == OFTString && (field.GetWidth() == 0 || letters <= field.GetWidth())) ||
                          (type == OFTReal && known(number)) ||
                          ((type == OFTInteger || type == OFTInteger64) && is_whole) ||
                          ((type == OFTDate || type == OFTDateTime) && value.kind == NewFeature::Kind::date);
        if (!fits) {
            throw JobError("{}: the column {} is of type {}, and cannot hold {}. Change its type or its width.", path_,
                           quote(field.GetNameRef()), OGRFieldDefn::GetFieldTypeName(type), quote(value.text));
        }
    }

    OwnedGeometry geometry_for(OGRLayer& layer) const {
        Notices unheard;
        const ProjectionPtr crs = projection_of(layer.GetSpatialRef(), *source_, path_, unheard, no_point);
        const OGRwkbGeometryType type = layer.GetGeomType();
        const std::string wkb = reprojected(feature_->wkb, *Projection::of("EPSG:4326"), crs.get());
        OwnedGeometry geometry = ogr_from_wkb(wkb);
        if (!geometry) {
            throw JobError("{}: the land lies outside {}. Use a file in another CRS.", path_, crs->name());
        }
        if (const OGRwkbGeometryType own = geometry->getGeometryType(); wkbFlatten(type) != wkbUnknown) {
            if (wkbFlatten(type) != own && wkbFlatten(type) != OGR_GT_GetCollection(own)) {
                throw JobError("{} takes only a {}, and this land is a {}. Convert the layer, with "
                               "ogr2ogr -nlt GEOMETRY.",
                               path_, OGRGeometryTypeToName(type), OGRGeometryTypeToName(own));
            }
            return ogr_from_wkb(wkb, WkbType{wkbFlatten(type), OGR_GT_HasZ(type) != 0}.code());
        }
        return geometry;
    }

    void add_to(OGRLayer& layer, bool is_new) {
        for (const NewFeature::Value& value : feature_->values) {
            const int place = field_of(layer, value.column);
            if (place < 0 && !is_new && value.is_expected) {
                throw JobError("{}: the layer {} has no column {}, so it is left alone. Name another layer or file, "
                               "which will be made.",
                               path_, quote(layer.GetName()), quote(value.column));
            }
            if (place >= 0 && !value.text.empty()) {
                check_fit(*layer.GetLayerDefn()->GetFieldDefn(place), value);
            }
        }
        OwnedGeometry geometry = geometry_for(layer);
        for (const NewFeature::Value& value : feature_->values) {
            if (field_of(layer, value.column) < 0 && (is_new || !value.text.empty())) {
                constexpr std::array types{OFTString, OFTReal, OFTDate};
                OGRFieldDefn field(value.column.c_str(), types.at(static_cast<std::size_t>(value.kind)));
                trap_.check_write(path_, layer.CreateField(&field) == OGRERR_NONE);
            }
        }
        OGRFeature row(layer.GetLayerDefn());
        row.SetGeometryDirectly(geometry.release());
        for (const NewFeature::Value& value : feature_->values) {
            if (!value.text.empty()) {
                row.SetField(field_of(layer, value.column), value.text.c_str());
            }
        }
        trap_.check_write(path_, layer.CreateFeature(&row) == OGRERR_NONE);
    }

    ErrorTrap trap_;
    GDALDataset* dataset_;
    const LayerSource* source_;
    const NewFeature* feature_;
    std::string path_;
};

/// Makes the file whole, with its first feature. False if another program has made it meanwhile.
bool start_geopackage(const std::filesystem::path& path, const LayerSource& source, const NewFeature& feature) {
    struct Draft {
        std::string path;
        ~Draft() { unlink(path.c_str()); }
    };
    const Draft draft{path.parent_path() / fmt::format(".{:08x}-{}", std::random_device()(), name_of_file(path))};
    {
        const ErrorTrap trap;
        GDALDatasetUniquePtr dataset = create_geopackage(draft.path);
        trap.check_write(path, dataset != nullptr);
        GeopackageAppender(*dataset, source, feature, path).append();
        dataset.reset();
        trap.check_write(path);
    }
    if (const int error = sync_to_disk(draft.path); error != 0) {
        fail_to_write(path, error);
    }
    // Unlike a rename, a link never replaces a file.
    if (link(draft.path.c_str(), path.c_str()) != 0) {
        if (errno == EEXIST) {
            return false;
        }
        move_into_place(draft.path, path); // on a disk without links, where the folder's lock must serve
    }
    sync_to_disk(path.parent_path());
    return true;
}

void append_to_geopackage(const std::filesystem::path& path, const LayerSource& source, const NewFeature& feature) {
    start_gdal();
    if (!std::filesystem::is_directory(path.parent_path())) {
        throw JobError("{}: there is no folder {}. Make it, or correct the path.", source.at("path"),
                       path.parent_path().string());
    }
    // GDAL reads a layer's columns before its transaction begins, so writers take turns. Where a folder cannot be
    // locked, SQLite's own lock makes one of them fail whole.
    const FileLock turn(path.parent_path() / "", FileLock::IfHeld::wait);
    const CPLConfigOptionSetter patience("SQLITE_BUSY_TIMEOUT", "30000", false);
    if (!std::filesystem::exists(path) && start_geopackage(path, source, feature)) {
        return;
    }
    if (access(path.c_str(), W_OK) != 0) {
        fail_to_write(path, errno);
    }
    const ErrorTrap trap;
    constexpr std::array<const char*, 2> drivers{"GPKG", nullptr};
    const GDALDatasetUniquePtr dataset(
        GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR, drivers.data()));
    trap.check_write(path, dataset != nullptr);
    GeopackageAppender(*dataset, source, feature, path).append();
}

} // namespace

std::string append_feature(const LayerSource& source, const NewFeature& feature) {
    std::string path = source.all_files().back();
    if (is_postgis(path)) {
        const std::string address = table_address(path, source.layer);
        if (PgAddress::parse(address).table.empty()) {
            throw JobError("{}: is missing. Name the table, as layer = \"public.{}\".", source.at("layer"),
                           feature.table);
        }
        return append_to_postgis(address, feature);
    }
    if (ending_of(path) != ".gpkg" || path.starts_with("/vsi") || is_web_address(path)) {
        throw JobError("{}: {} can be read, but only a GeoPackage on disk or a PostGIS table can be added to safely. "
                       "Convert it, with: ogr2ogr {}.gpkg {}",
                       source.at("path"), shown_name(path), feature.table, shown_name(path));
    }
    append_to_geopackage(std::filesystem::weakly_canonical(path), source, feature);
    return path;
}

} // namespace sitehazard
