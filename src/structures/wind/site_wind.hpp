#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// One site's wind speeds to AS/NZS 1170.2, from typed values or from its layers.
Calculator wind_calculator();

} // namespace sitehazard
