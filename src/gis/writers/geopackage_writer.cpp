#include "gis/writers/geopackage_writer.hpp"

#include "base/files/file.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/writers/geopackage_notes.hpp"
#include "gis/writers/ogr_fields.hpp"
#include "gis/writers/packed_rtree.hpp"
#include "gis/writers/seal.hpp"
#include "model/style/sld_style.hpp"

#include <fcntl.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <optional>

// GDAL lays out the empty file. The rows then go straight through SQLite, which saves building a feature for each.

namespace sitehazard {
namespace {

void add_style_table(GDALDataset& dataset, const Schema& schema) {
    OGRLayer* table = dataset.CreateLayer("layer_styles", nullptr, wkbNone);
    if (table == nullptr) {
        return; // GDAL has reported why
    }
    for (const std::string_view name :
         {"f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column", "styleName", "styleQML", "styleSLD",
          "useAsDefault", "description", "owner", "ui", "update_time"}) {
        OGRFieldDefn field(name.data(), name == "useAsDefault"  ? OFTInteger
                                        : name == "update_time" ? OFTDateTime
                                                                : OFTString);
        field.SetSubType(name == "useAsDefault" ? OFSTBoolean : OFSTNone);
        if (table->CreateField(&field) != OGRERR_NONE) {
            return;
        }
    }
    for (const auto& [name, colours] : schema.styles) {
        OGRFeature style(table->GetLayerDefn());
        style.SetField("f_table_catalog", "");
        style.SetField("f_table_schema", "");
        style.SetField("f_table_name", schema.layer.c_str());
        style.SetField("f_geometry_column", "geom");
        style.SetField("styleName", name.c_str());
        style.SetField("styleQML", sealed_xml(feature_qml(colours, schema.notes.fields)).c_str());
        style.SetField("styleSLD", sealed_xml(feature_sld(schema.layer, name, colours)).c_str());
        style.SetField("useAsDefault", name == schema.styles.front().first ? 1 : 0);
        if (table->CreateFeature(&style) != OGRERR_NONE) {
            return;
        }
    }
}

void create_empty(const std::string& path, const std::string& shown_path, const Schema& schema,
                  const std::map<std::string, std::string>& metadata) {
    start_gdal();
    const ErrorTrap trap;
    // The file is temporary until it is complete, synced and renamed, so SQLite's own safeguards would only cost time.
    const CPLConfigOptionSetter journal("OGR_SQLITE_JOURNAL", "MEMORY", false);
    const CPLConfigOptionSetter sync("OGR_SQLITE_SYNCHRONOUS", "OFF", false);
    GDALDatasetUniquePtr dataset = create_geopackage(path);
    trap.check_write(shown_path, dataset != nullptr);

    OGRSpatialReference crs(schema.crs_wkt.c_str());
    crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    const OGRwkbGeometryType type = ogr_geometry_type(common_wkb_type(schema.geometry_types));
    OGRLayer* layer = dataset->CreateLayer(schema.layer.c_str(), &crs, type);
    trap.check_write(shown_path, layer != nullptr);
    for (const Field& field : schema.fields) {
        OGRFieldDefn definition(field.name.c_str(), ogr_field_type(field.type));
        trap.check_write(shown_path, layer->CreateField(&definition) == OGRERR_NONE);
    }
    trap.check_write(shown_path, layer->SyncToDisk() == OGRERR_NONE);
    for (const auto& [key, value] : metadata) {
        dataset->SetMetadataItem(key.c_str(), value.c_str());
    }
    add_style_table(*dataset, schema);
    dataset.reset();
    trap.check_write(shown_path);
}

} // namespace

void Schema::add_styles(const std::vector<const Legend*>& legends) {
    for (const Legend* legend : legends) {
        const FeatureStyle style = feature_style(*legend, symbol_for(common_wkb_type(geometry_types)));
        if (std::ranges::any_of(fields, [&style](const Field& field) { return field.name == style.column(); })) {
            styles.emplace_back(legend->title, style);
        }
    }
}

struct GeoPackageWriter::Impl {
    File on_disk; // it outlives `file`, since closing it would drop SQLite's locks
    SqliteFile file;
    std::string layer;
    std::optional<SqliteFile::Statement> insert;
    std::vector<std::pair<std::string, std::string>> triggers; // by name and as SQL, set aside while rows go in
    std::int32_t crs_id = 0;
    std::uint32_t promote_to = 0;
    std::string blob;
    std::int64_t rows = 0;
    std::int64_t shapes = 0;
    std::int64_t with_z = 0;
    std::int64_t with_m = 0;
    Box extent;
    PackedRTree index;

