#include "gis/vector/polygon_layer.hpp"

#include "base/error.hpp"
#include "base/memory_budget.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/box_index.hpp"
#include "gis/geometry/geos_support.hpp"
#include "gis/geometry/large_polygon.hpp"
#include "gis/geometry/shape.hpp"

#include <gdal_alg.h>
#include <ogr_geometry.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for_each.h>

#include <unordered_map>

namespace sitehazard {
namespace {

constexpr double border = 0.05; // m: what rounding and a change of CRS can add to a shared border

struct Polygon {
    std::string wkb;
    double value = 0;
    Box box;
    double area = 0;
    std::unique_ptr<const LargePolygon> large; ///< in place of `wkb`
};

/// Repairs a polygon and finds its box, which stays empty if it has no area.
void tidy(Polygon& polygon) {
    if (std::string enclosed = enclosed_by_lines(polygon.wkb); !enclosed.empty()) {
        polygon.wkb = std::move(enclosed);
    }
    Geometry geometry = from_wkb(polygon.wkb);
    if (Geometry mended = geometry ? repaired(geometry.get()) : nullptr) {
        geometry = std::move(mended);
        polygon.wkb = to_wkb(geometry.get());
    }
    if (!geometry || GEOSGeom_getDimensions_r(geos(), geometry.get()) != 2) {
        return;
    }
    polygon.box = box_of(geometry.get());
    GEOSArea_r(geos(), geometry.get(), &polygon.area);
    if (constexpr std::size_t most_whole = 4096; polygon.wkb.size() > most_whole) {
        polygon.large = std::make_unique<LargePolygon>(geometry.get());
        std::string().swap(polygon.wkb);
    }
}

auto keep_first_in(double& kept) {
    return [&kept](double value) {
        kept = value;
        return false;
    };
}

auto keep_all_in(std::vector<double>& kept) {
    return [&kept](double value) {
        kept.push_back(value);
        return true;
    };
}

struct PreparedPolygon {
    Geometry geometry;
    PreparedGeometry prepared;

    explicit PreparedPolygon(Geometry given)
        : geometry(std::move(given)), prepared(GEOSPrepare_r(geos(), geometry.get())) {}

