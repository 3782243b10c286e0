#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// A masonry wall with central bars, in in-plane shear and out-of-plane bending (NZS 4230:2004).
Calculator reinforced_masonry_calculator();

} // namespace sitehazard
