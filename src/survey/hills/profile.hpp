#pragma once

#include "survey/ground.hpp"

#include <array>
#include <cstdint>

namespace sitehazard {

/// How far a profile runs each way from its site, m.
inline constexpr double profile_reach = 5000;

/// A step from one station to the next is the larger of this many metres and this share of the distance from the site.
inline constexpr double shortest_step = 10;
inline constexpr double step_growth = 0.02;

/// Stations on each side of the site.
inline constexpr int profile_side = 167;
inline constexpr int profile_size = 2 * profile_side + 1;

/// A value at each station, padded so that a block of vectors can start at any of them.
struct alignas(64) Stations : std::array<float, 384> {};

/// s of each station: metres downwind of the site, which is at index `profile_side`.
inline constexpr Stations station_distances = [] {
    Stations s{};
    double distance = 0;
    for (int i = 1; i <= profile_side; ++i) {
        distance = std::min(profile_reach, distance + std::max(shortest_step, step_growth * distance));
        s[profile_side + i] = static_cast<float>(distance);
        s[profile_side - i] = static_cast<float>(-distance);
    }
    std::fill(s.begin() + profile_size, s.end(), s[profile_size - 1]);
    return s;
}();

/// Data that ends on ground no higher than this ends at the sea, m.
inline constexpr float shore_height = 5;

/// The ground along one line through a site, from upwind to downwind.
struct Profile {
    Stations height{};
    bool has_gap = false;
    float data_reach = profile_reach;     ///< m from the site to where data first ends on land, on either side
    std::array<bool, profile_size> gap{}; ///< stations whose height was filled in; set only if has_gap
};

/// Samples the ground for a wind from `upwind`, a unit vector. A hole is bridged by a straight line and the ground past
/// the last data is level. A later surface is eased onto the one before it, so that their seam is no cliff.
/// @pre the ground has data under the site
void sample_profile(Ground ground, Point upwind, Profile& profile);

/// Turns it round, for the opposite wind.
void reverse_profile(Profile& profile);

} // namespace sitehazard
