#pragma once

#include "report/district/result_table.hpp"

#include <string>

namespace sitehazard {

class BuildingLayer;
class CoverClasses;
class ElevationLayer;

/// The layers from which a map's background is drawn. Any may be null.
struct BackgroundLayers {
    const ElevationLayer* elevation = nullptr;
    const CoverClasses* cover = nullptr;
    const BuildingLayer* buildings = nullptr;
};

/// What lies behind the sites on the district's map.
struct Background {
    Box area;              ///< the longitudes and latitudes of the picture's corners
    std::string picture;   ///< the water and the shaded ground, as a PNG file in Web Mercator; empty for none
    std::string buildings; ///< outlines, as ShapePacker writes them
    std::string note;      ///< what it lacks and why, for the reader
};

/// The longitudes and latitudes of a district's sites, without the odd one that lies far from the rest.
Box district_extent(const ResultTable& table);

/// What a background covers: the district and its surroundings. Empty if it is too wide for a picture to help.
Box background_area(const ResultTable& table);

/// A longitude within 180 degrees of which the page keeps all others. One just over the date line is taken as past
/// 180, where the coast has it.
double middle_longitude(const ResultTable& table);

/// @throws RunError if a layer cannot be read.
Background draw_background(const ResultTable& table, const BackgroundLayers& layers);

} // namespace sitehazard
