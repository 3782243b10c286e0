#include "pipeline/layers.hpp"

#include <tbb/task_group.h>

namespace sitehazard {

Layers::Layers(const Job& job, const LayerContext& context) {
    std::unique_ptr<CoverClasses> classes;
    tbb::task_group opening;
    if (job.buildings) {
        opening.run([&] { buildings = std::make_unique<BuildingLayer>(*job.buildings, context); });
    }
    if (job.elevation) {
        opening.run([&] { elevation = std::make_unique<ElevationLayer>(*job.elevation, context); });
    }
    if (job.land_cover) {
        opening.run([&] { classes = std::make_unique<CoverClasses>(*job.land_cover, context); });
    }
    if (job.soil) {
        opening.run([&] { soil = std::make_unique<SoilLayer>(*job.soil, context); });
    }
    if (job.wind_region) {
        opening.run([&] { open_wind_regions(*job.wind_region, job.standards.wind, context); });
    }
    opening.wait();
    if (classes) {
        cover = std::make_unique<CoverLayer>(std::move(classes), buildings.get(), elevation.get(), *context.notices);
    }
}

void Layers::open_wind_regions(const FieldJob& job, Edition edition, const LayerContext& context) {
    for (const WindRegion& region : wind_regions(edition)) {
        by_severity_.push_back(&region);
    }
    std::stable_sort(by_severity_.begin(), by_severity_.end(),
                     [](const WindRegion* a, const WindRegion* b) { return a->severity() < b->severity(); });
    const auto rank_of = [this, edition](const Cell& cell) {
        const WindRegion& region = wind_region(edition, static_cast<std::size_t>(read_input(Input::wind_region, cell)));
        return static_cast<double>(std::find(by_severity_.begin(), by_severity_.end(), &region) - by_severity_.begin());
    };
    wind_regions_ = std::make_unique<ValueLayer>(
        job.source, ValueLayer::Options{job.field, {"wind_region", "region"}, {}, rank_of}, context);
}

const WindRegion* Layers::wind_region_at(Point position) const {
    const double rank = wind_regions_ ? wind_regions_->at(position) : no_value;
    return known(rank) ? by_severity_[static_cast<std::size_t>(rank)] : nullptr;
}

void Layers::report(Notices& notices) const {
    if (cover) {
        cover->classes().report(notices);
    }
    if (soil) {
        soil->report(notices);
    }
}

} // namespace sitehazard
