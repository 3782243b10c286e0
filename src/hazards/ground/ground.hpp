#pragma once

#include "hazards/framework/hazard.hpp"

namespace sitehazard {

namespace input {
/// Its choices are liquefaction::categories.
extern const Input& liquefaction_category;
} // namespace input

const Hazard& declare_slope();
const Hazard& declare_liquefaction();

} // namespace sitehazard
