#include "survey/hills/topography.hpp"

#include "standards/wind/multipliers.hpp"
#include "survey/hills/table_ground.hpp"

#include <algorithm>
#include <cmath>

namespace sitehazard {
namespace {

constexpr std::size_t bearings_per_direction = bearing_count / direction_count;

/// Data that ends within this distance may hide a hill, m.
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

/// The longer side of the cells that a site's profiles are sampled from, m.
float grid_spacing(Ground ground) {
    const Affine to_metres = surface_under(ground)->to_cell.inverse();
    return static_cast<float>(std::max(length(to_metres.x_axis), length(to_metres.y_axis)));
}

/// A profile's hill, with what missing elevation means for it. Also adds the bearing to the survey for a table method,
/// if the search has one.
ProfileHill hill_of(std::size_t bearing, const Profile& profile, const ProfileSearch& searched,
                    TableGroundSurvey& table) {
    ProfileHill found = searched.found;
    if (searched.search.table != TableMethod::none) {
        const TableHill& for_table = searched.for_table;
        const bool cut = profile.has_gap && for_table.part != HillPart::beyond &&
                         ends_on_land(profile, for_table.foot - 1, for_table.top + 1);
        table.add(bearing, profile, for_table, cut || profile.data_reach <= near_gap);
    }
    found.cut = profile.has_gap && found.mh > 1 && ends_on_land(profile, found.toe - 1, found.crest + 1);
    found.data_reach = profile.data_reach;
    return found;
}

/// Gives each direction the largest M_h of its bearings. A bearing on the line between two directions serves both.
void settle_directions(Topography& site, HillReading reading) {
    site.directions.fill({.mh = 1});
    ByDirection<bool> near_gaps{};
    for (std::size_t i = 0; i < bearing_count; ++i) {
        const std::size_t bearing = i / 2 + i % 2 * (bearing_count / 2); // line by line, which settles ties
        const ProfileHill& found = site.bearings[bearing];
        const std::size_t left = (bearing + 1) / bearings_per_direction % direction_count;
        const std::size_t right = (bearing + 2) / bearings_per_direction % direction_count;
        if (found.data_reach <= near_gap) {
            near_gaps[left] = near_gaps[right] = true;
        }
        if (found.mh <= std::min(site.directions[left].mh, site.directions[right].mh)) {
            continue;
        }
        const SecondSection second =
            reading == HillReading::supported ? second_section(site.bearings, bearing) : SecondSection{};
        const double mh = std::lerp(found.mh, second.mh, second.weight);
        for (const std::size_t d : {left, right}) {
            // A hill that its second section takes to nothing is still shown, where there is no other.
            if (TopographySector& sector = site.directions[d]; mh > sector.mh || !known(sector.bearing)) {
                sector = {mh, bearing_step * static_cast<double>(bearing), found, second, found.cut || second.unseen};
            }
        }
    }
    for (std::size_t d = 0; d < direction_count; ++d) {
        site.directions[d].gap = site.directions[d].gap || near_gaps[d];
    }
}

} // namespace

SecondSection second_section(const ByBearing<ProfileHill>& bearings, std::size_t bearing) {
    const ProfileHill& own = bearings[bearing];
    const ProfileHill& before = bearings[(bearing + bearing_count - 1) % bearing_count];
    const ProfileHill& after = bearings[(bearing + 1) % bearing_count];
    const double beside = std::max(before.mh, after.mh);
    const double weight = beside < own.mh ? second_section_weight(own.hill.distance) : 0;
    const float needed = std::max(-station_distances[own.toe], station_distances[own.crest]);
    const bool unseen = weight > 0 && std::min(before.data_reach, after.data_reach) < needed;
    return {beside, unseen ? 0 : weight, unseen};
}

std::vector<Topography> survey_topography(std::span<const TopographySite> sites) {
    std::vector<Topography> found(sites.size());
    std::vector<float> cells(sites.size());
    std::transform(sites.begin(), sites.end(), cells.begin(), [](auto& site) { return grid_spacing(site.ground); });
    std::vector<TableGroundSurvey> tables(sites.size());
    constexpr std::size_t together = 16;
    std::array<Profile, together> profiles;
    std::array<ProfileSearch, together> searches;
    // One line for all the sites before the next: neighbours' lines cross the same cells, which are then in the cache.
    // Several are sampled before any is searched, since the search would push those cells out of the nearest cache.
    for (std::size_t line = 0; line < line_vectors().size(); ++line) {
        for (std::size_t first = 0; first < sites.size(); first += together) {
            const std::size_t count = std::min(together, sites.size() - first);
            const auto search = [&](std::size_t bearing) {
                find_hills(std::span(searches).first(count));
                for (std::size_t i = 0; i < count; ++i) {
                    found[first + i].bearings[bearing] = hill_of(bearing, profiles[i], searches[i], tables[first + i]);
                }
            };
            for (std::size_t i = 0; i < count; ++i) {
                sample_profile(sites[first + i].ground, line_vectors()[line], profiles[i]);
                searches[i].heights = &profiles[i].height;
                searches[i].search = sites[first + i].search;
                searches[i].cell = cells[first + i];
            }
            search(line);
            std::for_each_n(profiles.begin(), count, reverse_profile);
            search(line + bearing_count / 2);
        }
    }
    for (std::size_t i = 0; i < sites.size(); ++i) {
        settle_directions(found[i], sites[i].search.reading);
        if (sites[i].search.table != TableMethod::none) {
            found[i].table = tables[i].finish();
        }
    }
    return found;
}

} // namespace sitehazard
