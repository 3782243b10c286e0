#include "pipeline/screening.hpp"

#include "model/interrupt.hpp"
#include "pipeline/positions.hpp"
#include "pipeline/quake_criteria.hpp"
#include "pipeline/wind_criteria.hpp"

namespace sitehazard {
namespace {

SiteResult failure(const Site& site) {
    SiteResult result{site.id, site.flags};
    result.position = site.centre;
    result.codes = site.flags.list(&FlagSpec::code, ";");
    result.message = site.problem;
    return result;
}

SiteResult assess(const Probe& probe, std::size_t index, Surroundings& surroundings, const Job& job,
                  const Layers& layers) {
    const Site& own = *probe.site;
    Assessment site{job.standards,  Ledger(job.inputs, own.columns), own.flags,
                    probe.position, country_at(probe.position),      probe.z};
    site.ledger.settle(Input::height);
    const WindRegion* region = settle_wind_region(site, layers.wind_region_at(probe.position));
    const SiteSurvey survey = surroundings.survey(index, region != nullptr && region->cyclonic);
    site.elevation = site.ledger.settle(Input::elevation, sourced(survey.elevation, Source::layer)).value;
    const SiteSoil soil = settle_soil(site, layers.soil ? layers.soil->at(probe.position, own.parcel) : std::nullopt,
                                      surroundings.ground(index));

    SiteResult result{own.id};
    result.position = probe.position;
    result.elevation = site.elevation;
    result.elevation_cell = survey.elevation_cell;
    result.height = probe.z;
    result.wind = wind_criteria(site, region, survey);
    result.quake = quake_criteria(site, soil);
    result.flags = site.flags;
    result.codes = site.flags.list(&FlagSpec::code, ";");
    result.message = site.flags.list(&FlagSpec::words, " ");
    result.sources = site.ledger.sources();
    result.overridden = site.ledger.overridden();
    result.default_use = site.ledger.default_use();
    return result;
}

/// The probes as one group, unless large parcels have spread them so far that one window would be wasteful.
std::vector<std::vector<Probe>> group_nearby(std::vector<Probe> probes, double tile_size) {
    const double degrees = tile_size / 100'000;
    // Neighbours read the same cells, so taking them in turn keeps those in the processor's cache.
    const auto lane = [](const Probe& probe) {
        return std::pair(std::floor(probe.position.x * 2000), probe.position.y);
    };
    std::stable_sort(probes.begin(), probes.end(), [&](const Probe& a, const Probe& b) { return lane(a) < lane(b); });
    Box area;
    for (const Probe& probe : probes) {
        area.add(probe.position);
    }
    if (area.max.x - area.min.x <= 2 * degrees && area.max.y - area.min.y <= 2 * degrees) {
        return {std::move(probes)};
    }
    std::map<TileKey, std::vector<Probe>> by_tile;
    for (const Probe& probe : probes) {
        by_tile[TileKey::at(probe.position, degrees)].push_back(probe);
    }
    std::vector<std::vector<Probe>> groups;
    for (auto& entry : by_tile) {
        groups.push_back(std::move(entry.second));
    }
    return groups;
}

} // namespace

std::vector<SiteResult> screen_sites(const std::vector<Site>& sites, const Job& job, const Layers& layers,
                                     double tile_size) {
    std::vector<SiteResult> results(sites.size());
    for (std::size_t i = 0; i < sites.size(); ++i) {
        if (sites[i].failed()) {
            results[i] = failure(sites[i]);
        }
    }
    for (const std::vector<Probe>& probes : group_nearby(place_probes(sites, job, layers), tile_size)) {
        Surroundings surroundings(layers, job.standards, probes);
        for (std::size_t i = 0; i < probes.size(); ++i) {
            stop_if_interrupted();
            SiteResult& result = results[probes[i].site - sites.data()];
            try {
                result = assess(probes[i], i, surroundings, job, layers);
            } catch (const ValueError& error) {
                Site failed = *probes[i].site;
                failed.fail(Flag::invalid_input, error.what());
                result = failure(failed);
            }
        }
    }
    return results;
}

} // namespace sitehazard
