#include "survey/topography.hpp"

namespace sitehazard {
namespace {

constexpr std::size_t bearing_count = 32;
constexpr std::size_t bearings_per_direction = bearing_count / direction_count;
constexpr double bearing_step = 360.0 / bearing_count;

/// Data that ends on ground no higher than this ends at the sea, m.
constexpr float shore_height = 5;
constexpr float near_gap = 1000;

/// Whether, from one station to another, data ends on ground above the shore.
bool ends_on_land(const Profile& profile, int first, int last) {
    for (int i = std::max(first, 0); i < std::min(last, profile_size - 1); ++i) {
        if (profile.gap[i] != profile.gap[i + 1] && profile.height[profile.gap[i] ? i + 1 : i] > shore_height) {
            return true;
        }
    }
    return false;
}

bool has_near_gap(const Profile& profile) {
    const Stations& s = station_distances;
    static const auto first = static_cast<int>(std::lower_bound(s.begin(), s.end(), -near_gap) - s.begin()) - 1;
    return profile.has_gap && ends_on_land(profile, first, profile_size - 1 - first);
}

const std::array<Point, bearing_count / 2>& line_vectors() {
    static const auto vectors = [] {
        std::array<Point, bearing_count / 2> all;
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i] = towards(bearing_step * static_cast<double>(i));
        }
        return all;
    }();
    return vectors;
}

} // namespace

ByDirection<TopographySector> survey_topography(Ground ground, const HillSearch& search) {
    ByDirection<TopographySector> sectors = all_directions(TopographySector{.mh = 1});
    ByDirection<bool> near_gaps{};

    const auto consider = [&](std::size_t bearing, const Profile& profile, bool gap_is_near) {
        // A bearing on the line between two directions serves both.
        const std::size_t left = (bearing + 1) / bearings_per_direction % direction_count;
        const std::size_t right = (bearing + 2) / bearings_per_direction % direction_count;
        const ProfileHill found = governing_hill(profile.height, search, std::min(sectors[left].mh, sectors[right].mh));
        for (const std::size_t d : {left, right}) {
            near_gaps[d] = near_gaps[d] || gap_is_near;
            if (found.mh > sectors[d].mh) {
                const bool cut = profile.has_gap && ends_on_land(profile, found.toe - 1, found.crest + 1);
                sectors[d] = {found.mh, found.hill, bearing_step * static_cast<double>(bearing),
                              cut,      found.toe,  found.crest};
            }
        }
    };

    Profile forward;
    Profile backward;
    for (std::size_t line = 0; line < line_vectors().size(); ++line) {
        sample_profile(ground, line_vectors()[line], forward);
        reverse_profile(forward, backward);
        const bool gap_is_near = has_near_gap(forward);
        consider(line, forward, gap_is_near);
        consider(line + bearing_count / 2, backward, gap_is_near);
    }
    for (std::size_t d = 0; d < direction_count; ++d) {
        sectors[d].gap = sectors[d].gap || near_gaps[d];
    }
    return sectors;
}

} // namespace sitehazard
