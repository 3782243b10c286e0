#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// The seismic weight of each level of a building, from its loads.
Calculator seismic_weight_calculator();

/// The inputs from which a level's weight comes.
std::vector<Parameter> level_weight_inputs();
/// W of one level in kN: as given, or from its loads.
double level_weight(const Sheet& level);

inline constexpr std::size_t most_levels = 120;

} // namespace sitehazard
