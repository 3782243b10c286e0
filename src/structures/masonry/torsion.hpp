#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// The in-plane demand on each wall under a rigid diaphragm, with torsion.
Calculator wall_torsion_calculator();

inline constexpr std::size_t most_walls = 500;

/// The plan and its centre of mass.
std::vector<Parameter> plan_inputs();
/// One wall's length, direction and position.
std::vector<Parameter> wall_layout_inputs();

/// The largest shear in kN that a base shear in either direction puts on each wall.
std::vector<double> wall_demands(const Sheet& sheet, const std::vector<Sheet>& walls, double base_shear);

/// Records a wall's demand.
double demand_step(const Sheet& wall, double demand);

} // namespace sitehazard
