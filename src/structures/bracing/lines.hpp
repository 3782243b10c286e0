#pragma once

#include "structures/framework/sheet.hpp"

namespace sitehazard::bracing {

/// In bracing units.
struct Demand {
    double wind_across = 0;
    double wind_along = 0;
    double earthquake = 0;
};

std::vector<Parameter> line_inputs();

/// The piles that a subfloor needs, and the check of its bracing lines if it has any. Gives the verdict.
void check_subfloor(const Sheet& sheet, const Demand& demand);

} // namespace sitehazard::bracing
