#pragma once

#include "model/site/survey.hpp"
#include "survey/hills/profile.hpp"

namespace sitehazard {

struct HillSearch {
    double z = 0;               ///< the site's height, m
    double min_hill_height = 0; ///< m
    HillReading reading = HillReading::supported;
    TableMethod table = TableMethod::none; ///< whose hills are wanted as well
};

/// One profile to be searched, and what is found on it.
struct ProfileSearch {
    const Stations* heights = nullptr;
    HillSearch search;
    float cell = 0;      ///< m: the spacing of the grid that it was sampled from
    ProfileHill found;   ///< the crest that gives the site the largest M_h
    TableHill for_table; ///< the hill that ranks highest by the search's table method, from the same crests
};

/// Finds the hills of each profile, by the method of docs/wind.md. It is quickest for about 16 at a time.
void find_hills(std::span<ProfileSearch> profiles);

} // namespace sitehazard
