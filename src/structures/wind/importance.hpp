#pragma once

#include "structures/framework/sheet.hpp"

namespace sitehazard {

std::vector<Parameter> importance_inputs();

/// The importance level: as given, or the higher of those from the consequences of failure and from the use.
int importance_step(const Sheet& sheet);

} // namespace sitehazard
