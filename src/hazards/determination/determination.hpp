#pragma once

#include "hazards/framework/hazard.hpp"

namespace sitehazard {

namespace flag {
extern const Flag &determination_expired, &determination_elsewhere;
} // namespace flag

/// The column and the flags that tell of determinations. The engine applies them.
const Hazard& declare_determination();

} // namespace sitehazard
