#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// Bracing demand to NZS 3604:2011 for one level of one part of a house, and the check of its subfloor bracing lines.
Calculator bracing_calculator();

} // namespace sitehazard
