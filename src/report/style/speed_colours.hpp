#pragma once

#include "model/style/qgis_style.hpp"

#include <span>
#include <vector>

namespace sitehazard {

/// Steps of wind speed that break at the limits of NZS 3604's zones, or of AS 4055's classes, and have their colours.
/// Each covers the speeds up to its own value, and the last all the rest.
std::vector<Stop> speed_stops(bool australian);

/// The place of the step that covers a value.
std::size_t step_of(std::span<const Stop> steps, double value);

} // namespace sitehazard
