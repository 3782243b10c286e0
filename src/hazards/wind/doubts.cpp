#include "hazards/wind/doubts.hpp"

#include "hazards/wind/final_zone.hpp"
#include "hazards/wind/table.hpp"
#include "hazards/wind/zone_comparison.hpp"
#include "standards/wind/multipliers.hpp"
#include "standards/wind/speed.hpp"

namespace sitehazard {
namespace {

/// The roughest category that land cover ever gives, and so the other side of a gap.
constexpr double roughest_cover = 3;

constexpr Doubted doubted_speed{"vsit_max", "largest site speed", "m/s"};
constexpr ByDirection<Doubted> doubted_speeds{{{"vsit_n", "speed from the north", "m/s"},
                                               {"vsit_ne", "speed from the north-east", "m/s"},
                                               {"vsit_e", "speed from the east", "m/s"},
                                               {"vsit_se", "speed from the south-east", "m/s"},
                                               {"vsit_s", "speed from the south", "m/s"},
                                               {"vsit_sw", "speed from the south-west", "m/s"},
                                               {"vsit_w", "speed from the west", "m/s"},
                                               {"vsit_nw", "speed from the north-west", "m/s"}}};

/// The direction in which two sets of values differ most.
std::size_t most_different(const ByDirection<double>& own, const ByDirection<double>& other) {
    std::size_t found = 0;
    for (std::size_t d = 1; d < direction_count; ++d) {
        found = std::abs(own[d] - other[d]) > std::abs(own[found] - other[found]) ? d : found;
    }
    return found;
}

/// Adds the largest speed to a doubt; or if that hardly moves, and each direction counts, the one that moves most.
Doubt& add_speeds(Doubt& doubt, const WindResult& wind, const ByDirection<double>& other, bool each_direction) {
    const std::size_t before = doubt.shifts().size();
    doubt.speed(doubted_speed, wind.vsit_max, largest(other));
    // The speed on a face comes from its own few directions.
    if (doubt.shifts().size() == before && (each_direction || known(wind.v_des_faces.front()))) {
        const std::size_t d = most_different(wind.vsit, other);
        doubt.speed(doubted_speeds[d], wind.vsit[d], other[d]);
    }
    return doubt;
}

/// Where there are no speeds, a multiplier is all the answer that there is.
Doubt multiplier_doubt(const Input& family, std::string_view words, const ByDirection<double>& own,
                       const ByDirection<double>& other) {
    const std::size_t d = most_different(own, other);
    return Doubt().coefficient({family[d].name, words}, own[d], other[d]);
}

/// Works one site's speeds again with other multipliers, and weighs each flag by the difference.
class WindSides {
public:
    WindSides(SiteCriteria& site, const SiteRegion& region, const SiteSurvey& survey, const SpeedBasis& basis,
              const WindResult& wind)
        : site_(&site), region_(&region), survey_(&survey), basis_(basis), wind_(&wind) {}

    /// Were every gap in the land cover a suburb.
    void weigh_cover_gaps() const {
        ByDirection<double> mz = wind_->mz;
        std::optional<RegionalTerrain> terrain;
        bool touched = false;
        for (std::size_t d = 0; d < direction_count; ++d) {
            const Sourced tc = chosen(input::tc[d]);
            if (chosen(input::mz[d]) || tc.is_given() || !has_cover_gap(survey_->terrain[d])) {
                continue;
            }
            const RegionalTerrain& own = terrain ? *terrain : terrain.emplace(*site_, *region_);
            touched = own.follows_ground();
            mz[d] = tc.source == Source::layer ? own.over(survey_->terrain[d], roughest_cover) : own.at(roughest_cover);
        }
        if (touched) {
            site_->flags.weigh(flag::land_cover_gap,
                               has_speeds() ? against(mz, wind_->ms, wind_->mt)
                                            : multiplier_doubt(input::mz, "terrain multiplier", wind_->mz, mz));
        }
    }

    /// Were the crests as near as they may be; or failing that, were the site in no lee zone.
    void weigh_lee(const SiteLee& lee) const {
        ByDirection<double> most = wind_->mlee;
        ByDirection<double> least = wind_->mlee;
        for (std::size_t d = 0; d < direction_count; ++d) {
            if (chosen(input::mlee[d]).source == Source::built_in && !chosen(input::mt[d]).is_given()) {
                most[d] = std::max(lee.mlee[d], lee.possible[d]);
                least[d] = 1;
            }
        }
        if (most != least) {
            const Doubt higher = with_lee(most);
            site_->flags.weigh(flag::lee_zone, higher.matters() ? higher : with_lee(least));
        }
    }

