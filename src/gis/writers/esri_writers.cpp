#include "base/files/file.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/writers/ogr_fields.hpp"
#include "gis/writers/table_writer.hpp"

#include <fcntl.h>
#include <ogrsf_frmts.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <limits>

namespace sitehazard {
namespace {

/// 0, or the error that would keep the largest file in a folder from growing.
int error_on_growing(const std::filesystem::path& folder) {
    std::uintmax_t largest = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        largest = std::max(largest, entry.is_regular_file() ? entry.file_size() : 0);
    }
    std::string name = folder / ".sitehazard-XXXXXX";
    const int probe = mkstemp(name.data());
    const int error =
        probe >= 0 && pwrite(probe, "", 1, static_cast<off_t>(largest)) == 1 && fsync(probe) == 0 ? 0 : errno;
    close(probe);
    unlink(name.c_str());
    return error;
}

/// A shapefile or a File Geodatabase, through GDAL. Its drivers for these let some failed writes pass unreported. So
/// errno is watched, the disk must still have room at the end, and the last row must read back.
class EsriWriter final : public TableWriter {
public:
    enum class Kind : std::uint8_t { shapefile, geodatabase };

    EsriWriter(const TablePlan& plan, Kind kind)
        : path_(plan.path), shown_path_(plan.shown_path), shapefile_(kind == Kind::shapefile),
          type_(common_wkb_type(plan.schema.geometry_types)) {
        start_gdal();
        const ErrorTrap trap;
        GDALDriver* driver = GetGDALDriverManager()->GetDriverByName(shapefile_ ? "ESRI Shapefile" : "OpenFileGDB");
        dataset_.reset(driver != nullptr ? driver->Create(path_.c_str(), 0, 0, 0, GDT_Unknown, nullptr) : nullptr);
        trap.check_write(shown_path_, dataset_ != nullptr);

        OGRSpatialReference crs(plan.schema.crs_wkt.c_str());
        crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
        CPLStringList options;
        if (shapefile_) {
            options.AddString("ENCODING=UTF-8").AddString("2GB_LIMIT=YES");
        } else if (!plan.schema.notes.title.empty()) {
            options.SetNameValue("LAYER_ALIAS", plan.schema.notes.title.c_str());
            options.SetNameValue("DOCUMENTATION", esri_metadata(plan.schema.notes).c_str());
        }
        const auto type = ogr_geometry_type(WkbType::of(type_).flat != 0 ? type_ : type_ + wkbPoint);
        layer_ = dataset_->CreateLayer(plan.schema.layer.c_str(), &crs, type, options.List());
        trap.check_write(shown_path_, layer_ != nullptr);
        for (std::size_t i = 0; i < plan.schema.fields.size(); ++i) {
            OGRFieldDefn field(plan.schema.fields[i].name.c_str(), OFTReal);
            define(field, plan.schema.fields[i].type, plan.sizes[i]);
            if (const FieldNote* note = plan.schema.notes.field(field.GetNameRef()); note != nullptr && !shapefile_) {
                trap.check_write(shown_path_, describe(field, *note));
            }
            trap.check_write(shown_path_, layer_->CreateField(&field) == OGRERR_NONE);
        }
        feature_.reset(OGRFeature::CreateFeature(layer_->GetLayerDefn()));
    }

    ~EsriWriter() override {
        const ErrorTrap quiet;
        feature_.reset();
        dataset_.reset();
    }
    EsriWriter(const EsriWriter&) = delete;
    EsriWriter& operator=(const EsriWriter&) = delete;

    void add(std::string_view wkb, std::string_view cells) override {
        const ErrorTrap trap;
        OwnedGeometry geometry = ogr_from_wkb(wkb, type_);
        feature_->SetGeometryDirectly(geometry && is_storable(*geometry) ? geometry.release() : nullptr);
        feature_->SetFID(OGRNullFID);
        set_ogr_fields(*feature_, cells, shapefile_ ? longest_shapefile_text : std::string::npos);
        errno = 0;
        const bool written = layer_->CreateFeature(feature_.get()) == OGRERR_NONE;
        check_room(errno);
        if (trap.reason().find("2GB") != std::string::npos) {
            throw RunError("{} would pass the 2 GB that a shapefile can hold. Write a GeoPackage.", shown_path_);
        }
        trap.check_write(shown_path_, written);
        ++rows_;
    }

