#pragma once

#include "standards/wind/region.hpp"
#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// One site's wind speeds to AS/NZS 1170.2, from typed values or from its layers.
Calculator wind_calculator();

/// What may be given for all directions or for one, and [directions.NAME] for those.
std::vector<Parameter> exposure_inputs();

/// Whether the calculation has a site, and that was screened in another wind region or by another edition.
bool region_differs_from_site(const Sheet& sheet);

struct WindMultipliers {
    ByDirection<double> mz{};
    ByDirection<double> ms{};
    ByDirection<double> mt{};
    ByDirection<double> md{};
};

/// The multipliers of each direction at an average roof height z, by the functions that `run` uses.
WindMultipliers multiplier_steps(const std::vector<Sheet>& directions, const WindRegion& region, double z);

} // namespace sitehazard