    [[nodiscard]] bool meets(const Geometry& other) const {
        return GEOSPreparedIntersects_r(geos(), prepared.get(), other.get()) == 1;
    }
    /// Its part in a box, valid. Null if GEOS cannot find that.
    [[nodiscard]] Geometry clipped(const Box& box) const {
        Geometry part(GEOSClipByRect_r(geos(), geometry.get(), box.min.x, box.min.y, box.max.x, box.max.y));
        Geometry mended = part ? repaired(part.get()) : nullptr;
        return mended ? std::move(mended) : std::move(part);
    }
};

/// The polygons that one thread has prepared. GEOS builds their indexes lazily and without a lock.
class PreparedCache {
public:
    /// It answers for the polygon within a box.
    std::shared_ptr<const PreparedPolygon> get(const Polygon& polygon, const Box& box) {
        if (polygon.large) {
            return std::make_shared<PreparedPolygon>(polygon.large->near(box));
        }
        if (!entries_.contains(&polygon)) {
            if (bytes_ > memory_for(MemoryUse::thread_cache)) {
                entries_.clear();
                bytes_ = 0;
            }
            entries_[&polygon] = std::make_shared<PreparedPolygon>(from_wkb(polygon.wkb));
            constexpr std::size_t with_indexes = 4; // times its well-known binary
            bytes_ += with_indexes * polygon.wkb.size();
        }
        return entries_[&polygon];
    }

private:
    std::unordered_map<const Polygon*, std::shared_ptr<const PreparedPolygon>> entries_;
    std::size_t bytes_ = 0;
};

/// What is left of some ground, which lies in a box, outside some polygons. Null if one of them covers it.
Geometry cut_out(Geometry ground, const std::vector<const Polygon*>& polygons, const Box& box, PreparedCache& cache) {
    std::vector<std::shared_ptr<const PreparedPolygon>> near;
    for (const Polygon* polygon : polygons) {
        near.push_back(cache.get(*polygon, box));
        if (GEOSPreparedCovers_r(geos(), near.back()->prepared.get(), ground.get()) == 1) {
            return nullptr;
        }
    }
    for (const auto& polygon : near) {
        const Geometry part = polygon->meets(ground) ? polygon->clipped(box) : nullptr;
        if (Geometry less{part ? GEOSDifference_r(geos(), ground.get(), part.get()) : nullptr}) {
            ground = std::move(less);
        }
    }
    return ground;
}

/// Well-known binary that covers the same cells as a large polygon does, in a box of whole rows. GDAL visits every edge
/// of a shape for each of its rows, so a busy box is cut into strips, between rows.
std::vector<std::string> strips_of(const LargePolygon& polygon, const Box& box, int rows) {
    constexpr int busy = 1000; // corners
    constexpr int rows_in_strip = 12;
    Geometry near = polygon.near(box);
    const int step = GEOSGetNumCoordinates_r(geos(), near.get()) > busy ? rows_in_strip : rows;
    const auto line = [&](int row) { return std::lerp(box.min.y, box.max.y, 1.0 * std::min(row, rows) / rows); };
    std::vector<std::string> strips;
    for (int row = 0; row < rows; row += step) {
        const Box strip{{box.min.x, line(row)}, {box.max.x, line(row + step)}};
        if (step < rows) {
            near = polygon.near(strip);
        }
        const Geometry part(GEOSClipByRect_r(geos(), near.get(), strip.min.x, strip.min.y, strip.max.x, strip.max.y));
        if (!part) { // unclipped, it is only slower
            return {to_wkb(polygon.near(box).get())};
        }
        strips.push_back(to_wkb(part.get()));
    }
    return strips;
}

} // namespace

struct PolygonLayer::Impl {
    std::string path;
    std::vector<Polygon> polygons; // by rising value
    BoxIndex index;
    tbb::enumerable_thread_specific<PreparedCache> prepared;

