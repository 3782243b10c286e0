#pragma once

#include "structures/seismic/hazard.hpp"

#include <span>

namespace sitehazard {

/// The seismic weight of each level of a building, from its loads.
Calculator seismic_weight_calculator();

/// The inputs from which a level's weight comes.
std::vector<Parameter> level_weight_inputs();
/// W of one level in kN: as given, or from its loads.
double level_weight(const Sheet& level);

inline constexpr std::size_t most_levels = 120;

/// The period, ductility and S_p.
std::vector<Parameter> coefficient_inputs();
/// C_d(T) at the ultimate limit state, for the equivalent static method.
double design_coefficient_steps(const Sheet& sheet, const SiteHazard& hazard);

/// [[states]]: further limit states or ductilities, for comparison.
Parameter limit_states_input();
/// Tabulates their coefficients.
void limit_state_steps(const Sheet& sheet, const SiteHazard& hazard);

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

/// Earthquake forces on a part of a building, such as a parapet, wall or ceiling (NZS 1170.5 section 8).
Calculator parts_calculator();

/// The inputs of one part. The building's `building_height` is declared beside the hazard.
std::vector<Parameter> part_inputs();
Parameter building_height_input();

/// C_p(T_p) for a part at a height in metres, in a building of another.
double part_coefficient(const Sheet& sheet, const SiteHazard& hazard, double part_height, double part_period,
                        double building_height);

/// Both forces on a part with part_inputs(). Returns F_ph / W_p.
double part_forces(const Sheet& sheet, const SiteHazard& hazard);

} // namespace sitehazard
