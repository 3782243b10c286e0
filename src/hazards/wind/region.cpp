#include "hazards/wind/criteria.hpp"

#include "standards/wind/region_map.hpp"

namespace sitehazard {

double SiteRegion::speed(double return_period) const {
    const double most = chosen()->speed(return_period);
    return coastal_share < 1 ? std::lerp(region_inland_of(*chosen()).speed(return_period), most, coastal_share) : most;
}

ByDirection<double> SiteRegion::direction_multipliers(double return_period) const {
    ByDirection<double> md = chosen()->md;
    for (const WindRegion* other : std::span(possible).subspan(1)) {
        const double ratio = other->speed(return_period) * other->mc / (speed(return_period) * chosen()->mc);
        for (std::size_t d = 0; d < direction_count; ++d) {
            md[d] = std::fmax(md[d], other->md[d] * ratio);
        }
    }
    return md;
}

double SiteRegion::topographic_multiplier(const SiteCriteria& site, double mh, double mlee) const {
    double most = no_value;
    for (const WindRegion* one : possible) {
        most = std::fmax(most, sitehazard::topographic_multiplier(one, site.position, site.elevation, mh, mlee));
    }
    return most;
}

namespace {

std::vector<const WindRegion*> sorted_by_severity(Edition edition) {
    std::vector<const WindRegion*> sorted;
    for (const WindRegion& region : wind_regions(edition)) {
        sorted.push_back(&region);
    }
    std::stable_sort(sorted.begin(), sorted.end(),
                     [](const WindRegion* a, const WindRegion* b) { return a->severity < b->severity; });
    return sorted;
}

const std::vector<const WindRegion*>& by_severity(Edition edition) {
    static const std::array both{sorted_by_severity(Edition::of_2011), sorted_by_severity(Edition::of_2021)};
    return both[edition == Edition::of_2011 ? 0 : 1];
}

SiteRegion settle_wind_region(SiteCriteria& site) {
    const Edition edition = site.standards.wind;
    const double rank = site.standards.is_jobs_edition ? site.layers[layer::wind_region] : no_value;
    const WindRegion* from_layer = known(rank) ? by_severity(edition)[static_cast<std::size_t>(rank)] : nullptr;
    MappedRegion map = from_layer == nullptr || site.standards.coastal_interpolation
                           ? map_wind_region(edition, site.position)
                           : MappedRegion{};
    Sourced found;
    if (from_layer != nullptr) {
        found = {static_cast<double>(from_layer->choice), Source::layer};
    } else if (!map.possible.empty()) {
        found = {static_cast<double>(map.possible.front()->choice), Source::built_in};
    }
    const Sourced chosen = site.standards.is_jobs_edition ? site.ledger.settle(input::wind_region, found) : found;
    if (!chosen) {
        site.flags.raise(flag::no_wind_region);
        return {};
    }
    const WindRegion& own = wind_region(edition, chosen.choice());
    SiteRegion region{chosen.source == Source::built_in ? std::move(map.possible) : std::vector{&own}};
    // Distances to the built-in inland edges mean something only in or beside the built-in region.
    if (site.standards.coastal_interpolation && own.cyclonic &&
        (map.drawn == &own || chosen.source == Source::built_in)) {
        region.coastal_share = coastal_share(own, site.position);
    }
    site.flags.raise(flag::region_elsewhere, own.country != site.country);
    if (site.country == Country::none) {
        site.country = own.country;
    }
    return region;
}

} // namespace

double read_region_rank(const Cell& cell, const Standards& standards) {
    const WindRegion& region = wind_region(standards.wind, static_cast<std::size_t>(input::wind_region.read(cell)));
    const std::vector<const WindRegion*>& ranked = by_severity(standards.wind);
    return static_cast<double>(std::find(ranked.begin(), ranked.end(), &region) - ranked.begin());
}

void locate_wind_region(SiteCriteria& site, SurveyBrief& brief) {
    SiteRegion region = settle_wind_region(site);
    brief.cyclonic = region.cyclonic();
    brief.table = table_method_for(site, region);
    site.located.put(std::move(region));
}

} // namespace sitehazard
