#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

const std::vector<Calculator>& calculators();
std::vector<std::string> calculator_names();

/// Whatever the name's case and spacing. @throws ValueError, suggesting the nearest name.
const Calculator& find_calculator(std::string_view name);

} // namespace sitehazard
