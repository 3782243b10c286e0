#pragma once

#include "hazards/framework/hazard.hpp"

namespace sitehazard {

const Hazard& declare_climate();

} // namespace sitehazard
