#pragma once

#include "model/site/survey.hpp"
#include "survey/hills/hills.hpp"

namespace sitehazard {

struct TopographySite {
    Ground ground;
    HillSearch search;
};

/// For each site, the hill of each bearing, and M_h in each direction: the largest over the five bearings within 22.5
/// degrees of it (AS/NZS 1170.2 clause 4.4.2). It is quickest where each site lies near the one before.
/// @pre each site's ground has data under it
std::vector<Topography> survey_topography(std::span<const TopographySite> sites);

/// How far the supported reading draws one bearing's M_h down to that of the bearings beside it.
SecondSection second_section(const ByBearing<ProfileHill>& bearings, std::size_t bearing);

} // namespace sitehazard
