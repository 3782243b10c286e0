#include "gis/geopackage_writer.hpp"

#include "gis/gdal_support.hpp"

#include <ogrsf_frmts.h>

namespace sitehazard {
namespace {

/// The one type that holds all those that occur: single parts are promoted where multiple ones occur too.
OGRwkbGeometryType common_type(const std::set<std::uint32_t>& codes) {
    std::set<OGRwkbGeometryType> types;
    std::set<OGRwkbGeometryType> as_multiple;
    bool has_z = false;
    bool has_m = false;
    for (const std::uint32_t code : codes) {
        const auto flat = static_cast<OGRwkbGeometryType>(code % 1000);
        types.insert(flat);
        as_multiple.insert(flat <= wkbPolygon ? OGR_GT_GetCollection(flat) : flat);
        has_z = has_z || code / 1000 % 2 == 1;
        has_m = has_m || code / 1000 >= 2;
    }
    if (as_multiple.size() != 1) {
        return wkbUnknown;
    }
    return OGR_GT_SetModifier(types.size() == 1 ? *types.begin() : *as_multiple.begin(), has_z, has_m);
}

OGRFieldType ogr_type(FieldType type) {
    if (type == FieldType::text) {
        return OFTString;
    }
    return type == FieldType::integer ? OFTInteger64 : OFTReal;
}

} // namespace

struct GeoPackageWriter::Impl {
    std::string shown_path;
    GDALDatasetUniquePtr dataset;
    OGRLayer* layer = nullptr;
    OGRFeatureUniquePtr feature;
    OGRwkbGeometryType promote_to = wkbUnknown;
    std::string text;
};

GeoPackageWriter::GeoPackageWriter(const std::string& path, std::string shown_path, const Schema& schema,
                                   const std::map<std::string, std::string>& metadata)
    : impl_(std::make_unique<Impl>()) {
    start_gdal();
    Impl& self = *impl_;
    self.shown_path = std::move(shown_path);
    const ErrorTrap trap;
    {
        // The file is a draft until it is complete, synced and renamed, so SQLite's own safeguards would only cost
        // time.
        const CPLConfigOptionSetter journal("OGR_SQLITE_JOURNAL", "MEMORY", true);
        const CPLConfigOptionSetter sync("OGR_SQLITE_SYNCHRONOUS", "OFF", true);
        const CPLConfigOptionSetter cache("OGR_SQLITE_CACHE", "48", true);
        self.dataset.reset(
            GetGDALDriverManager()->GetDriverByName("GPKG")->Create(path.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
    }
    trap.check_write(self.shown_path, self.dataset != nullptr);

    OGRSpatialReference crs(schema.crs_wkt.c_str());
    crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    const OGRwkbGeometryType type = common_type(schema.geometry_types);
    self.promote_to = schema.geometry_types.size() > 1 ? type : wkbUnknown;
    self.layer = self.dataset->CreateLayer("sites", &crs, type);
    trap.check_write(self.shown_path, self.layer != nullptr);
    for (const Field& field : schema.fields) {
        OGRFieldDefn definition(field.name.c_str(), ogr_type(field.type));
        trap.check_write(self.shown_path, self.layer->CreateField(&definition) == OGRERR_NONE);
    }
    for (const auto& [key, value] : metadata) {
        self.dataset->SetMetadataItem(key.c_str(), value.c_str());
    }
    self.feature.reset(OGRFeature::CreateFeature(self.layer->GetLayerDefn()));
    trap.check_write(self.shown_path, self.dataset->StartTransaction() == OGRERR_NONE);
}

GeoPackageWriter::~GeoPackageWriter() {
    const ErrorTrap quiet;
    impl_->feature.reset();
    if (impl_->dataset) {
        impl_->dataset->RollbackTransaction();
    }
    impl_.reset();
}

void GeoPackageWriter::add(std::int64_t feature_id, std::string_view wkb, std::string_view cells) {
    Impl& self = *impl_;
    const ErrorTrap trap;
    OGRFeature& feature = *self.feature;
    feature.SetFID(feature_id);
    OGRGeometry* geometry = nullptr;
    if (!wkb.empty()) {
        OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &geometry, wkb.size());
    }
    if (geometry != nullptr && self.promote_to != wkbUnknown) {
        geometry = OGRGeometryFactory::forceTo(geometry, self.promote_to);
    }
    feature.SetGeometryDirectly(geometry);
    ByteReader reader(cells);
    for (int i = 0; !reader.done(); ++i) {
        const Cell cell = get_cell(reader);
        if (const auto* real = std::get_if<double>(&cell)) {
            feature.SetField(i, *real);
        } else if (const auto* text = std::get_if<std::string_view>(&cell)) {
            feature.SetField(i, self.text.assign(*text).c_str());
        } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
            feature.SetField(i, static_cast<GIntBig>(*integer));
        } else {
            feature.SetFieldNull(i);
        }
    }
    trap.check_write(self.shown_path, self.layer->CreateFeature(&feature) == OGRERR_NONE);
}

void GeoPackageWriter::finish() {
    const ErrorTrap trap;
    impl_->feature.reset();
    trap.check_write(impl_->shown_path, impl_->dataset->CommitTransaction() == OGRERR_NONE);
    impl_->dataset.reset(); // builds the spatial index
    trap.check_write(impl_->shown_path);
}

} // namespace sitehazard
