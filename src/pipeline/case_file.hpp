#pragma once

#include "structures/framework/calculation.hpp"

namespace sitehazard {

/// Reads a case, takes any site criteria from its job, and works it.
/// @throws JobError if the case is wrong, incomplete or impossible.
Calculation assess_case(const std::string& path);

} // namespace sitehazard
