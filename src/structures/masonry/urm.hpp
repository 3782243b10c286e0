#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// A building of unreinforced masonry: base shear, the demand on each wall, its strength both ways, and the rating.
Calculator urm_calculator();

/// The share of a building's %NBS that an earthquake took away, in each direction.
Calculator damage_ratio_calculator();

} // namespace sitehazard
