#pragma once

#include "structures/seismic/hazard.hpp"

namespace sitehazard {

/// Earthquake forces on a part of a building, such as a parapet, wall or ceiling (NZS 1170.5 section 8).
Calculator parts_calculator();

/// The inputs of one part. The building's `building_height` is declared beside the hazard.
std::vector<Parameter> part_inputs();
Parameter building_height_input();

/// C_p(T_p) for a part at a height in metres.
double part_coefficient(const Sheet& sheet, const SiteHazard& hazard, double part_height, double part_period);

/// Both forces on a part with part_inputs(). Returns F_ph / W_p.
double part_forces(const Sheet& sheet, const SiteHazard& hazard);

} // namespace sitehazard
