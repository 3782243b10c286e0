#include "report/style/speed_colours.hpp"

#include "hazards/wind/wind.hpp"
#include "standards/wind/speed.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sitehazard {

std::vector<Stop> speed_stops(bool australian) {
    // The cyclonic classes have the limits of N3 to N6.
    const std::span<const SpeedBand> bands = australian ? as4055_classes(false) : nzs3604_zones();
    const Legend& legend = australian ? wind_class_legend() : wind_zone_legend();
    constexpr double beyond_any_wind = 1000; // m/s
    std::vector<Stop> stops;
    for (const SpeedBand& band : bands) {
        const Colour colour = legend.colour_of(band.name);
        if (stops.empty()) {
            stops.push_back({band.limit, fmt::format("Up to {} m/s", band.limit), colour});
        } else if (&band != &bands.back()) {
            stops.push_back({band.limit, fmt::format("{} to {} m/s", stops.back().value, band.limit), colour});
        } else {
            stops.push_back({beyond_any_wind, fmt::format("Over {} m/s", stops.back().value), colour});
        }
    }
    return stops;
}

std::size_t step_of(std::span<const Stop> steps, double value) {
    const auto covers = [value](const Stop& step) { return value <= step.value; };
    return static_cast<std::size_t>(std::find_if(steps.begin(), steps.end() - 1, covers) - steps.begin());
}

} // namespace sitehazard
