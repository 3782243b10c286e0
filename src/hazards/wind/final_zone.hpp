#pragma once

#include "hazards/framework/site_criteria.hpp"
#include "hazards/wind/wind.hpp"

namespace sitehazard {

namespace input {
extern const Input &wind_zone, &wind_class;
} // namespace input

/// Puts a zone or class that was given in place of the one that was found. The speeds stay as they are.
void settle_final_zone(SiteCriteria& site, WindResult& wind);

/// The place of a zone or class among the choices of its input, from the mildest; no_value if it is not there.
double place_among(const Input& input, std::string_view name);

/// The wind's inputs that give its final answer.
const Hazard& declare_final_zone();

} // namespace sitehazard
