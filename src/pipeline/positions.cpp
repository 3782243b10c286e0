#include "pipeline/positions.hpp"

#include "model/ledger.hpp"

namespace sitehazard {
namespace {

/// The largest footprint whose centroid lies in the parcel, or null.
const Footprint* main_building(const FootprintIndex& buildings, const Rings& parcel) {
    const Footprint* largest = nullptr;
    const Box box = bounds(parcel);
    buildings.near(box, [&](const Footprint& building) {
        if ((largest == nullptr || building.area > largest->area) && box.contains(building.centroid) &&
            contains(parcel, building.centroid)) {
            largest = &building;
        }
    });
    return largest;
}

} // namespace

std::vector<Probe> place_probes(const std::vector<Site>& sites, const Job& job, const Layers& layers) {
    Box area;
    for (const Site& site : sites) {
        area.add(site.failed() ? Box{} : bounds(site.parcel));
    }
    const bool use_buildings = layers.buildings && job.sites.position == Position::building;
    const Buildings buildings = use_buildings ? layers.buildings->within(area) : Buildings{};
    const FootprintIndex index(buildings.footprints);

    std::vector<Probe> probes;
    for (const Site& site : sites) {
        if (!site.failed()) {
            const Footprint* own = main_building(index, site.parcel);
            probes.push_back({&site, own != nullptr ? own->centroid : site.centre,
                              Ledger(job.inputs, site.columns).given(Input::height).value});
        }
    }
    return probes;
}

} // namespace sitehazard
