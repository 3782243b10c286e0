#pragma once

#include "model/site/inputs.hpp"

#include <string>

namespace sitehazard {

/// What a page calls an input: "Design working life", "Shielding multiplier from the NE".
std::string input_title(const Input& input);

/// A value of the input of that name, as it was written: "8 m".
std::string with_input_unit(const std::string& name, const std::string& value);

} // namespace sitehazard
