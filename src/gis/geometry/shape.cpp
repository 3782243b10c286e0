#include "gis/geometry/shape.hpp"

#include "base/cancellation.hpp"
#include "base/cell.hpp"
#include "base/limits.hpp"
#include "gis/geometry/geos_support.hpp"
#include "gis/geometry/plain_ring.hpp"

#include <array>
#include <bit>

namespace sitehazard {
namespace {

static_assert(std::endian::native == std::endian::little, "our well-known binary is little-endian");

constexpr std::uint32_t wkb_point = 1;
constexpr std::uint32_t wkb_line = 2;
constexpr std::uint32_t wkb_lines = 5;
constexpr std::uint32_t wkb_collection = 7;

bool is_point(std::string_view wkb) {
    return wkb_type(wkb) % 1000 == wkb_point;
}

Point point_in(std::string_view wkb) {
    return ByteReader(wkb.substr(1 + sizeof wkb_point)).get<Point>();
}

Point point_of(const Geometry& geometry) {
    Point point;
    const bool found = geometry && GEOSisEmpty_r(geos(), geometry.get()) == 0 &&
                       GEOSGeomGetX_r(geos(), geometry.get(), &point.x) == 1 &&
                       GEOSGeomGetY_r(geos(), geometry.get(), &point.y) == 1;
    return found ? point : no_point;
}

/// Whether a polygon may cross itself so often that repairing it would take minutes.
bool is_tangle(const GEOSGeometry* geometry) {
    if (GEOSGetNumCoordinates_r(geos(), geometry) < limits::tangle) {
        return false;
    }
    double outline = 0;
    GEOSLength_r(geos(), geometry, &outline);
    const Box box = box_of(geometry);
    return outline > limits::tangle * length(box.max - box.min) && GEOSisValid_r(geos(), geometry) != 1;
}

Shape shape_of(const GEOSGeometry* given) {
    if (is_tangle(given)) {
        return {};
    }
    const Geometry mended = repaired(given);
    const GEOSGeometry* geometry = mended ? mended.get() : given;
    Shape shape;
    shape.repaired = mended != nullptr;
    shape.rings = rings_of(geometry);
    GEOSArea_r(geos(), geometry, &shape.area);
    shape.centroid = point_of(Geometry(GEOSGetCentroid_r(geos(), geometry)));
    shape.centre = contains(shape.rings, shape.centroid) ? shape.centroid
                                                         : point_of(Geometry(GEOSPointOnSurface_r(geos(), geometry)));
    return shape;
}

/// Null unless the line ends where it starts, or so nearly that whoever drew it meant it to, and goes round something.
Geometry polygon_within(const GEOSGeometry* line) {
    constexpr double widest_opening = 0.005; // of its length
    Rings path;
    append_path(line, path);
    std::erase_if(path, [](Point point) { return !is_finite(point); });
    double whole = 0;
    GEOSLength_r(geos(), line, &whole);
    if (path.size() < 4 || !(length(path.back() - path.front()) <= widest_opening * whole)) {
        return nullptr;
    }
    path.back() = path.front();
    Geometry polygon = area_within(path);
    const Geometry hull(polygon ? GEOSConvexHull_r(geos(), polygon.get()) : nullptr);
    return hull && GEOSGeom_getDimensions_r(geos(), hull.get()) == 2 ? std::move(polygon) : nullptr;
}

struct MeasuredPolygon {
    Geometry geometry;
    double area = 0;

    explicit MeasuredPolygon(Geometry given) : geometry(std::move(given)) {
        if (geometry) {
            GEOSArea_r(geos(), geometry.get(), &area);
        }
    }

