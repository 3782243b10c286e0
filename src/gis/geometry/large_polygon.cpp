#include "gis/geometry/large_polygon.hpp"

namespace sitehazard {
namespace {

Rings shells_and_holes(const GEOSGeometry* geometry, std::vector<bool>& is_hole) {
    // The parts of a collection may overlap, though it is valid.
    const Geometry joined(
        GEOSGeomTypeId_r(geos(), geometry) == GEOS_GEOMETRYCOLLECTION ? GEOSUnaryUnion_r(geos(), geometry) : nullptr);
    Rings rings;
    const auto add = [&](const GEOSGeometry* ring, bool hole) {
        if (GEOSisEmpty_r(geos(), ring) == 0) {
            append_path(ring, rings);
            is_hole.push_back(hole);
        }
    };
    for (const GEOSGeometry* part : parts_of(joined ? joined.get() : geometry)) {
        if (GEOSGeomTypeId_r(geos(), part) == GEOS_POLYGON) {
            add(GEOSGetExteriorRing_r(geos(), part), false);
            for (int i = 0; i < GEOSGetNumInteriorRings_r(geos(), part); ++i) {
                add(GEOSGetInteriorRingN_r(geos(), part, i), true);
            }
        }
    }
    return rings;
}

} // namespace

LargePolygon::LargePolygon(const GEOSGeometry* geometry) : rings_(shells_and_holes(geometry, is_hole_)) {}

Geometry LargePolygon::near(const Box& box) const {
    std::vector<std::vector<GEOSGeometry*>> parts; // each a shell and its holes, whose boxes lie within the shell's
    for (const IndexedRings::Ring& ring : rings_.near(box)) {
        GEOSGeometry* made = GEOSGeom_createLinearRing_r(
            geos(), GEOSCoordSeq_copyFromBuffer_r(geos(), &ring.corners.front().x, ring.corners.size(), 0, 0));
        if (made != nullptr) {
            (is_hole_[ring.number] && !parts.empty() ? parts.back() : parts.emplace_back()).push_back(made);
        }
    }
    std::vector<Geometry> polygons;
    polygons.reserve(parts.size());
    for (std::vector<GEOSGeometry*>& part : parts) {
        polygons.emplace_back(GEOSGeom_createPolygon_r(geos(), part.front(), part.data() + 1, part.size() - 1));
    }
    return polygons.size() == 1 ? std::move(polygons.front()) : collection_of(std::move(polygons), GEOS_MULTIPOLYGON);
}

} // namespace sitehazard
