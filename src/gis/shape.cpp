#include "gis/shape.hpp"

#include "gis/geos_support.hpp"
#include "model/bytes.hpp"

#include <array>
#include <bit>

namespace sitehazard {
namespace {

static_assert(std::endian::native == std::endian::little, "our well-known binary is little-endian");

constexpr std::uint32_t wkb_point = 1;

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

Shape shape_of(const GEOSGeometry* given) {
    const Geometry mended = repaired(given);
    const GEOSGeometry* geometry = mended ? mended.get() : given;
    Shape shape;
    shape.repaired = mended != nullptr;
    append_paths(geometry, false, shape.rings);
    GEOSArea_r(geos(), geometry, &shape.area);
    shape.centroid = point_of(Geometry(GEOSGetCentroid_r(geos(), geometry)));
    shape.centre = contains(shape.rings, shape.centroid) ? shape.centroid
                                                         : point_of(Geometry(GEOSPointOnSurface_r(geos(), geometry)));
    return shape;
}

} // namespace

Shape read_shape(std::string_view wkb) {
    if (is_point(wkb)) {
        return {point_in(wkb), point_in(wkb)};
    }
    const Geometry geometry = from_wkb(wkb);
    return geometry ? shape_of(geometry.get()) : Shape{};
}

std::vector<Shape> read_parts(std::string_view wkb) {
    std::vector<Shape> parts;
    if (const Geometry geometry = from_wkb(wkb)) {
        for (int i = 0; i < GEOSGetNumGeometries_r(geos(), geometry.get()); ++i) {
            parts.push_back(shape_of(GEOSGetGeometryN_r(geos(), geometry.get(), i)));
        }
    }
    return parts;
}

Rings read_lines(std::string_view wkb) {
    Rings lines;
    if (const Geometry geometry = from_wkb(wkb)) {
        append_paths(geometry.get(), true, lines);
    }
    return lines;
}

Box wkb_box(std::string_view wkb) {
    if (is_point(wkb)) {
        return bounds(std::array{point_in(wkb)});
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

} // namespace sitehazard
