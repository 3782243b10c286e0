#pragma once

#include "model/geometry/geometry.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// A feature's geometry in its own CRS, repaired if it was invalid.
struct Shape {
    Point centroid = no_point; ///< no_point if the geometry is missing or beyond repair
    Point centre = no_point;   ///< the centroid, or an interior point where that falls outside
    Rings rings;               ///< empty for points and lines
    double area = 0;
    bool repaired = false;
};

Shape read_shape(std::string_view wkb);

/// One shape for each part of a geometry.
std::vector<Shape> read_parts(std::string_view wkb);

/// The ground that any of these polygons covers. It has no area if they cannot be joined.
Shape union_of(const std::vector<Rings>& polygons);

/// The polygon that a closed line outlines, or several lines that meet end to end, as drawings give parcels and
/// buildings. Empty for any other geometry.
std::string enclosed_by_lines(std::string_view wkb);

/// The lines and points of a geometry, separated as Rings are.
Rings read_lines(std::string_view wkb);

/// Empty if the bytes are not a geometry.
Box wkb_box(std::string_view wkb);

/// The well-known binary code of its type, with dimensions.
std::uint32_t wkb_type(std::string_view wkb);

std::string point_wkb(Point point);
/// The polygons that rings outline. Empty if they outline none.
std::string polygon_wkb(const Rings& rings);

/// What is left of some rings outside some boxes.
Rings outside_boxes(const Rings& rings, const std::vector<Box>& boxes);

/// Ground that a polygon of one list shares with a polygon of another.
struct Overlap {
    std::size_t first = 0;
    std::size_t second = 0;
    double share_of_first = 0; ///< of its area
    double share_of_second = 0;
};

/// Every overlap between two lists of well-known binary in one CRS, by `second` and then `first`. Invalid polygons are
/// repaired, and what has no area is passed over.
std::vector<Overlap> overlaps_between(const std::vector<std::string>& first, const std::vector<std::string>& second);

} // namespace sitehazard
