#pragma once

// For the sources of gis only.

#include "model/geometry/geometry.hpp"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>
#include <string>
#include <string_view>

namespace sitehazard {

/// This thread's GEOS context.
GEOSContextHandle_t geos();

struct GeosDelete {
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(geos(), geometry); }
    void operator()(const GEOSPreparedGeometry* prepared) const { GEOSPreparedGeom_destroy_r(geos(), prepared); }
};
using Geometry = std::unique_ptr<GEOSGeometry, GeosDelete>;
using PreparedGeometry = std::unique_ptr<const GEOSPreparedGeometry, GeosDelete>;

/// Null if the bytes are not a geometry.
Geometry from_wkb(std::string_view wkb);
std::string to_wkb(const GEOSGeometry* geometry);

/// Null if the geometry is valid as it is, or beyond repair. Otherwise it with all the ground that it outlines.
Geometry repaired(const GEOSGeometry* geometry);

Box box_of(const GEOSGeometry* geometry);

/// The single points, lines and polygons of a geometry, in order, however deeply it nests them.
std::vector<const GEOSGeometry*> parts_of(const GEOSGeometry* geometry);

Geometry collection_of(std::vector<Geometry> parts, GEOSGeomTypes type = GEOS_GEOMETRYCOLLECTION);

/// The ground that rings outline, by the even-odd rule. Null if they outline none.
Geometry area_within(const Rings& rings);

/// The rings of all its polygons.
Rings rings_of(const GEOSGeometry* geometry);
/// Appends a ring, a line or a point, and the separator of Rings.
void append_path(const GEOSGeometry* path, Rings& paths);

} // namespace sitehazard
