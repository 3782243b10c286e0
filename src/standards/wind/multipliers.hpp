#pragma once

#include "base/table.hpp"
#include "model/site/survey.hpp"
#include "standards/wind/region.hpp"

namespace sitehazard {

// AS/NZS 1170.2 section 4. z is the average roof height in metres, up to 200.

/// M_z,cat by terrain category at one height (clause 4.2.2, Table 4.1), linear in both.
class TerrainMultiplier {
public:
    /// `region` may be null. In region A0 the ground makes no difference.
    TerrainMultiplier(Edition edition, const WindRegion* region, double z);

    [[nodiscard]] double operator()(double category) const;
    [[nodiscard]] bool follows_ground() const { return follows_ground_; }

private:
    std::array<double, 5> by_column_{}; // categories 1, 2, 2.5, 3 and 4
    bool follows_ground_ = true;
};

/// The ground that is skipped upwind of a site, and the length that is then averaged (clause 4.2.3), in metres.
inline double lag_distance(double z) {
    return 20 * z;
}
inline double averaging_distance(double z) {
    return std::max(500.0, 40 * z);
}

/// The shielding sector's radius in metres, and the steepest ground that shields (clause 4.3.1).
inline double shielding_radius(double z) {
    return 20 * z;
}
inline constexpr double steepest_shielding_slope = 0.2;

/// The shielding parameter s (clause 4.3.3). @pre the sector has a building
double shielding_parameter(const ShieldingSector& sector, double z);

/// M_s (clause 4.3).
double shielding_multiplier(Edition edition, const ShieldingSector& sector, double z);

/// Slopes H / (2 L_u) below this are not hills (clause 4.4.2).
inline constexpr double gentlest_hill_slope = 0.05;

/// Features lower than this are ignored, m.
inline constexpr double usual_smallest_hill = 10;

/// Whether the later amendment of the 2021 edition is followed, which counts features down to min(0.4 z, 5 m).
constexpr bool takes_small_hills(Edition edition, HillReading reading) {
    return edition == Edition::of_2021 && reading == HillReading::supported;
}

/// The height in metres under which a feature is ignored. Small hills need cells of 10 m or less.
double smallest_hill(Edition edition, HillReading reading, double z, double elevation_cell);

/// How far a hill that was measured on a sampled profile may fall short of a limit, and still be read as within it.
struct HillDoubt {
    double share = 0;    ///< of a slope or a height
    double upwind = 0;   ///< m by which the peak zone starts before the crest
    double downwind = 0; ///< m by which it runs on
};

/// A section 11.25 degrees off square is 2 % gentler than the hill, and the second section must still see it. A crest
/// is located only to one step of the profile.
constexpr HillDoubt sampling_doubt(HillReading reading) {
    return reading == HillReading::supported ? HillDoubt{.share = 0.03, .upwind = 10, .downwind = 2}
                                             : HillDoubt{.upwind = 10};
}

/// D: how far behind its crest a feature must stay up to be an escarpment (clause 4.4.2), m.
inline double escarpment_reach(const Hill& hill) {
    return std::max(3.6 * hill.half_length, 4 * hill.height);
}

/// e for a feature that the clause calls an escarpment, whose ground falls at most `fall` metres within D. By that
/// test alone a gentle ridge is one too, so e fades out as the fall grows from 0.4 H to 0.8 H. This is our judgement.
inline double escarpment_share(double height, double fall) {
    return std::clamp(2 - fall / (0.4 * height), 0.0, 1.0);
}

/// L1 and L2 (clause 4.4.2), m.
struct HillLengths {
    double l1;
    double l2;
};
inline HillLengths hill_lengths(const Hill& hill) {
    const double l1 = std::max(0.36 * hill.half_length, 0.4 * hill.height);
    return {l1, (hill.distance > 0 ? 4 + 6 * hill.escarpment : 4) * l1};
}

/// Whether a site is in the peak zone, behind the crest of a steep slope (clause 4.4.2).
bool in_peak_zone(const Hill& hill, double z, const HillDoubt& doubt = {});

/// M_h (clause 4.4.2).
double hill_multiplier(const Hill& hill, double z, const HillDoubt& doubt = {});

/// The largest M_h that an escarpment of one height can give, whatever its slope, so many metres behind its crest.
double worst_escarpment_multiplier(double height, double distance, double z);

/// w: how far a section's M_h is drawn down to that of the sections beside it, for a crest `distance` metres away. One
/// line that grazes a distant spur does not show the ridge that the clause has in mind. This is our judgement.
inline double second_section_weight(double distance) {
    return std::clamp((std::abs(distance) - 100) / 200, 0.0, 1.0);
}

/// Whether M_t carries the factor for high ground in this region and place (clause 4.4.1).
bool takes_elevation_factor(const WindRegion& region, Point position);

/// The three formulas of clause 4.4.1.
enum class TopographicRule : std::uint8_t { larger, high_ground, region_a0 };
TopographicRule topographic_rule(const WindRegion* region, Point position, double elevation);

/// M_t (clause 4.4.1). `region` may be null.
double topographic_multiplier(const WindRegion* region, Point position, double elevation, double mh, double mlee);

} // namespace sitehazard
