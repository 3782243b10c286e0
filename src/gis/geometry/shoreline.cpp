#include "gis/geometry/shoreline.hpp"

#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "gis/geometry/geos_support.hpp"

namespace sitehazard {
namespace {

/// Adds the polygons of a geometry, each without its holes. Those that come near the outside go among the lagoons.
void add_filled(const GEOSGeometry* geometry, double barrier, std::vector<Geometry>& filled, Rings& lagoons) {
    for (const GEOSGeometry* part : parts_of(geometry)) {
        if (GEOSGeomTypeId_r(geos(), part) != GEOS_POLYGON || GEOSisEmpty_r(geos(), part) != 0) {
            continue;
        }
        const GEOSGeometry* shell = GEOSGetExteriorRing_r(geos(), part);
        const PreparedGeometry outside(GEOSPrepare_r(geos(), shell));
        for (int i = 0; i < GEOSGetNumInteriorRings_r(geos(), part); ++i) {
            const GEOSGeometry* hole = GEOSGetInteriorRingN_r(geos(), part, i);
            const Box box = box_of(hole);
            // A sliver between two polygons is no water at all.
            double area = 0;
            const Geometry water(GEOSGeom_createPolygon_r(geos(), GEOSGeom_clone_r(geos(), hole), nullptr, 0));
            GEOSArea_r(geos(), water.get(), &area);
            if (area > barrier / 10 * length(box.max - box.min) &&
                GEOSPreparedDistanceWithin_r(geos(), outside.get(), hole, barrier) == 1) {
                append_path(hole, lagoons);
            }
        }
        filled.emplace_back(GEOSGeom_createPolygon_r(geos(), GEOSGeom_clone_r(geos(), shell), nullptr, 0));
    }
}

/// Takes out those polygons that meet another. Joining only these spares a country's many islands the work.
std::vector<Geometry> take_touching(std::vector<Geometry>& polygons) {
    constexpr std::size_t node_capacity = 10;
    const auto destroy = [](GEOSSTRtree* tree) { GEOSSTRtree_destroy_r(geos(), tree); };
    const std::unique_ptr<GEOSSTRtree, decltype(destroy)> tree(GEOSSTRtree_create_r(geos(), node_capacity), destroy);
    for (Geometry& polygon : polygons) {
        GEOSSTRtree_insert_r(geos(), tree.get(), polygon.get(), &polygon);
    }
    const auto size_of = [](const Geometry& one) {
        return std::pair(GEOSGetNumCoordinates_r(geos(), one.get()), &one);
    };
    std::vector<bool> touches(polygons.size());
    for (const Geometry& polygon : polygons) {
        stop_if_interrupted();
        std::vector<const Geometry*> near;
        const auto gather = [](void* item, void* list) {
            static_cast<std::vector<const Geometry*>*>(list)->push_back(static_cast<const Geometry*>(item));
        };
        GEOSSTRtree_query_r(geos(), tree.get(), polygon.get(), gather, static_cast<void*>(&near));
        const PreparedGeometry prepared(GEOSPrepare_r(geos(), polygon.get()));
        for (const Geometry* other : near) {
            if (size_of(*other) < size_of(polygon) &&
                GEOSPreparedIntersects_r(geos(), prepared.get(), other->get()) != 0) {
                touches[&polygon - polygons.data()] = touches[other - polygons.data()] = true;
            }
        }
    }
    std::vector<Geometry> touching;
    for (std::size_t i = 0; i < polygons.size(); ++i) {
        if (touches[i]) {
            Geometry mended = repaired(polygons[i].get());
            touching.push_back(mended ? std::move(mended) : std::move(polygons[i]));
            polygons[i].reset();
        }
    }
    std::erase(polygons, nullptr);
    return touching;
}

} // namespace

Shoreline shoreline_of(const std::vector<std::string>& features, double barrier) {
    Shoreline shoreline;
    std::vector<Geometry> polygons;
    std::vector<Geometry> lines;
    for (const std::string& wkb : features) {
        if (Geometry geometry = from_wkb(wkb); geometry && GEOSGeom_getDimensions_r(geos(), geometry.get()) == 1) {
            lines.push_back(std::move(geometry));
        } else if (geometry) {
            add_filled(geometry.get(), barrier, polygons, shoreline.lagoons);
        }
    }
    // Polygons may close round a lake only once they are joined, and its islands go in the second pass.
    for (int pass = 0; pass < 2; ++pass) {
        const Geometry joined(GEOSUnaryUnion_r(geos(), collection_of(take_touching(polygons)).get()));
        if (!joined) {
            throw ValueError("its polygons cannot be joined. Mend them, as with ogr2ogr -makevalid.");
        }
        const std::size_t apart = polygons.size();
        add_filled(joined.get(), barrier, polygons, shoreline.lagoons);
        if (polygons.size() == apart) {
            break;
        }
    }
    for (const Geometry& polygon : polygons) {
        append_path(GEOSGetExteriorRing_r(geos(), polygon.get()), shoreline.land);
    }
    const Geometry given = collection_of(std::move(lines));
    const Geometry merged(GEOSLineMerge_r(geos(), given.get()));
    for (const GEOSGeometry* line : parts_of(merged ? merged.get() : given.get())) {
        append_path(line, shoreline.lines);
    }
    return shoreline;
}

} // namespace sitehazard
