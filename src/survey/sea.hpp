#pragma once

#include "model/geometry/grid.hpp"

namespace sitehazard {

/// What the elevation and the land cover show in a cell of about 10 m.
enum class Seen : std::uint8_t {
    nothing,
    land,
    low_land,  ///< near the level of the sea
    high_land, ///< far above it
    water,     ///< of unknown level
    low_water, ///< at the level of the sea
    sea,       ///< as the land cover names it
};

/// What that cell is, once its surroundings are taken into account.
enum class Tide : std::uint8_t {
    land,    ///< or fresh water
    sea,     ///< tidal water over about 100 m wide
    channel, ///< narrower tidal water
    unknown,
};

/// The cells that must lie round a window for it to be judged.
inline constexpr int tide_margin = 96;

/// Judges the cells further than tide_margin from the grid's edge.
/// - Water of unknown level is at the sea's if it meets low ground or tidal water, and a lake if all its shore is high.
/// - Water at the sea's level is tidal, unless it is a pond: under about 850 m long, and over 100 m from other water.
/// - A gap in the layers of that size is land.
Grid<Tide> find_tides(Grid<Seen> cells);

/// What find_tides() makes of a wide stretch of one kind.
Tide tide_of(Seen everywhere);

} // namespace sitehazard
