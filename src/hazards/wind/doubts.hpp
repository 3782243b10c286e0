#pragma once

#include "hazards/wind/criteria.hpp"

// What a site's wind would be on the other side of each doubt. docs/flags.md has the rule.
namespace sitehazard {

/// What find_speeds() knew, beyond the result.
struct SpeedBasis {
    double zoning_v_r = no_value;
    /// What that would be, had it the ratio of a given v_r to the region's. Infinite where that ratio is unknown.
    double zoning_v_r_as_given = no_value;
};

/// A site's zone, or in Australia its class, beside another. Both are first raised to the least zone that the job sets.
/// Nothing differs where the site's own was given.
Doubt band_doubt(const SiteCriteria& site, std::string_view own, std::string_view other);

/// Weighs the doubts in the multipliers and in a given v_r. `wind` has the site's speeds, if there are any.
void weigh_wind_doubts(SiteCriteria& site, const SiteRegion& region, const SiteSurvey& survey, const SiteLee& lee,
                       const SpeedBasis& basis, const WindResult& wind);

/// How a site's results differ from those that it has in another region.
Doubt region_doubt(const SiteCriteria& site, const WindResult& wind, const WindResult& other);

} // namespace sitehazard
