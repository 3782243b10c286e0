#include "hazards/wind/working.hpp"

#include "hazards/wind/criteria.hpp"
#include "hazards/wind/final_zone.hpp"
#include "hazards/wind/table.hpp"
#include "standards/wind/multipliers.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

WindBand band_at(Point position, bool cyclonic, const WindResult& wind) {
    WindBand band{&wind_zone_legend(), "NZS 3604", wind.zone, nzs3604_zones(), wind.zoning_speed};
    if (country_at(position) == Country::australia) {
        band = {&wind_class_legend(), "AS 4055", wind.wind_class,
                as4055_classes(cyclonic || wind.wind_class.starts_with('C')), wind.zoning_speed};
    }
    band.period = wind.zoning_period;
    const auto own = std::find_if(band.bands.begin(), band.bands.end(),
                                  [&band](const SpeedBand& one) { return one.name == band.name; });
    if (own != band.bands.end()) {
        band.has_limit = known(own->limit);
        band.limit = band.has_limit ? own->limit : std::prev(own)->limit;
        band.margin = band.limit - band.speed;
    }
    return band;
}

} // namespace

WindWorking wind_working(const SiteCriteria& site, const WindRegion* region, const SiteSurvey& survey,
                         const WindResult& wind) {
    const bool cyclonic = region != nullptr && takes_cyclonic_classes(*region, site.position);
    WindWorking working{.edition = site.standards.wind,
                        .hills = site.standards.hills,
                        .min_hill_height = survey.smallest_hill,
                        .lag_distance = lag_distance(site.z),
                        .averaging_distance = averaging_distance(site.z),
                        .shielding_radius = shielding_radius(site.z),
                        .unshielded_design_speed = design_speed(wind.vsit_unshielded),
                        .band = band_at(site.position, cyclonic, wind)};
    if (const auto& table = site.result.of<TableResult>(); table.method != TableMethod::none) {
        working.band.by_table = table.published;
        working.band.other = table.published ? table.by_speed() : table.by_table();
    }
    const bool is_class = working.band.legend == &wind_class_legend();
    const Sourced answer = site.ledger.use_of(is_class ? input::wind_class : input::wind_zone).chosen;
    working.band.is_given = answer.is_given();
    working.band.is_determined = answer.source == Source::determination;
    const TerrainMultiplier multiplier(site.standards.wind, region, site.z);
    for (std::size_t d = 0; d < direction_count; ++d) {
        SectorWorking& sector = working.sectors[d];
        double from = working.lag_distance;
        for (const TerrainRing& ring : survey.terrain[d]) {
            sector.rings.push_back({from, from + ring.width, multiplier(ring.category)});
            from += ring.width;
        }
        if (survey.shielding[d].count > 0) {
            sector.shielding_parameter = shielding_parameter(survey.shielding[d], site.z);
        }
        if (const TopographySector& section = survey.topography.directions[d]; known(section.bearing)) {
            const Hill& hill = section.found.hill;
            const HillLengths lengths = hill_lengths(hill);
            sector.slope = hill.height / (2 * hill.half_length);
            sector.l1 = lengths.l1;
            sector.l2 = lengths.l2;
            sector.step_share = section.found.step_share;
            sector.in_peak_zone = in_peak_zone(hill, site.z, sampling_doubt(working.hills));
            sector.reduction = section.found.mh - section.mh;
            working.any_reduction = working.any_reduction || sector.reduction > 0;
        }
        sector.unshielded_speed = wind.vsit[d] / wind.ms[d];
        sector.cladding_speed = wind.vsit[d] / (region != nullptr && region->cladding_md_is_one ? wind.md[d] : 1);
        if (!site.ledger.use_of(input::mt[d]).chosen.is_given() &&
            wind.mt[d] == topographic_multiplier(region, site.position, site.elevation,
                                                 survey.topography.directions[d].mh, wind.mlee[d])) {
            sector.mt_rule = topographic_rule(region, site.position, site.elevation);
        }
    }
    return working;
}

} // namespace sitehazard
