#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// A line for each field, whether or not it is blank.
std::string title_block_text(const TitleBlock& block);

/// A calculation for an engineer to check.
std::string calculation_text(const Calculation& calculation);

/// The same for programs, with every value unrounded.
std::string calculation_json(const Calculation& calculation);

/// Each calculator's name and title, one a line.
std::string calculator_list(std::span<const Calculator> all);

/// A case that runs as it stands, with every input of the calculator explained.
std::string case_template(const Calculator& calculator);

} // namespace sitehazard
