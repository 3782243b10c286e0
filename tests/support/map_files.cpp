#include "support/map_files.hpp"

#include <fmt/core.h>
#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <filesystem>
#include <stdexcept>

namespace sitehazard::testing {
namespace {

void require(bool succeeded, const std::string& what) {
    if (!succeeded) {
        throw std::runtime_error(what + ": " + CPLGetLastErrorMsg());
    }
}

void start() {
    static const bool started = (GDALAllRegister(), true);
    require(started, "GDAL");
}

GDALDriver& driver_named(const std::string& name) {
    start();
    return *GetGDALDriverManager()->GetDriverByName(name.c_str());
}

OGRSpatialReference crs_named(const std::string& name) {
    OGRSpatialReference crs;
    require(crs.SetFromUserInput(name.c_str()) == OGRERR_NONE, name);
    crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return crs;
}

struct RingCollector : OGRDefaultConstGeometryVisitor {
    using OGRDefaultConstGeometryVisitor::visit;

    Rings rings;

    void visit(const OGRLinearRing* ring) override {
        for (const OGRPoint& point : *ring) {
            rings.push_back({point.getX(), point.getY()});
        }
        rings.push_back(no_point);
    }
};

} // namespace

void write_raster(const std::string& path, const RasterSpec& spec, const std::function<double(Point)>& value) {
    const auto width = static_cast<int>(std::lround((spec.box.max.x - spec.box.min.x) / spec.cell));
    const auto height = static_cast<int>(std::lround((spec.box.max.y - spec.box.min.y) / spec.cell));
    CPLStringList options;
    for (const std::string& option : spec.options) {
        options.AddString(option.c_str());
    }
    const GDALDatasetUniquePtr file(
        driver_named(spec.driver)
            .Create(path.c_str(), width, height, 1, GDALGetDataTypeByName(spec.type.c_str()), options.List()));
    require(file != nullptr, path);
    std::array<double, 6> transform{spec.box.min.x, spec.cell, 0, spec.box.max.y, 0, -spec.cell};
    file->SetGeoTransform(transform.data());
    if (spec.epsg != 0) {
        const OGRSpatialReference crs = crs_named(fmt::format("EPSG:{}", spec.epsg));
        file->SetSpatialRef(&crs);
    }
    GDALRasterBand& band = *file->GetRasterBand(1);
    if (spec.declare_nodata) {
        band.SetNoDataValue(spec.nodata);
    }
    std::vector<double> line(width);
    for (int row = 0; row < height; ++row) {
        for (int col = 0; col < width; ++col) {
            const double cell =
                value({spec.box.min.x + (col + 0.5) * spec.cell, spec.box.max.y - (row + 0.5) * spec.cell});
            line[col] = known(cell) ? cell : spec.nodata;
        }
        require(band.RasterIO(GF_Write, 0, row, width, 1, line.data(), width, 1, GDT_Float64, 0, 0) == CE_None, path);
    }
}

std::vector<double> sample_raster(const std::string& path, const std::vector<Point>& points) {
    start();
    const GDALDatasetUniquePtr file(GDALDataset::Open(path.c_str(), GDAL_OF_RASTER));
    std::array<double, 6> t{};
    require(file != nullptr && file->GetGeoTransform(t.data()) == CE_None, path);
    GDALRasterBand& band = *file->GetRasterBand(1);
    std::vector<double> values;
    for (const Point point : points) {
        double value = 0;
        require(band.RasterIO(GF_Read, static_cast<int>((point.x - t[0]) / t[1]),
                              static_cast<int>((point.y - t[3]) / t[5]), 1, 1, &value, 1, 1, GDT_Float64, 0,
                              0) == CE_None,
                path);
        values.push_back(value * band.GetScale());
    }
    return values;
}

struct FeatureFile::Impl {
    GDALDatasetUniquePtr file;
    OGRLayer* layer = nullptr;
    bool in_transaction = false;
};

FeatureFile::FeatureFile(const std::string& path, int epsg, const std::vector<std::string>& fields)
    : impl_(std::make_unique<Impl>()) {
    static const std::map<std::string, std::string> drivers{
        {".gpkg", "GPKG"}, {".shp", "ESRI Shapefile"}, {".geojson", "GeoJSON"}, {".fgb", "FlatGeobuf"}};
    std::filesystem::remove(path);
    impl_->file.reset(driver_named(drivers.at(std::filesystem::path(path).extension()))
                          .Create(path.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
    require(impl_->file != nullptr, path);
    OGRSpatialReference crs = crs_named(fmt::format("EPSG:{}", epsg != 0 ? epsg : 4326));
    impl_->layer = impl_->file->CreateLayer("layer", epsg != 0 ? &crs : nullptr);
    for (const std::string& name : fields) {
        const bool is_text = name.starts_with('$');
        OGRFieldDefn field(name.substr(is_text ? 1 : 0).c_str(), is_text ? OFTString : OFTReal);
        require(impl_->layer->CreateField(&field) == OGRERR_NONE, name);
    }
    impl_->in_transaction = path.ends_with(".gpkg") && impl_->file->StartTransaction() == OGRERR_NONE;
}

FeatureFile::~FeatureFile() {
    if (impl_->in_transaction) {
        impl_->file->CommitTransaction();
    }
}

FeatureFile& FeatureFile::add(const std::string& wkt, const std::vector<Value>& values) {
    OGRFeature feature(impl_->layer->GetLayerDefn());
    if (!wkt.empty()) {
        OGRGeometry* geometry = nullptr;
        require(OGRGeometryFactory::createFromWkt(wkt.c_str(), nullptr, &geometry) == OGRERR_NONE, wkt);
        feature.SetGeometryDirectly(geometry);
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (const auto* number = std::get_if<double>(&values[i])) {
            feature.SetField(static_cast<int>(i), *number);
        } else if (const auto* text = std::get_if<std::string>(&values[i])) {
            feature.SetField(static_cast<int>(i), text->c_str());
        }
    }
    require(impl_->layer->CreateFeature(&feature) == OGRERR_NONE, wkt);
    return *this;
}

std::string point_wkt(Point point) {
    return fmt::format("POINT ({} {})", point.x, point.y);
}

std::string polygon_wkt(const std::vector<Point>& corners) {
    std::string wkt = "POLYGON ((";
    for (const Point corner : corners) {
        wkt += fmt::format("{} {},", corner.x, corner.y);
    }
    return wkt + fmt::format("{} {}))", corners.front().x, corners.front().y);
}

std::string box_wkt(Point centre, double width, double height) {
    const Point half{width / 2, height / 2};
    return polygon_wkt(
        {centre - half, centre + Point{half.x, -half.y}, centre + half, centre + Point{-half.x, half.y}});
}

double Row::operator[](const std::string& column) const {
    const Value& value = values.at(column);
    if (const auto* words = std::get_if<std::string>(&value)) {
        return words->empty() ? no_value : std::stod(*words);
    }
    return std::holds_alternative<double>(value) ? std::get<double>(value) : no_value;
}

std::string Row::text(const std::string& column) const {
    const Value& value = values.at(column);
    return std::holds_alternative<std::monostate>(value) ? "" : std::get<std::string>(value);
}

bool Row::flagged(const std::string& code) const {
    return (";" + text("flags") + ";").find(";" + code + ";") != std::string::npos;
}

Table read_table(const std::string& path, const std::vector<std::string>& only) {
    start();
    const GDALDatasetUniquePtr file(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
    require(file != nullptr, path);
    OGRLayer& layer = *file->GetLayer(0);
    Table table;
    if (const OGRSpatialReference* crs = layer.GetSpatialRef();
        crs != nullptr && crs->GetAuthorityCode(nullptr) != nullptr) {
        table.crs = crs->GetAuthorityCode(nullptr);
    }
    for (CSLConstList item = file->GetMetadata(); item != nullptr && *item != nullptr; ++item) {
        const std::string pair = *item;
        table.metadata[pair.substr(0, pair.find('='))] = pair.substr(pair.find('=') + 1);
    }
    std::vector<int> wanted;
    std::vector<const char*> ignored{"OGR_GEOMETRY"};
    for (int i = 0; i < layer.GetLayerDefn()->GetFieldCount(); ++i) {
        const char* name = layer.GetLayerDefn()->GetFieldDefn(i)->GetNameRef();
        table.columns.emplace_back(name);
        if (only.empty() || std::ranges::count(only, table.columns.back()) > 0) {
            wanted.push_back(i);
        } else {
            ignored.push_back(name);
        }
    }
    ignored.push_back(nullptr);
    require(only.empty() || layer.SetIgnoredFields(ignored.data()) == OGRERR_NONE, path);
    for (const auto& feature : layer) {
        Row& row = table.rows.emplace_back();
        row.fid = static_cast<long>(feature->GetFID());
        if (const OGRGeometry* geometry = feature->GetGeometryRef()) {
            row.wkt = geometry->exportToWkt();
            RingCollector collector;
            geometry->accept(&collector);
            row.rings = std::move(collector.rings);
        }
        for (const int i : wanted) {
            Value& value = row.values[table.columns[i]];
            if (feature->IsFieldSetAndNotNull(i)) {
                const bool is_text = feature->GetFieldDefnRef(i)->GetType() == OFTString;
                value = is_text ? Value(feature->GetFieldAsString(i)) : Value(feature->GetFieldAsDouble(i));
            }
        }
    }
    return table;
}

struct Reprojection::Impl {
    std::unique_ptr<OGRCoordinateTransformation> transformation;
};

Reprojection::Reprojection(const std::string& from, const std::string& to) : impl_(std::make_unique<Impl>()) {
    const OGRSpatialReference source = crs_named(from);
    const OGRSpatialReference target = crs_named(to);
    impl_->transformation.reset(OGRCreateCoordinateTransformation(&source, &target));
    require(impl_->transformation != nullptr, from + " to " + to);
}

Reprojection::~Reprojection() = default;

Point Reprojection::operator()(Point point) const {
    require(impl_->transformation->Transform(1, &point.x, &point.y) != 0, "reprojection");
    return point;
}

} // namespace sitehazard::testing
