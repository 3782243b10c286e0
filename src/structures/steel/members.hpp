#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

/// The probable strength, ductility and design capacity of steel members, each as far as its inputs go.
Calculator steel_members_calculator();

} // namespace sitehazard
