#pragma once

#include "base/value.hpp"
#include "model/geometry/direction.hpp"
#include "model/site/table_survey.hpp"

#include <cstdint>
#include <vector>

namespace sitehazard {

/// One ring of one sector.
struct TerrainRing {
    double width = 0; ///< m along the wind
    double category = no_value;
    double gap = 0; ///< the share of its area without usable land cover
};

/// The rings upwind of a site, nearest first.
using TerrainSector = std::vector<TerrainRing>;

/// The buildings that shield a site from one direction.
struct ShieldingSector {
    int count = 0;           ///< n_s
    double mean_height = 0;  ///< h_s, m
    double mean_breadth = 0; ///< b_s, m
    bool heights_assumed = false;
};

/// How clause 4.4 is read on real ground (docs/wind.md). `every_section` is the reading of release 1.
enum class HillReading : std::uint8_t { supported, every_section };

/// A hill, ridge or escarpment as AS/NZS 1170.2 clause 4.4.2 describes one.
struct Hill {
    double height = 0;      ///< H, m
    double half_length = 0; ///< L_u, m
    double distance = 0;    ///< x, m from the crest to the site; positive when the site is downwind
    double escarpment = 0;  ///< e: 1 where the ground behind the crest stays up, 0 for a hill or ridge
};

/// The feature that gives the largest M_h on one profile.
struct ProfileHill {
    double mh = 1; ///< m: 1 if no feature reaches the site
    Hill hill;
    float crest_height = 0; ///< m above the sea. The crest may lie between stations, and above them
    float step_share = 1;   ///< of M_h - 1, that a step on a larger slope keeps
    float data_reach = 0;   ///< m along the profile, either way, before the elevation model ends on land
    std::int16_t toe = 0;   ///< the station of its toe
    std::int16_t crest = 0; ///< the station at or beside its crest
    bool cut = false;       ///< the elevation model ends on its slope
};

/// Profiles are taken on this many bearings, clockwise from true north.
inline constexpr std::size_t bearing_count = 32;
inline constexpr double bearing_step = 360.0 / bearing_count;

template <typename T>
using ByBearing = std::array<T, bearing_count>;

/// What the two bearings beside a profile say of its hill. The profile's M_h is then m - w (m - n).
struct SecondSection {
    double mh = 1;       ///< n, the larger of their M_h
    double weight = 0;   ///< w: 0 for a near crest or where n is at least m, and 1 for a distant crest
    bool unseen = false; ///< the elevation model ends on one of them short of the hill, so w is 0
};

/// The section that governs one direction.
struct TopographySector {
    double mh = no_value;
    double bearing = no_value; ///< degrees, of its profile; no_value if no feature reaches the site
    ProfileHill found;
    SecondSection second;
    bool gap = false; ///< missing elevation may hide something larger
};

/// The hills round one position.
struct Topography {
    ByDirection<TopographySector> directions;
    ByBearing<ProfileHill> bearings;
    TableGround table; ///< if the search had a table method
};

/// What the hazards ask of a site's survey, once they know where it is.
struct SurveyBrief {
    bool cyclonic = false; ///< in a cyclonic region vegetation counts for less
    bool regional_slope = false;
    TableMethod table = TableMethod::none;
};

/// What the layers show round one position.
struct SiteSurvey {
    double elevation = no_value;
    double elevation_cell = no_value;
    double regional_slope = no_value;
    double slope = no_value;            ///< m per m, at the position
    double hillside_slope = no_value;   ///< the same over 100 m, so that a bank is no hill
    ByDirection<TerrainSector> terrain; ///< empty without land cover
    TableSurvey table;
    bool has_buildings = false;
    ByDirection<ShieldingSector> shielding;
    double tall_neighbour = no_value; ///< m: the height of a tower near enough to raise the wind
    double smallest_hill = no_value;  ///< m: lower features were ignored
    Topography topography;
};

} // namespace sitehazard
