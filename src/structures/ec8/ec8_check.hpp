#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// The Cyprus rapid assessment of a low concrete building: its inspection form, and a base shear check to EN 1998-1.
Calculator ec8_check_calculator();

} // namespace sitehazard
