#pragma once

#include "structures/framework/calculator.hpp"
#include "structures/priority/rules.hpp"

namespace sitehazard {

/// Where to look first, by the built-in rules, which rest on MBIE's profile categories of earthquake-prone buildings.
Calculator priority_calculator();

/// The same by a council's own rules.
Calculator priority_calculator(PriorityRules rules);

} // namespace sitehazard
