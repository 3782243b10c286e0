#include "gis/geometry/geos_support.hpp"

namespace sitehazard {
namespace {

struct Context {
    GEOSContextHandle_t handle = GEOS_init_r();
    GEOSWKBReader* reader = GEOSWKBReader_create_r(handle);

    Context() { GEOSWKBReader_setFixStructure_r(handle, reader, 1); } // closes open rings
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context() {
        GEOSWKBReader_destroy_r(handle, reader);
        GEOS_finish_r(handle);
    }
};

Context& context() {
    thread_local Context own;
    return own;
}

} // namespace

GEOSContextHandle_t geos() {
    return context().handle;
}

Geometry from_wkb(std::string_view wkb) {
    return Geometry(wkb.empty() ? nullptr
                                : GEOSWKBReader_read_r(geos(), context().reader,
                                                       reinterpret_cast<const unsigned char*>(wkb.data()), wkb.size()));
}

std::string to_wkb(const GEOSGeometry* geometry) {
    GEOSWKBWriter* writer = GEOSWKBWriter_create_r(geos());
    GEOSWKBWriter_setOutputDimension_r(geos(), writer, 2); // from GEOS 3.12 it would write heights, and not as ISO does
    std::size_t size = 0;
    unsigned char* bytes = GEOSWKBWriter_write_r(geos(), writer, geometry, &size);
    std::string wkb = bytes != nullptr ? std::string(reinterpret_cast<const char*>(bytes), size) : "";
    GEOSFree_r(geos(), bytes);
    GEOSWKBWriter_destroy_r(geos(), writer);
    return wkb;
}

Geometry repaired(const GEOSGeometry* geometry) {
    if (GEOSisValid_r(geos(), geometry) == 1) {
        return nullptr;
    }
    // The default method would make a hole of ground that two parts both cover.
    GEOSMakeValidParams* options = GEOSMakeValidParams_create_r(geos());
    GEOSMakeValidParams_setMethod_r(geos(), options, GEOS_MAKE_VALID_STRUCTURE);
    GEOSMakeValidParams_setKeepCollapsed_r(geos(), options, 1);
    Geometry valid(GEOSMakeValidWithParams_r(geos(), geometry, options));
    GEOSMakeValidParams_destroy_r(geos(), options);
    return valid;
}

Box box_of(const GEOSGeometry* geometry) {
    Box box;
    const bool found = GEOSGeom_getExtent_r(geos(), geometry, &box.min.x, &box.min.y, &box.max.x, &box.max.y) != 0;
    return found && is_finite(box.min) && is_finite(box.max) ? box : Box{};
}

std::vector<const GEOSGeometry*> parts_of(const GEOSGeometry* geometry) {
    std::vector<const GEOSGeometry*> parts;
    for (std::vector<const GEOSGeometry*> pending{geometry}; !pending.empty();) {
        const GEOSGeometry* part = pending.back();
        pending.pop_back();
        if (GEOSGeomTypeId_r(geos(), part) < GEOS_MULTIPOINT) {
            parts.push_back(part);
            continue;
        }
        for (int i = GEOSGetNumGeometries_r(geos(), part) - 1; i >= 0; --i) {
            pending.push_back(GEOSGetGeometryN_r(geos(), part, i));
        }
    }
    return parts;
}

Geometry collection_of(std::vector<Geometry> parts, GEOSGeomTypes type) {
    std::vector<GEOSGeometry*> released;
    released.reserve(parts.size());
    for (Geometry& part : parts) {
        released.push_back(part.release());
    }
    return Geometry(GEOSGeom_createCollection_r(geos(), type, released.data(), static_cast<unsigned>(released.size())));
}

void append_path(const GEOSGeometry* path, Rings& paths) {
    const GEOSCoordSequence* points = GEOSGeom_getCoordSeq_r(geos(), path);
    unsigned size = 0;
    if (points == nullptr || GEOSCoordSeq_getSize_r(geos(), points, &size) == 0 || size == 0) {
        return;
    }
    static_assert(sizeof(Point) == 2 * sizeof(double));
    const std::size_t start = paths.size();
    paths.resize(start + size + 1, no_point);
    GEOSCoordSeq_copyToBuffer_r(geos(), points, &paths[start].x, 0, 0);
}

Geometry area_within(const Rings& rings) {
    Geometry whole;
    for (auto start = rings.begin(); start != rings.end();) {
        const auto end = std::find_if_not(start, rings.end(), is_finite);
        GEOSCoordSequence* points = GEOSCoordSeq_copyFromBuffer_r(geos(), &start->x, end - start, 0, 0);
        GEOSGeometry* ring = GEOSGeom_createLinearRing_r(geos(), points);
        if (Geometry part{ring != nullptr ? GEOSGeom_createPolygon_r(geos(), ring, nullptr, 0) : nullptr}) {
            Geometry joined(whole ? GEOSSymDifference_r(geos(), whole.get(), part.get()) : part.release());
            whole = joined ? std::move(joined) : std::move(whole);
        }
        start = end == rings.end() ? end : end + 1;
    }
    return whole;
}

Rings rings_of(const GEOSGeometry* geometry) {
    Rings rings;
    for (const GEOSGeometry* part : parts_of(geometry)) {
        if (GEOSGeomTypeId_r(geos(), part) == GEOS_POLYGON) {
            append_path(GEOSGetExteriorRing_r(geos(), part), rings);
            for (int i = 0; i < GEOSGetNumInteriorRings_r(geos(), part); ++i) {
                append_path(GEOSGetInteriorRingN_r(geos(), part, i), rings);
            }
        }
    }
    return rings;
}

} // namespace sitehazard