    /// The polygons whose boxes meet a box, the greatest value first.
    [[nodiscard]] std::vector<const Polygon*> near(const Box& box) const {
        std::vector<const Polygon*> found;
        for (const std::size_t place : index.meeting(box)) {
            found.push_back(&polygons[place]);
        }
        std::reverse(found.begin(), found.end());
        return found;
    }
};

PolygonLayer::PolygonLayer(FeatureReader& reader, const Box& area,
                           const std::function<double(const Feature&)>& value_of)
    : impl_(std::make_unique<Impl>()) {
    impl_->path = reader.path();
    crs_.projection = reader.projection();
    std::vector<Polygon>& polygons = impl_->polygons;
    reader.limit_to(area);
    for_each_feature(reader, [&](const Feature& feature) {
        if (const double value = value_of(feature); known(value)) {
            polygons.push_back({std::string(feature.wkb), value});
        }
    });
    tbb::parallel_for_each(polygons, tidy);
    if (std::erase_if(polygons, [](const Polygon& polygon) { return polygon.box.empty(); }) > 0 && polygons.empty()) {
        throw JobError("{} has no polygons. This layer needs polygons.", reader.path());
    }
    std::stable_sort(polygons.begin(), polygons.end(),
                     [](const Polygon& a, const Polygon& b) { return a.value < b.value; });

    const double cells_per_unit = crs_.projection->is_geographic() ? 12000 : crs_.projection->metres_per_unit() / 10;
    to_cell_ = {{}, {cells_per_unit, 0}, {0, -cells_per_unit}};
    if (polygons.empty()) {
        return;
    }
    std::vector<Box> boxes(polygons.size());
    std::transform(polygons.begin(), polygons.end(), boxes.begin(), [](const Polygon& polygon) { return polygon.box; });
    impl_->index = BoxIndex(std::move(boxes));
    const Box& whole = impl_->index.whole();
    crs_.middle_x = whole.centre().x;
    extent_ = window_round(bounds(std::array{to_cell_(whole.min), to_cell_(whole.max)}));
}

PolygonLayer::~PolygonLayer() = default;

template <typename Take>
void PolygonLayer::visit_at(Point position, double within, Take take) const {
    const Point at = crs_.from_lonlat(position);
    const double radius = within / crs_.projection->metres_per_unit();
    const std::vector<const Polygon*> near = impl_->near(Box{at, at}.grown({radius, radius}));
    const Geometry point(near.empty() ? nullptr : GEOSGeom_createPointFromXY_r(geos(), at.x, at.y));
    for (const Polygon* polygon : near) {
        const auto own = impl_->prepared.local().get(*polygon, {at, at});
        const auto is_beside = [&] {
            return polygon->large ? polygon->large->rings().has_edge_within(at, radius)
                                  : GEOSPreparedDistanceWithin_r(geos(), own->prepared.get(), point.get(), radius) == 1;
        };
        if ((own->meets(point) || (within > 0 && is_beside())) && !take(polygon->value)) {
            return;
        }
    }
}

template <typename Take>
void PolygonLayer::visit_under(const Rings& parcel, Take take) const {
    const Rings rings = crs_.from_lonlat(parcel);
    const Box box = bounds(rings);
    const std::vector<const Polygon*> near = impl_->near(box);
    if (near.empty()) {
        return;
    }
    const Geometry outline = area_within(rings);
    Geometry inside;
    for (const Polygon* polygon : near) {
        if (!outline) {
            break;
        }
        const auto own = impl_->prepared.local().get(*polygon, box);
        if (!own->meets(outline)) {
            continue;
        }
        if (!inside) {
            inside.reset(GEOSBuffer_r(geos(), outline.get(), -border / crs_.projection->metres_per_unit(), 1));
        }
        if ((!inside || own->meets(inside)) && !take(polygon->value)) {
            return;
        }
    }
}

double PolygonLayer::value_at(Point position, double within) const {
    double greatest = no_value;
    visit_at(position, within, keep_first_in(greatest));
    return greatest;
}

std::vector<double> PolygonLayer::values_at(Point position) const {
    std::vector<double> values;
    visit_at(position, 0, keep_all_in(values));
    return values;
}

std::vector<double> PolygonLayer::values_under(const Rings& parcel) const {
    std::vector<double> values;
    visit_under(parcel, keep_all_in(values));
    return values;
}

Rings PolygonLayer::uncovered(const Rings& parcel) const {
    const Rings rings = crs_.from_lonlat(parcel);
    const double margin = border / crs_.projection->metres_per_unit();
    const Box box = bounds(rings).grown({2 * margin, 2 * margin});
    const std::vector<const Polygon*> near = impl_->near(box);
    Geometry left = near.empty() ? nullptr : area_within(rings);
    if (!left) {
        return parcel;
    }
    left = cut_out(std::move(left), near, box, impl_->prepared.local());
    if (!left) {
        return {};
    }
    const Geometry inside(GEOSBuffer_r(geos(), left.get(), -margin, 1));
    Rings gaps = rings_of(inside ? inside.get() : left.get());
    crs_.projection->to_lonlat(gaps);
    return gaps;
}

double PolygonLayer::take_from(Rings& ground) const {
    const Rings rings = crs_.from_lonlat(ground);
    const double margin = border / crs_.projection->metres_per_unit();
    const Box box = bounds(rings).grown({2 * margin, 2 * margin});
    const std::vector<const Polygon*> near = impl_->near(box);
    Geometry left = near.empty() ? nullptr : area_within(rings);
    double before = 0;
    if (!left || GEOSArea_r(geos(), left.get(), &before) == 0 || before <= 0) {
        return 1;
    }
    left = cut_out(std::move(left), near, box, impl_->prepared.local());
    double after = 0;
    ground = left && GEOSArea_r(geos(), left.get(), &after) == 1 ? rings_of(left.get()) : Rings{};
    crs_.projection->to_lonlat(ground);
    return after / before;
}

std::vector<PolygonLayer::Share> PolygonLayer::shares_under(const Rings& parcel) const {
    const Rings rings = crs_.from_lonlat(parcel);
    const double margin = border / crs_.projection->metres_per_unit();
    const Box box = bounds(rings).grown({2 * margin, 2 * margin});
    const Geometry outline = area_within(rings);
    std::vector<Share> shares;
    double whole = 0;
    if (!outline || GEOSArea_r(geos(), outline.get(), &whole) == 0) {
        return shares;
    }
    for (const Polygon* polygon : impl_->near(box)) {
        const auto own = impl_->prepared.local().get(*polygon, box);
        const Geometry part = own->meets(outline) ? own->clipped(box) : nullptr;
        const Geometry shared(part ? GEOSIntersection_r(geos(), outline.get(), part.get()) : nullptr);
        if (double area = 0; shared && GEOSArea_r(geos(), shared.get(), &area) == 1 && area > 0) {
            shares.push_back({polygon->value, area / whole, area / polygon->area});
        }
    }
    return shares;
}

Grid<float> PolygonLayer::read(const Window& window) const {
    Grid<float> grid(window, no_cell);
    const Affine to_crs = to_cell_.inverse();
    const Point corner{static_cast<double>(window.col), static_cast<double>(window.row)};
    const Box box = bounds(
        std::array{to_crs(corner - Point{1, 1}), to_crs(corner + Point{window.width + 1.0, window.height + 1.0})});

    const ErrorTrap trap;
    std::vector<std::unique_ptr<OGRGeometry>> geometries;
    std::vector<OGRGeometryH> handles;
    std::vector<double> values;
    std::vector<const Polygon*> near = impl_->near(box);
    std::reverse(near.begin(), near.end()); // the last to be drawn wins
    const auto draw = [&](std::string_view wkb, double value) {
        OGRGeometry* geometry = nullptr;
        trap.check_read(impl_->path,
                        OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &geometry, wkb.size()) == OGRERR_NONE);
        geometries.emplace_back(
            OGRGeometryFactory::removeLowerDimensionSubGeoms(std::unique_ptr<OGRGeometry>(geometry).get()));
        handles.push_back(OGRGeometry::ToHandle(geometries.back().get()));
        values.push_back(value);
    };
    for (const Polygon* polygon : near) {
        if (!polygon->large) {
            draw(polygon->wkb, polygon->value);
            continue;
        }
        for (const std::string& strip : strips_of(*polygon->large, box, window.height + 2)) {
            draw(strip, polygon->value);
        }
    }
    if (handles.empty()) {
        return grid;
    }
    GDALDriver* memory = GetGDALDriverManager()->GetDriverByName("MEM");
    const GDALDatasetUniquePtr canvas(memory->Create("", window.width, window.height, 1, GDT_Float32, nullptr));
    set_geotransform(canvas.get(), {to_crs(corner), {to_crs.x_axis.x, 0}, {0, to_crs.y_axis.y}});
    GDALRasterBand& band = *canvas->GetRasterBand(1);
    int band_number = 1;
    trap.check_read(impl_->path,
                    band.Fill(no_value) == CE_None &&
                        GDALRasterizeGeometries(canvas.get(), 1, &band_number, static_cast<int>(handles.size()),
                                                handles.data(), nullptr, nullptr, values.data(), nullptr, nullptr,
                                                nullptr) == CE_None &&
                        band.RasterIO(GF_Read, 0, 0, window.width, window.height, grid.cells.data(), window.width,
                                      window.height, GDT_Float32, 0, 0) == CE_None);
    return grid;
}

} // namespace sitehazard
