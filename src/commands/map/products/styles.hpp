#pragma once

#include "commands/map/products/block.hpp"
#include "model/style/qgis_style.hpp"

namespace sitehazard {

/// A layer's legend. That of a quantity runs in round steps over the values that the map has.
std::vector<Stop> stops_of(const MapLayer& layer, const BlockTotals& totals);

/// How its colours lie between those stops.
Shading shading_of(const MapLayer& layer);

/// The QML of a layer's raster.
std::string style_of(const MapLayer& layer, const BlockTotals& totals);

} // namespace sitehazard
