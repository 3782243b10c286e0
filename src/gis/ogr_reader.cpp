#include "gis/ogr_reader.hpp"

#include "gis/gdal_support.hpp"
#include "gis/text_file.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

#include <ogrsf_frmts.h>

namespace sitehazard {
namespace {

OGRLayer& choose_layer(GDALDataset& dataset, const std::string& path, const LayerSource& source) {
    std::vector<std::string> names;
    std::vector<OGRLayer*> layers;
    for (OGRLayer* layer : dataset.GetLayers()) {
        if (std::string_view(layer->GetName()) != "layer_styles") {
            names.emplace_back(layer->GetName());
            layers.push_back(layer);
        }
    }
    if (!source.layer.empty()) {
        OGRLayer* layer = dataset.GetLayerByName(source.layer.c_str());
        if (layer == nullptr) {
            throw JobError("{}: {} has no layer {}. {}", source.at("layer"), path, quote(source.layer),
                           suggest(source.layer, names));
        }
        return *layer;
    }
    if (layers.empty()) {
        throw RunError("{} holds no layer of features. Check that it is the right file, and whole.", path);
    }
    if (layers.size() > 1) {
        throw JobError("{}: {} has several layers. Add layer to [{}], with one of: {}.", source.at("layer"), path,
                       source.key, join(names));
    }
    return *layers.front();
}

FieldType type_of(const OGRFieldDefn& field) {
    if (field.GetType() == OFTInteger || field.GetType() == OFTInteger64) {
        return FieldType::integer;
    }
    return field.GetType() == OFTReal ? FieldType::real : FieldType::text;
}

class OgrReader final : public FeatureReader {
public:
    OgrReader(const std::string& path, const LayerSource& source, Notices& notices)
        : source_(source), notices_(&notices), dataset_(open_dataset(path, GDAL_OF_VECTOR)) {
        path_ = path;
        const ErrorTrap trap;
        layer_ = &choose_layer(*dataset_, path, source);
        OGRFeatureDefn& definition = *layer_->GetLayerDefn();
        own_fields_ = definition.GetFieldCount();
        for (int i = 0; i < own_fields_; ++i) {
            const OGRFieldDefn& field = *definition.GetFieldDefn(i);
            fields_.push_back({std::string(trim(field.GetNameRef())), type_of(field)});
        }
        // A table's key is a column to its users, though GDAL keeps it apart.
        if (const std::string key = layer_->GetFIDColumn(); !key.empty() && !find_field(key)) {
            fields_.push_back({key, FieldType::integer});
        }
        if (source.where.empty() && layer_->TestCapability(OLCFastFeatureCount) != 0) {
            declared_count_ = layer_->GetFeatureCount(FALSE);
        }
        trap.check_read(path);
        if (!source.where.empty()) {
            apply_filter();
        }
    }

    [[nodiscard]] bool has_geometry() const override { return layer_->GetGeomType() != wkbNone; }
    [[nodiscard]] std::string_view numbering() const override { return "feature"; }

    [[nodiscard]] ProjectionPtr projection() const override {
        const ErrorTrap quiet;
        return projection_of(layer_->GetSpatialRef(), source_, path_, *notices_);
    }

    void limit_to(const Box& area) override {
        // A projected box round a wide area cannot be trusted, and a layer's longitudes may run past 180.
        constexpr double widest = 10;
        if (area.empty() || area.max.x - area.min.x > widest || area.max.y - area.min.y > widest || area.min.x < 0) {
            return;
        }
        const ProjectionPtr own = projection();
        const Box box = own->from_lonlat(area);
        const ErrorTrap trap;
        OGREnvelope extent;
        if (box.empty() || (layer_->TestCapability(OLCFastGetExtent) != 0 &&
                            layer_->GetExtent(&extent, FALSE) == OGRERR_NONE && !check_extent(*own, extent, box))) {
            return;
        }
        layer_->SetSpatialFilterRect(box.min.x, box.min.y, box.max.x, box.max.y);
        declared_count_ = -1;
    }

