#pragma once

#include "pipeline/soil_ladder.hpp"

namespace sitehazard {

/// The earthquake coefficients of a site. @throws ValueError if its inputs contradict its standard.
QuakeResult quake_criteria(Assessment& site, const SiteSoil& soil);

} // namespace sitehazard
