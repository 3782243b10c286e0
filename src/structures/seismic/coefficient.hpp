#pragma once

#include "structures/seismic/hazard.hpp"

namespace sitehazard {

/// The period, ductility and S_p.
std::vector<Parameter> coefficient_inputs();
/// C_d(T) at the ultimate limit state, for the equivalent static method.
double design_coefficient_steps(const Sheet& sheet, const SiteHazard& hazard);

/// [[states]]: further limit states or ductilities, for comparison.
Parameter limit_states_input();
/// Tabulates their coefficients.
void limit_state_steps(const Sheet& sheet, const SiteHazard& hazard);

} // namespace sitehazard
