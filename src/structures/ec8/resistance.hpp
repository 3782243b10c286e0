#pragma once

#include "structures/framework/sheet.hpp"

#include <array>

namespace sitehazard::ec8 {

std::vector<Parameter> column_inputs();

struct StoreyResistance {
    std::array<double, 2> shear{}; ///< V_R0 in kN, along x and y
    bool out_of_range = false;     ///< some column cannot be analysed under its load, and counts for nothing
};

/// Of the ground storey, whose columns carry `load` kN for each square metre of their tributary area.
StoreyResistance storey_resistance(const Sheet& sheet, double load);

} // namespace sitehazard::ec8
