#pragma once

#include "structures/seismic/hazard.hpp"

#include <span>

namespace sitehazard {

/// The equivalent static method of NZS 1170.5: weight, coefficient, base shear, level forces and the Rayleigh period.
Calculator base_shear_calculator();
/// The Rayleigh period alone, from weights, forces and displacements.
Calculator rayleigh_period_calculator();

/// One level: m above the base, kN, kN and mm.
struct LevelForce {
    double height = no_value;
    double weight = no_value;
    double force = no_value;
    double displacement = no_value;
    std::string name;
};

struct StaticForces {
    double coefficient = no_value;
    double base_shear = no_value;
    std::vector<LevelForce> levels; ///< from the lowest; none if only the whole weight is known
};

/// Without hazard_inputs().
std::vector<Parameter> static_force_inputs();
StaticForces static_forces(const Sheet& sheet, const SiteHazard& hazard);

/// The share of the base shear at each level, by weight times height, with 8 % at the top (clause 6.2.1.3).
std::vector<double> force_shares(std::span<const LevelForce> levels);

/// Where every level has a displacement, finds the Rayleigh period and checks the assumed period against it.
void check_period(const Sheet& sheet, const SiteHazard& hazard, const StaticForces& forces);

} // namespace sitehazard
