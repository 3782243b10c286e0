#include "hazards/wind/criteria.hpp"

#include "hazards/wind/doubts.hpp"
#include "hazards/wind/working.hpp"
#include "standards/wind/multipliers.hpp"
#include "standards/wind/speed.hpp"

namespace sitehazard {
namespace {

constexpr double usual_zoning_period = 500;
constexpr ByDirection<double> ones = all_directions(1.0);

void settle_terrain(SiteCriteria& site, const SiteRegion& region, const SiteSurvey& survey, WindResult& wind) {
    const RegionalTerrain terrain(site, region);
    const bool mapped = std::ranges::any_of(survey.terrain, has_cover);
    for (std::size_t d = 0; d < direction_count; ++d) {
        const TerrainSector& rings = survey.terrain[d];
        const Sourced found = mapped ? Sourced{mean_category(rings), Source::layer} : Sourced{1, Source::assumed};
        const Sourced tc = site.ledger.settle(input::tc[d], found);
        const double from_ground = tc.source == Source::layer ? terrain.over(rings) : terrain.at(tc.value);
        // A given M_z stands unless the category has a better source.
        const Input& mz = input::mz[d];
        const Sourced given = site.ledger.given(mz);
        const bool mz_given = given && given.source <= tc.source;
        if (mz_given) {
            site.ledger.record(mz, given, tc.source != Source::assumed ? from_ground : no_value);
        } else {
            site.ledger.pass_over(mz, tc.source);
        }
        wind.tc[d] = mz_given && tc.source == Source::assumed ? no_value : tc.value;
        wind.mz[d] = mz_given ? given.value : from_ground;
    }
}

/// Returns what the built-in lee zones give, unless the job has its own.
SiteLee settle_topography(SiteCriteria& site, const SiteRegion& region, const SiteSurvey& survey, WindResult& wind) {
    const auto* mapped = site.standards.is_jobs_edition ? site.layers.find<MappedLee>() : nullptr;
    const SiteLee lee = mapped != nullptr ? SiteLee{} : SiteLee::built_in(site.standards.wind, site.position);
    for (std::size_t d = 0; d < direction_count; ++d) {
        const TopographySector& sector = survey.topography.directions[d];
        wind.mlee[d] = site.ledger
                           .settle(input::mlee[d], mapped != nullptr ? Sourced{mapped->mlee[d], Source::layer}
                                                                     : Sourced{lee.mlee[d], Source::built_in})
                           .value;
        const double found = region.topographic_multiplier(site, sector.mh, wind.mlee[d]);
        const Sourced mt = site.ledger.settle(input::mt[d], sourced(found, Source::layer));
        wind.mt[d] = mt.value;
        site.flags.raise(flag::no_elevation, !mt);
        site.flags.raise(flag::elevation_gap, mt.source == Source::layer && sector.gap);
    }
    return lee;
}

void settle_shielding(SiteCriteria& site, const SiteSurvey& survey, WindResult& wind) {
    for (std::size_t d = 0; d < direction_count; ++d) {
        const ShieldingSector& sector = survey.shielding[d];
        const double from_buildings = shielding_multiplier(site.standards.wind, sector, site.z);
        // Without an elevation model the ground is taken as level, unless a given M_t says that it is not.
        const bool unchecked = from_buildings < 1 && !known(survey.elevation);
        const Sourced found{unchecked && wind.mt[d] > 1 ? 1 : from_buildings,
                            survey.has_buildings ? Source::layer : Source::assumed};
        wind.ms[d] = site.ledger.settle(input::ms[d], found).value;
    }
}

/// Whether Western Australia's longer return periods apply. They keep the speeds of 2021 near those of 2011, which has
/// F_D instead.
bool has_wa_variation(const SiteCriteria& site, const WindRegion& region) {
    constexpr double tropic_of_capricorn = -23.44;
    return region.name == "D" && region.edition == Edition::of_2021 && site.position.y > tropic_of_capricorn &&
           in_western_australia(site.position);
}

/// That of an ordinary house.
double zoning_period_of(const SiteCriteria& site, const WindRegion& region) {
    return has_wa_variation(site, region) ? western_australian_wind_period(2) : usual_zoning_period;
}

double ultimate_period(const SiteCriteria& site, const WindRegion& region, const ReturnPeriods& periods) {
    const double national = region.cyclonic ? periods.wind_cyclonic : periods.wind;
    if (!known(national) || !has_wa_variation(site, region)) {
        return national;
    }
    return std::max(national, western_australian_wind_period(site.importance_level));
}

void classify(const SiteCriteria& site, const WindRegion& region, double speed, WindResult& wind) {
    if (!known(speed)) {
        return;
    }
    const SpeedBand& zone = band_of(nzs3604_zones(), speed);
    wind.zoning_speed = speed;
    wind.zone = zone.name;
    wind.zone_margin = known(zone.limit) ? std::max(0.0, zone.limit - speed) : no_value;
    wind.wind_class = band_of(as4055_classes(takes_cyclonic_classes(region, site.position)), speed).name;
}

void settle_regional(SiteCriteria& site, const SiteRegion& site_region, const ReturnPeriods& periods,
                     WindResult& wind) {
    const WindRegion& region = *site_region.chosen();
    const Sourced years = site.ledger.settle(input::wind_return_period,
                                             sourced(ultimate_period(site, region, periods), Source::built_in));
    const Sourced v_r = site.ledger.settle(input::v_r, sourced(site_region.speed(years.value), Source::built_in));
    wind.region = region.name;
    wind.return_period = years.value;
    wind.v_r = v_r.value;
    wind.mc = region.mc;
    const ByDirection<double> md =
        site_region.direction_multipliers(known(years.value) ? years.value : usual_zoning_period);
    for (std::size_t d = 0; d < direction_count; ++d) {
        wind.md[d] = site.ledger.settle(input::md[d], {md[d], Source::built_in}).value;
    }
    site.flags.raise(flag::special_study, !v_r);
    site.flags.raise(flag::wa_variation, has_wa_variation(site, region) && !years.is_given() && !v_r.is_given());
}

SpeedBasis find_speeds(SiteCriteria& site, const SiteRegion& site_region, WindResult& wind) {
    const WindRegion& region = *site_region.chosen();
    const ReturnPeriods periods = site.return_periods_in(region.country);
    settle_regional(site, site_region, periods, wind);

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
    if (const Sourced front = site.ledger.settle(input::orientation)) {
        for (std::size_t face = 0; face < wind.v_des_faces.size(); ++face) {
            wind.v_des_faces[face] =
                design_speed(face_speed(wind.vsit, front.value + 90.0 * static_cast<double>(face)));
        }
    }
    wind.v_cladding = design_speed(fastest(wind.v_r, region.cladding_md_is_one ? ones : wind.md, wind.ms));
    wind.v_sls = fastest(site_region.speed(periods.serviceability), wind.md, wind.ms);
    wind.q_des = wind_pressure(wind.v_des);
    const double zoning_period = zoning_period_of(site, region);
    double zoning_v_r = wind.return_period == zoning_period ? wind.v_r : site_region.speed(zoning_period);
    if (wind.return_period < zoning_period) { // a longer period cannot have a lower speed than one that was given
        zoning_v_r = std::fmax(zoning_v_r, wind.v_r);
    }
    classify(site, region, fastest(zoning_v_r, wind.md, wind.ms), wind);
    if (const double unshielded = fastest(zoning_v_r, wind.md, ones); known(unshielded)) {
        wind.zoning_speed_unshielded = unshielded;
        const SpeedBand& zone = band_of(nzs3604_zones(), unshielded);
        const bool is_least_zone =
            site.layers[layer::least_zone] >= static_cast<double>(&zone - nzs3604_zones().data());
        wind.zone_unshielded = zone.name;
        wind.rests_on_shelter = wind.zone_unshielded != wind.zone && !is_least_zone;
        if (wind.rests_on_shelter && site.scope.has(Scope::wind)) {
            site.result.classes.emplace_back(zones_on_shelter, wind.zone_unshielded);
        }
    }
    wind.zoning_period = zoning_period;
    SpeedBasis basis{zoning_v_r};
    if (wind.return_period != zoning_period && zoning_v_r != wind.v_r &&
        site.ledger.use_of(input::v_r).chosen.is_given()) {
        const double regional = site_region.speed(wind.return_period);
        basis.zoning_v_r_as_given = known(regional) ? zoning_v_r * wind.v_r / regional : infinity;
    }
    return basis;
}

/// All of a site's wind but what the layers of zones do to it.
WindResult wind_in(SiteCriteria& site, const SiteRegion& region, const SiteSurvey& survey) {
    WindResult wind;
    settle_terrain(site, region, survey, wind);
    const SiteLee lee = settle_topography(site, region, survey, wind);
    settle_shielding(site, survey, wind);
    const SpeedBasis basis = region.chosen() != nullptr ? find_speeds(site, region, wind) : SpeedBasis{};
    work_table(site, region, survey, lee, wind);
    weigh_wind_doubts(site, region, survey, lee, basis, wind);
    return wind;
}

/// The site's wind in each milder region that it could be in, from the mildest.
std::vector<WindResult> winds_across_boundary(const SiteCriteria& site, const SiteRegion& region,
                                              const SiteSurvey& survey) {
    std::vector<WindResult> winds;
    for (std::size_t i = region.possible.size() - 1; i > 0; --i) {
        SiteCriteria unrecorded = site;
        unrecorded.working = nullptr;
        winds.push_back(wind_in(unrecorded, {{region.possible[i]}}, survey));
    }
    return winds;
}

} // namespace

void work_wind(SiteCriteria& site, const SiteSurvey& survey) {
    const auto& region = site.located.of<SiteRegion>();
    const std::vector<WindResult> across = winds_across_boundary(site, region, survey);
    WindResult wind = wind_in(site, region, survey);
    for (const WindResult& other : across) {
        site.flags.weigh(flag::region_boundary, region_doubt(site, wind, other));
        // These have another M_d or return period, so the more severe region does not always give the larger.
        wind.v_cladding = std::fmax(wind.v_cladding, other.v_cladding);
        wind.v_sls = std::fmax(wind.v_sls, other.v_sls);
    }
    apply_zone_layers(site, wind);
    for (const auto& [column, name] : {std::pair("wind_zone", wind.zone), std::pair("wind_class", wind.wind_class)}) {
        if (!name.empty() && site.scope.has(Scope::wind)) {
            site.result.classes.emplace_back(column, name);
        }
    }
    site.note({"zoning_period", wind.zoning_period, "years", Source::built_in});
    site.note({"zoning_speed", wind.zoning_speed, "m/s"});
    if (site.working != nullptr) {
        WindWorking working = wind_working(site, region.chosen(), survey, wind);
        for (const WindResult& other : across) {
            const bool md_is_one = wind_region(site.standards.wind, other.region).cladding_md_is_one;
            for (std::size_t d = 0; d < direction_count && md_is_one; ++d) {
                double& speed = working.sectors[d].cladding_speed;
                speed = std::fmax(speed, other.vsit[d] / other.md[d]);
            }
        }
        site.working->put(std::move(working));
    }
    site.result.put(wind);
}

} // namespace sitehazard