    static MeasuredPolygon read(std::string_view wkb) {
        Geometry given = from_wkb(wkb);
        Geometry mended = given ? repaired(given.get()) : nullptr;
        return MeasuredPolygon(mended ? std::move(mended) : std::move(given));
    }
};

} // namespace

Shape read_shape(std::string_view wkb) {
    if (is_point(wkb)) {
        return {point_in(wkb), point_in(wkb)};
    }
    if (std::optional<Shape> plain = plain_shape(wkb)) {
        return std::move(*plain);
    }
    const Geometry geometry = from_wkb(wkb);
    return geometry ? shape_of(geometry.get()) : Shape{};
}

std::vector<Shape> read_parts(std::string_view wkb) {
    std::vector<Shape> parts;
    if (std::optional<Shape> plain = plain_shape(wkb)) {
        parts.push_back(std::move(*plain));
        return parts;
    }
    const Geometry given = from_wkb(wkb);
    if (!given || is_tangle(given.get())) {
        return parts;
    }
    // Parts that overlap or share an edge, as the faces of a building in three dimensions do, are one part.
    const Geometry merged = GEOSGetNumGeometries_r(geos(), given.get()) > 1 ? repaired(given.get()) : nullptr;
    for (const GEOSGeometry* part : parts_of(merged ? merged.get() : given.get())) {
        parts.push_back(shape_of(part));
        parts.back().repaired |= merged != nullptr && parts.size() == 1;
    }
    return parts;
}

Shape union_of(const std::vector<Rings>& polygons) {
    Geometry whole;
    for (const Rings& rings : polygons) {
        Geometry part = area_within(rings);
        whole = whole && part ? Geometry(GEOSUnion_r(geos(), whole.get(), part.get())) : std::move(part);
        if (!whole) {
            break;
        }
    }
    return whole ? shape_of(whole.get()) : Shape{};
}

std::string enclosed_by_lines(std::string_view wkb) {
    const std::uint32_t type = wkb_type(wkb) % 1000;
    const Geometry given = type == wkb_line || type == wkb_lines || type == wkb_collection ? from_wkb(wkb) : nullptr;
    if (!given || GEOSGeom_getDimensions_r(geos(), given.get()) != 1) {
        return {};
    }
    const Geometry merged(type == wkb_line ? nullptr : GEOSLineMerge_r(geos(), given.get()));
    std::vector<Geometry> rings;
    for (const GEOSGeometry* line : parts_of(merged ? merged.get() : given.get())) {
        if (Geometry ring = polygon_within(line)) {
            rings.push_back(std::move(ring));
        }
    }
    if (rings.size() <= 1) {
        return rings.empty() ? "" : to_wkb(rings.front().get());
    }
    return to_wkb(collection_of(std::move(rings), GEOS_MULTIPOLYGON).get());
}

Rings read_lines(std::string_view wkb) {
    Rings lines;
    if (const Geometry geometry = from_wkb(wkb)) {
        for (const GEOSGeometry* part : parts_of(geometry.get())) {
            if (GEOSGeomTypeId_r(geos(), part) != GEOS_POLYGON) {
                append_path(part, lines);
            }
        }
    }
    return lines;
}

Box wkb_box(std::string_view wkb) {
    if (is_point(wkb)) {
        return bounds(std::array{point_in(wkb)});
    }
    if (const Rings ring = only_ring(wkb); !ring.empty()) {
        return bounds(ring);
    }
    const Geometry geometry = from_wkb(wkb);
    return geometry ? box_of(geometry.get()) : Box{};
}

std::uint32_t wkb_type(std::string_view wkb) {
    return wkb.size() > sizeof(std::uint32_t) ? ByteReader(wkb.substr(1)).get<std::uint32_t>() : 0;
}

std::string point_wkb(Point point) {
    std::string wkb(1, '\1');
    put(wkb, wkb_point);
    put(wkb, point);
    return wkb;
}

std::string polygon_wkb(const Rings& rings) {
    const Geometry area = area_within(rings);
    return area ? to_wkb(area.get()) : "";
}

Rings outside_boxes(const Rings& rings, const std::vector<Box>& boxes) {
    std::vector<Geometry> parts;
    parts.reserve(boxes.size());
    for (const Box& box : boxes) {
        parts.emplace_back(GEOSGeom_createRectangle_r(geos(), box.min.x, box.min.y, box.max.x, box.max.y));
    }
    const Geometry all(GEOSUnaryUnion_r(geos(), collection_of(std::move(parts)).get()));
    const Geometry area = area_within(rings);
    const Geometry left(area && all ? GEOSDifference_r(geos(), area.get(), all.get()) : nullptr);
    return left ? rings_of(left.get()) : rings;
}

std::vector<Overlap> overlaps_between(const std::vector<std::string>& first, const std::vector<std::string>& second) {
    std::vector<MeasuredPolygon> indexed;
    indexed.reserve(first.size());
    const std::unique_ptr<GEOSSTRtree, void (*)(GEOSSTRtree*)> tree(
        GEOSSTRtree_create_r(geos(), 10), [](GEOSSTRtree* own) { GEOSSTRtree_destroy_r(geos(), own); });
    for (const std::string& wkb : first) {
        if (MeasuredPolygon& polygon = indexed.emplace_back(MeasuredPolygon::read(wkb)); polygon.area > 0) {
            GEOSSTRtree_insert_r(geos(), tree.get(), polygon.geometry.get(), &polygon);
        }
    }
    using Near = std::vector<const MeasuredPolygon*>;
    std::vector<Overlap> overlaps;
    for (std::size_t i = 0; i < second.size(); ++i) {
        stop_if_interrupted();
        const MeasuredPolygon own = MeasuredPolygon::read(second[i]);
        Near near;
        if (own.area > 0) {
            GEOSSTRtree_query_r(
                geos(), tree.get(), own.geometry.get(),
                [](void* item, void* list) {
                    static_cast<Near*>(list)->push_back(static_cast<MeasuredPolygon*>(item));
                },
                &near);
        }
        std::sort(near.begin(), near.end());
        for (const MeasuredPolygon* other : near) {
            const MeasuredPolygon shared(
                Geometry(GEOSIntersection_r(geos(), own.geometry.get(), other->geometry.get())));
            if (shared.area > 0) {
                overlaps.push_back({static_cast<std::size_t>(other - indexed.data()), i, shared.area / other->area,
                                    shared.area / own.area});
            }
        }
    }
    return overlaps;
}

} // namespace sitehazard
