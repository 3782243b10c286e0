#pragma once

#include "model/survey.hpp"
#include "pipeline/assessment.hpp"

namespace sitehazard {

/// The site's wind region, or null, given the one that a layer maps there (which may be null).
/// @throws ValueError if the site's own region is not one of the job's edition.
const WindRegion* settle_wind_region(Assessment& site, const WindRegion* mapped);

/// The multipliers, speeds, zone and class of a site, from its survey and from what was given in its place.
WindResult wind_criteria(Assessment& site, const WindRegion* region, const SiteSurvey& survey);

} // namespace sitehazard