    void finish() override {
        const ErrorTrap trap;
        feature_.reset();
        errno = 0;
        dataset_.reset();
        check_room(errno);
        check_room(error_on_growing(std::filesystem::path(path_).parent_path()));
        dataset_.reset(GDALDataset::Open(path_.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY));
        OGRLayer* layer = dataset_ ? dataset_->GetLayer(0) : nullptr;
        trap.check_write(shown_path_,
                         layer != nullptr && layer->GetSpatialRef() != nullptr && layer->GetFeatureCount() == rows_ &&
                             (rows_ == 0 || OGRFeatureUniquePtr(layer->GetFeature(rows_ - (shapefile_ ? 1 : 0)))));
    }

private:
    void check_room(int error) const {
        if (error == ENOSPC || error == EDQUOT || error == EFBIG || error == EIO) {
            fail_to_write(shown_path_, error);
        }
    }

    void define(OGRFieldDefn& field, FieldType type, const ColumnSize& size) const {
        const auto bytes = static_cast<int>(std::max<std::size_t>(1, size.bytes));
        // A geodatabase has no long integers, and a double holds only fifteen digits.
        const bool wide = size.magnitude > std::numeric_limits<std::int32_t>::max();
        if (type == FieldType::text || (type == FieldType::integer && size.magnitude >= (shapefile_ ? 1e17 : 1e15))) {
            field.SetType(OFTString);
            field.SetWidth(shapefile_ ? std::min<int>(bytes, longest_shapefile_text) : std::max(bytes, 255));
        } else if (type == FieldType::integer && (shapefile_ || !wide)) {
            field.SetType(wide ? OFTInteger64 : OFTInteger);
            field.SetWidth(shapefile_ ? std::max(bytes, 9) : 0);
        } else if (shapefile_) {
            constexpr int decimals = 15;
            const int digits = static_cast<int>(std::log10(std::clamp(size.magnitude, 1.0, 1e200))) + 2;
            field.SetWidth(1 + digits + 1 + decimals);
            field.SetPrecision(decimals);
        }
    }

    /// Gives a geodatabase's field its alias and its domain. Its description is in the layer's metadata.
    [[nodiscard]] bool describe(OGRFieldDefn& field, const FieldNote& note) const {
        field.SetAlternativeName(note.alias.c_str());
        if (note.values.empty()) {
            return true;
        }
        std::vector<OGRCodedValue> values; // the domain frees their texts
        values.reserve(note.values.size());
        for (const auto& [code, label] : note.values) {
            values.push_back({CPLStrdup(code.c_str()), CPLStrdup(label.c_str())});
        }
        const std::string name = own_domain_prefix + note.field;
        field.SetDomainName(name);
        std::string reason;
        return dataset_->AddFieldDomain(
            std::make_unique<OGRCodedFieldDomain>(name, note.description, field.GetType(), OFSTNone, std::move(values)),
            reason);
    }

    /// A geodatabase keeps coordinates on a bounded grid. A site far off it has failed, and keeps its row without one.
    [[nodiscard]] bool is_storable(const OGRGeometry& geometry) const {
        OGREnvelope box;
        geometry.getEnvelope(&box);
        const OGRSpatialReference* crs = layer_->GetSpatialRef();
        const double limit = shapefile_ ? 1e300 : (crs != nullptr && crs->IsGeographic() != 0 ? 400 : 2e9);
        return box.MinX > -limit && box.MinY > -limit && box.MaxX < limit && box.MaxY < limit;
    }

    std::string path_;
    std::string shown_path_;
    bool shapefile_;
    std::uint32_t type_;
    GDALDatasetUniquePtr dataset_;
    OGRLayer* layer_ = nullptr;
    OGRFeatureUniquePtr feature_;
    GIntBig rows_ = 0;
};

} // namespace

std::unique_ptr<TableWriter> shapefile_writer(const TablePlan& plan) {
    return std::make_unique<EsriWriter>(plan, EsriWriter::Kind::shapefile);
}

std::unique_ptr<TableWriter> file_geodatabase_writer(const TablePlan& plan) {
    return std::make_unique<EsriWriter>(plan, EsriWriter::Kind::geodatabase);
}

} // namespace sitehazard