    /// Without the shelter of one building alone, or of buildings whose height is assumed.
    void weigh_thin_shielding() const {
        ByDirection<double> ms = wind_->ms;
        for (std::size_t d = 0; d < direction_count; ++d) {
            const ShieldingSector& sector = survey_->shielding[d];
            if ((sector.count == 1 || sector.heights_assumed) && chosen(input::ms[d]).source == Source::layer) {
                ms[d] = 1;
            }
        }
        const bool bears_on_a_face = known(wind_->v_des_faces.front()) && ms != wind_->ms;
        if (bears_on_a_face || largest(speeds(wind_->v_r, wind_->mz, ms, wind_->mt)) > wind_->vsit_max) {
            site_->flags.weigh(flag::thin_shielding, against(wind_->mz, ms, wind_->mt));
        }
    }

    /// Were the ground too steep for the shielding that was taken, or level enough for what was withheld.
    void weigh_unchecked_slope() const {
        if (known(survey_->elevation)) {
            return;
        }
        ByDirection<double> steep = wind_->ms;
        ByDirection<double> level = wind_->ms;
        for (std::size_t d = 0; d < direction_count; ++d) {
            if (chosen(input::ms[d]).source == Source::layer) {
                steep[d] = 1;
                level[d] = shielding_multiplier(site_->standards.wind, survey_->shielding[d], site_->z);
            }
        }
        const auto with = [this](const ByDirection<double>& ms, bool each_direction) {
            return has_speeds() ? against(wind_->mz, ms, wind_->mt, each_direction)
                                : multiplier_doubt(input::ms, "shielding multiplier", wind_->ms, ms);
        };
        if (steep != level) {
            const Doubt higher = with(steep, true);
            site_->flags.weigh(flag::slope_unchecked, higher.matters() ? higher : with(level, false));
        }
    }

    /// Unseen ground may hold a hill of any size, so the flag stands whatever this finds. It works one that is likely
    /// enough: a fall of up to 100 m, and no lower than the sea, just where the elevation model ends.
    void measure_elevation_gap() const {
        if (!site_->flags.has(flag::elevation_gap) || !known(survey_->elevation)) {
            return;
        }
        constexpr double tallest = 100;
        const double height = std::clamp(survey_->elevation, usual_smallest_hill, tallest);
        ByDirection<double> mt = wind_->mt;
        for (std::size_t d = 0; d < direction_count; ++d) {
            if (survey_->topography.directions[d].gap && chosen(input::mt[d]).source == Source::layer) {
                const double reach = survey_->topography.bearings[d * (bearing_count / direction_count)].data_reach;
                const double mh = worst_escarpment_multiplier(height, reach, site_->z);
                mt[d] = std::max(mt[d], region_->topographic_multiplier(*site_, mh, wind_->mlee[d]));
            }
        }
        site_->flags.weigh(flag::elevation_gap, against(wind_->mz, wind_->ms, mt, true));
    }

    /// Towers also funnel the wind, which cannot be worked, so the flag stands whatever this finds. It works the wind
    /// of half the tower's height, with no shelter.
    void measure_tall_neighbours() const {
        if (!known(survey_->tall_neighbour)) {
            return;
        }
        const TerrainMultiplier aloft(site_->standards.wind, region_->chosen(), survey_->tall_neighbour / 2);
        ByDirection<double> mz{};
        for (std::size_t d = 0; d < direction_count; ++d) {
            mz[d] = std::fmax(wind_->mz[d], aloft(wind_->tc[d]));
        }
        site_->flags.raise(flag::tall_neighbours);
        site_->flags.weigh(flag::tall_neighbours, against(mz, all_directions(1.0), wind_->mt));
    }

    /// Had the zone's return period the same share more or less than the region's speed as the v_r that was given.
    void weigh_given_v_r() const {
        const double ratio = basis_.zoning_v_r_as_given / basis_.zoning_v_r;
        if (ratio == infinity) {
            site_->flags.raise(flag::zone_ignores_v_r);
        } else if (known(ratio)) {
            const double speed = ratio * wind_->zoning_speed;
            site_->flags.weigh(flag::zone_ignores_v_r,
                               at_zoning_speed(speed).speed({"zoning_speed", "speed for the zone and class", "m/s"},
                                                            wind_->zoning_speed, speed));
        }
    }

private:
    [[nodiscard]] Sourced chosen(const Input& input) const { return site_->ledger.use_of(input).chosen; }
    [[nodiscard]] bool has_speeds() const { return known(wind_->vsit_max); }

