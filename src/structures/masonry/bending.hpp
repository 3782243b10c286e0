#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// The probable bending strength of singly reinforced masonry or concrete sections.
Calculator section_strength_calculator();

std::vector<Parameter> reinforced_section_inputs();
/// M_prob in kNm of a section with those inputs.
double reinforced_moment(const Sheet& section);

} // namespace sitehazard