    std::string read(std::size_t count) override {
        const ErrorTrap trap;
        std::string batch;
        for (std::size_t i = 0; i < count && batch.size() < batch_bytes && !ended_; ++i) {
            const OGRFeatureUniquePtr feature(layer_->GetNextFeature());
            trap.check_read(path_);
            ended_ = !feature;
            if (feature) {
                append(batch, *feature);
                ++count_;
            }
        }
        // A shapefile's count includes its deleted records.
        if (ended_ && count_ < declared_count_ && std::string_view(dataset_->GetDriverName()) != "ESRI Shapefile") {
            throw RunError("{} ends after {} of its {} features. It is cut off or damaged: copy or download it again.",
                           path_, count_, declared_count_);
        }
        return batch;
    }

private:
    /// Whether a filter would leave anything out.
    [[nodiscard]] bool check_extent(const Projection& own, const OGREnvelope& extent, const Box& box) const {
        const Box whole{{extent.MinX, extent.MinY}, {extent.MaxX, extent.MaxY}};
        if (own.is_geographic() && !is_finite(own.to_lonlat(whole.centre()))) {
            throw JobError("{}: the coordinates of {} do not fit {}. Give the CRS that they are in.", source_.at("crs"),
                           path_, own.name());
        }
        return !box.contains(whole.min) || !box.contains(whole.max);
    }

    void apply_filter() {
        const ErrorTrap trap;
        // Some drivers compile a filter only when the first feature is read.
        if (layer_->SetAttributeFilter(source_.where.c_str()) == OGRERR_NONE) {
            const OGRFeatureUniquePtr first(layer_->GetNextFeature());
            layer_->ResetReading();
            if (!trap.failed() || trap.reason().find("prepare") == std::string::npos) {
                trap.check_read(path_);
                return;
            }
        }
        const std::string reason = trap.reason();
        throw JobError("{}: {} is not a filter that {} can take ({}). Write SQL, such as \"intent <> 'Road'\".",
                       source_.at("where"), quote(source_.where), path_, reason.substr(reason.rfind("): ") + 1));
    }

    void append(std::string& batch, OGRFeature& feature) {
        export_wkb(feature.GetGeometryRef(), wkb_);
        put_head(batch, feature.GetFID(), {}, wkb_);
        for (const std::size_t field : selected_) {
            const auto i = static_cast<int>(field);
            if (i == own_fields_) {
                put_cell(batch, static_cast<std::int64_t>(feature.GetFID()));
            } else if (!feature.IsFieldSetAndNotNull(i)) {
                put_cell(batch, {});
            } else if (fields_[field].type == FieldType::integer) {
                put_cell(batch, static_cast<std::int64_t>(feature.GetFieldAsInteger64(i)));
            } else if (fields_[field].type == FieldType::real) {
                put_cell(batch, feature.GetFieldAsDouble(i));
            } else {
                const char* text = feature.GetFieldAsString(i);
                const std::string_view as_read = text;
                put_cell(batch, CPLIsUTF8(text, -1) != 0 ? as_read : (recoded_ = from_windows_1252(as_read)));
            }
        }
    }

    LayerSource source_;
    Notices* notices_;
    GDALDatasetUniquePtr dataset_;
    OGRLayer* layer_ = nullptr;
    int own_fields_ = 0;
    std::int64_t declared_count_ = -1;
    std::int64_t count_ = 0;
    bool ended_ = false;
    std::string wkb_;
    std::string recoded_;
};

} // namespace

void export_wkb(const OGRGeometry* geometry, std::string& wkb) {
    wkb.clear();
    if (geometry == nullptr || geometry->IsEmpty() != 0) {
        return;
    }
    const std::unique_ptr<OGRGeometry> straight(geometry->hasCurveGeometry() != 0 ? geometry->getLinearGeometry()
                                                                                  : nullptr);
    const OGRGeometry& plain = straight ? *straight : *geometry;
    wkb.resize(plain.WkbSize());
    plain.exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(wkb.data()), wkbVariantIso);
}

std::unique_ptr<FeatureReader> open_ogr_layer(const std::string& path, const LayerSource& source, Notices& notices) {
    return std::make_unique<OgrReader>(path, source, notices);
}

} // namespace sitehazard