    [[nodiscard]] ByDirection<double> speeds(double v_r, const ByDirection<double>& mz, const ByDirection<double>& ms,
                                             const ByDirection<double>& mt) const {
        return site_speeds(v_r * wind_->mc, wind_->md, mz, ms, mt);
    }

    /// Nothing differs where the table gives the site's zone or class.
    [[nodiscard]] Doubt at_zoning_speed(double speed) const {
        if (!known(speed) || site_->result.of<TableResult>().published) {
            return {};
        }
        const std::span<const SpeedBand> bands =
            site_->country == Country::australia
                ? as4055_classes(takes_cyclonic_classes(*region_->chosen(), site_->position))
                : nzs3604_zones();
        return band_doubt(*site_, band_of(bands, wind_->zoning_speed).name, band_of(bands, speed).name);
    }

    /// Each direction counts where the other side is the worse one, so that no speed is low without a flag.
    [[nodiscard]] Doubt against(const ByDirection<double>& mz, const ByDirection<double>& ms,
                                const ByDirection<double>& mt, bool each_direction = false) const {
        Doubt doubt = at_zoning_speed(largest(speeds(basis_.zoning_v_r, mz, ms, mt)));
        add_speeds(doubt, *wind_, speeds(wind_->v_r, mz, ms, mt), each_direction);
        return doubt;
    }

    [[nodiscard]] Doubt with_lee(const ByDirection<double>& mlee) const {
        if (!has_speeds()) {
            return multiplier_doubt(input::mlee, "lee multiplier", wind_->mlee, mlee);
        }
        ByDirection<double> mt = wind_->mt;
        for (std::size_t d = 0; d < direction_count; ++d) {
            if (mlee[d] != wind_->mlee[d]) {
                mt[d] = region_->topographic_multiplier(*site_, survey_->topography.directions[d].mh, mlee[d]);
            }
        }
        return against(wind_->mz, wind_->ms, mt, true);
    }

    SiteCriteria* site_;
    const SiteRegion* region_;
    const SiteSurvey* survey_;
    SpeedBasis basis_;
    const WindResult* wind_;
};

} // namespace

Doubt band_doubt(const SiteCriteria& site, std::string_view own, std::string_view other) {
    const bool is_class = site.country == Country::australia;
    if (own == other || site.ledger.given(is_class ? input::wind_class : input::wind_zone).source < Source::layer) {
        return {};
    }
    if (is_class) {
        return Doubt().band({"wind_class", "wind class"}, own, other);
    }
    const double least = site.layers[layer::least_zone];
    const auto raised = [least](std::string_view name) -> std::string_view {
        const std::optional<std::size_t> place = find_wind_zone(name);
        return place && static_cast<double>(*place) < least ? nzs3604_zones()[static_cast<std::size_t>(least)].name
                                                            : name;
    };
    return Doubt().band({"wind_zone", "wind zone"}, raised(own), raised(other));
}

void weigh_wind_doubts(SiteCriteria& site, const SiteRegion& region, const SiteSurvey& survey, const SiteLee& lee,
                       const SpeedBasis& basis, const WindResult& wind) {
    const WindSides sides(site, region, survey, basis, wind);
    sides.weigh_cover_gaps();
    sides.weigh_lee(lee);
    sides.weigh_thin_shielding();
    sides.weigh_unchecked_slope();
    sides.weigh_given_v_r();
    sides.measure_elevation_gap();
    sides.measure_tall_neighbours();
}

Doubt region_doubt(const SiteCriteria& site, const WindResult& wind, const WindResult& other) {
    Doubt doubt = site.country == Country::australia ? band_doubt(site, wind.wind_class, other.wind_class)
                                                     : band_doubt(site, wind.zone, other.zone);
    if (known(wind.vsit_max)) {
        return add_speeds(doubt, wind, other.vsit, false);
    }
    return doubt.band({"wind_region", "wind region"}, wind.region, other.region);
}

} // namespace sitehazard
