#include "pipeline/wind_criteria.hpp"

#include "standards/wind_multipliers.hpp"
#include "standards/wind_speed.hpp"

namespace sitehazard {
namespace {

constexpr double zoning_period = 500;
constexpr ByDirection<double> ones = all_directions(1.0);

/// The mean over a sector's rings, weighted by their length along the wind.
template <typename Of>
double ring_mean(const TerrainSector& rings, Of of) {
    if (rings.empty()) {
        return no_value;
    }
    const double first = of(rings.front()); // about the first ring, so that uniform ground comes out exact
    double sum = 0;
    double length = 0;
    for (const TerrainRing& ring : rings) {
        sum += (of(ring) - first) * ring.width;
        length += ring.width;
    }
    return first + sum / length;
}

void settle_terrain(Assessment& site, const WindRegion* region, const SiteSurvey& survey, WindResult& wind) {
    constexpr double noise = 1e-5; // of a sector's area
    const TerrainMultiplier multiplier(site.standards.wind, region, site.z);
    ByDirection<double> gaps{};
    for (std::size_t d = 0; d < direction_count; ++d) {
        gaps[d] =
            survey.terrain[d].empty() ? 1 : ring_mean(survey.terrain[d], [](const TerrainRing& r) { return r.gap; });
    }
    const bool mapped = *std::min_element(gaps.begin(), gaps.end()) < 1 - noise;
    for (std::size_t d = 0; d < direction_count; ++d) {
        const TerrainSector& rings = survey.terrain[d];
        const Sourced found =
            mapped ? Sourced{ring_mean(rings, [](const TerrainRing& r) { return r.category; }), Source::layer}
                   : Sourced{1, Source::assumed};
        const Sourced tc = site.ledger.settle(in_direction(Input::tc, d), found);
        const double from_ground = tc.source == Source::layer
                                       ? ring_mean(rings, [&](const TerrainRing& r) { return multiplier(r.category); })
                                       : multiplier(tc.value);
        // A given M_z stands unless the category has a better source.
        const Input mz = in_direction(Input::mz, d);
        const Sourced given = site.ledger.given(mz);
        const bool mz_given = given && given.source <= tc.source;
        if (mz_given) {
            site.ledger.record(mz, given, tc.source != Source::assumed ? from_ground : no_value);
        } else {
            site.ledger.pass_over(mz, tc.source);
        }
        wind.tc[d] = mz_given && tc.source == Source::assumed ? no_value : tc.value;
        wind.mz[d] = mz_given ? given.value : from_ground;
        site.flags.raise(Flag::land_cover_gap,
                         !mz_given && !tc.is_given() && gaps[d] > noise && multiplier.follows_ground());
    }
}

void settle_topography(Assessment& site, const WindRegion* region, const SiteSurvey& survey, WindResult& wind) {
    for (std::size_t d = 0; d < direction_count; ++d) {
        const TopographySector& sector = survey.topography[d];
        const double found = topographic_multiplier(region, site.position, site.elevation, sector.mh, 1);
        const Sourced mt = site.ledger.settle(in_direction(Input::mt, d), sourced(found, Source::layer));
        wind.mt[d] = mt.value;
        site.flags.raise(Flag::no_elevation, !mt);
        site.flags.raise(Flag::elevation_gap, mt.source == Source::layer && sector.gap);
    }
}

/// Returns M_s as it would be without the sectors that rest on one building or on assumed heights.
ByDirection<double> settle_shielding(Assessment& site, const SiteSurvey& survey, WindResult& wind) {
    ByDirection<double> firm{};
    for (std::size_t d = 0; d < direction_count; ++d) {
        const ShieldingSector& sector = survey.shielding[d];
        const double from_buildings = shielding_multiplier(site.standards.wind, sector, site.z);
        // Without an elevation model the ground is taken as level, unless a given M_t says that it is not.
        const bool unchecked = from_buildings < 1 && !known(survey.elevation);
        const Sourced found{unchecked && wind.mt[d] > 1 ? 1 : from_buildings,
                            survey.has_buildings ? Source::layer : Source::assumed};
        const Sourced ms = site.ledger.settle(in_direction(Input::ms, d), found);
        wind.ms[d] = ms.value;
        site.flags.raise(Flag::slope_unchecked, unchecked && ms.source == Source::layer);
        firm[d] = ms.source == Source::layer && (sector.count == 1 || sector.heights_assumed) ? 1 : ms.value;
    }
    return firm;
}

void classify(const Assessment& site, const WindRegion& region, double speed, WindResult& wind) {
    if (!known(speed)) {
        return;
    }
    const SpeedBand& zone = band_of(nzs3604_zones(), speed);
    wind.zone = zone.name;
    wind.zone_margin = known(zone.limit) ? std::max(0.0, zone.limit - speed) : no_value;
    const bool cyclonic = region.cyclonic || (region.name == "B2" && in_western_australia(site.position));
    wind.wind_class = band_of(as4055_classes(cyclonic), speed).name;
}

void find_speeds(Assessment& site, const WindRegion& region, const ByDirection<double>& firm_ms, WindResult& wind) {
    const ReturnPeriods periods = site.return_periods_in(region.country);
    wind.return_period = site.ledger
                             .settle(Input::wind_return_period,
                                     sourced(region.cyclonic ? periods.wind_cyclonic : periods.wind, Source::built_in))
                             .value;
    wind.v_r = site.ledger.settle(Input::v_r, sourced(region.speed(wind.return_period), Source::built_in)).value;
    wind.mc = region.mc;
    site.flags.raise(Flag::special_study, !known(wind.v_r));

    const auto fastest = [&wind](double v_r, const ByDirection<double>& md, const ByDirection<double>& ms) {
        return largest(site_speeds(v_r * wind.mc, md, wind.mz, ms, wind.mt));
    };
    wind.vsit = site_speeds(wind.v_r * wind.mc, wind.md, wind.mz, wind.ms, wind.mt);
    wind.vsit_max = largest(wind.vsit);
    if (known(wind.vsit_max)) {
        wind.vsit_dir = direction_names[std::max_element(wind.vsit.begin(), wind.vsit.end()) - wind.vsit.begin()];
    }
    wind.vsit_unshielded = fastest(wind.v_r, wind.md, ones);
    wind.v_des = design_speed(wind.vsit_max);
    wind.v_cladding = design_speed(fastest(wind.v_r, region.cladding_md_is_one ? ones : wind.md, wind.ms));
    wind.v_sls = fastest(region.speed(periods.serviceability), wind.md, wind.ms);
    wind.q_des = wind_pressure(wind.v_des);
    site.flags.raise(Flag::thin_shielding, fastest(wind.v_r, wind.md, firm_ms) > wind.vsit_max);
    classify(site, region,
             wind.return_period == zoning_period ? wind.vsit_max
                                                 : fastest(region.speed(zoning_period), wind.md, wind.ms),
             wind);
}

} // namespace

const WindRegion* settle_wind_region(Assessment& site, const WindRegion* mapped) {
    const Sourced found = mapped != nullptr ? Sourced{static_cast<double>(mapped->choice), Source::layer} : Sourced{};
    const Sourced chosen = site.ledger.settle(Input::wind_region, found);
    if (!chosen) {
        site.flags.raise(Flag::no_wind_region);
        return nullptr;
    }
    const WindRegion& region = wind_region(site.standards.wind, chosen.choice());
    site.flags.raise(Flag::region_elsewhere, region.country != site.country);
    if (site.country == Country::none) {
        site.country = region.country;
    }
    return &region;
}

WindResult wind_criteria(Assessment& site, const WindRegion* region, const SiteSurvey& survey) {
    WindResult wind;
    settle_terrain(site, region, survey, wind);
    settle_topography(site, region, survey, wind);
    const ByDirection<double> firm_ms = settle_shielding(site, survey, wind);
    if (region != nullptr) {
        wind.region = region->name;
        for (std::size_t d = 0; d < direction_count; ++d) {
            wind.md[d] = site.ledger.settle(in_direction(Input::md, d), {region->md[d], Source::built_in}).value;
        }
        find_speeds(site, *region, firm_ms, wind);
    }
    return wind;
}

} // namespace sitehazard