    /// Sets `blob` to the geometry behind GeoPackage's header (its clause 2.1.3), and indexes it.
    bool encode(std::int64_t feature_id, std::string_view wkb) {
        const ErrorTrap quiet;
        const OwnedGeometry geometry = ogr_from_wkb(wkb, promote_to);
        if (!geometry) {
            return false;
        }
        ++shapes;
        with_z += geometry->Is3D() != 0 ? 1 : 0;
        with_m += geometry->IsMeasured() != 0 ? 1 : 0;
        OGREnvelope box;
        geometry->getEnvelope(&box);
        const bool empty = geometry->IsEmpty() != 0;
        const bool placed = !empty && is_finite({box.MinX, box.MinY}) && is_finite({box.MaxX, box.MaxY});
        const bool boxed = placed && wkbFlatten(geometry->getGeometryType()) != wkbPoint;
        blob.assign("GP\0", 3);
        constexpr int little_endian = 1;
        constexpr int has_box = 2;
        constexpr int is_empty = 16;
        blob += static_cast<char>(little_endian + (boxed ? has_box : 0) + (empty ? is_empty : 0));
        put(blob, crs_id);
        if (boxed) {
            put(blob, std::array{box.MinX, box.MaxX, box.MinY, box.MaxY});
        }
        const std::size_t header = blob.size();
        blob.resize(header + geometry->WkbSize());
        geometry->exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(&blob[header]), wkbVariantIso);
        if (placed) {
            index.add(feature_id, box_of(box));
            extent.add(box_of(box));
        }
        return true;
    }
};

GeoPackageWriter::GeoPackageWriter(const std::string& path, std::string shown_path, const Schema& schema,
                                   const std::map<std::string, std::string>& metadata) {
    create_empty(path, shown_path, schema, metadata);
    impl_ = std::make_unique<Impl>(Impl{{path, O_RDONLY}, {path, std::move(shown_path)}, schema.layer});
    Impl& self = *impl_;
    if (const std::uint32_t type = common_wkb_type(schema.geometry_types);
        schema.geometry_types.size() > 1 && WkbType::of(type).flat != 0) {
        self.promote_to = type;
    }
    // Only two of our rows fit the usual page, and leave a quarter of it empty.
    self.file.execute("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA temp_store = MEMORY; "
                      "PRAGMA page_size = 16384; VACUUM; PRAGMA cache_size = -16384; BEGIN");
    if (!schema.notes.title.empty()) {
        write_geopackage_notes(self.file, self.layer, schema.notes);
    }
    for (auto crs = self.file.prepare("SELECT srs_id FROM gpkg_geometry_columns"); crs.step();) {
        self.crs_id = std::stoi(crs.text(0));
    }
    auto triggers = self.file.prepare("SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?");
    for (triggers.bind(0, std::string_view(self.layer)); triggers.step();) {
        self.triggers.emplace_back(triggers.text(0), triggers.text(1));
    }
    for (const auto& trigger : self.triggers) {
        self.file.execute("DROP TRIGGER " + sql_name(trigger.first));
    }
    std::string marks = "?, ?";
    for (std::size_t i = 0; i < schema.fields.size(); ++i) {
        marks += ", ?";
    }
    self.insert = self.file.prepare(fmt::format("INSERT INTO {} VALUES ({})", sql_name(self.layer), marks));
}

GeoPackageWriter::~GeoPackageWriter() = default;

void GeoPackageWriter::add(std::int64_t feature_id, std::string_view wkb, std::string_view cells) {
    SqliteFile::Statement& insert = *impl_->insert;
    if (!wkb.empty() && impl_->encode(feature_id, wkb)) {
        insert.bind_blob(1, impl_->blob);
    } else {
        insert.bind(1, {});
    }
    ByteReader reader(cells);
    for (int i = 2; !reader.done(); ++i) {
        insert.bind(i, get_cell(reader));
    }
    insert.run({feature_id});
    // The disk works beside us, so that little is left to wait for when the finished file is synced.
    if (constexpr std::int64_t often = 8192; ++impl_->rows % often == 0) {
        sync_file_range(impl_->on_disk.descriptor(), 0, 0, SYNC_FILE_RANGE_WRITE);
    }
}

void GeoPackageWriter::finish() {
    Impl& self = *impl_;
    const std::string_view layer = self.layer;
    self.index.write(self.file, "rtree_" + self.layer + "_geom");
    self.file.prepare("UPDATE gpkg_ogr_contents SET feature_count = ? WHERE table_name = ?").run({self.rows, layer});
    if (!self.extent.empty()) {
        self.file.prepare("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = ?")
            .run({self.extent.min.x, self.extent.min.y, self.extent.max.x, self.extent.max.y, layer});
    }
    if (self.shapes > 0) {
        // GeoPackage's requirements 27 and 28: 0 is prohibited, 1 mandatory and 2 optional.
        const auto rule = [&self](std::int64_t count) { return std::int64_t{count < self.shapes ? 2 : 1}; };
        self.file.prepare("UPDATE gpkg_geometry_columns SET z = ?, m = ?")
            .run({self.with_z > 0 ? rule(self.with_z) : 0, self.with_m > 0 ? rule(self.with_m) : 0});
    }
    for (const auto& trigger : self.triggers) {
        self.file.execute(trigger.second);
    }
    self.file.execute("COMMIT");
    impl_.reset();
}

} // namespace sitehazard
