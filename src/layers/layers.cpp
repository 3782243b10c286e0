#include "layers/layers.hpp"

#include "hazards/catalogue.hpp"
#include "layers/determinations/layer.hpp"
#include "layers/found_sea.hpp"
#include "layers/kinds.hpp"
#include "model/geometry/geodesy.hpp"

#include <tbb/task_group.h>

namespace sitehazard {
namespace {

bool is_wanted(const GivenLayer* layer, Scope scope) {
    return layer != nullptr && (layer->kind->spec.serves == Scope::nothing || scope.has_any(layer->kind->spec.serves));
}

} // namespace

const std::vector<LayerKind>& layer_kinds() {
    static const std::vector<LayerKind> kinds = [] {
        std::vector<LayerKind> all{elevation_kind(),   land_cover_kind(), buildings_kind(),    development_kind(),
                                   soil_kind(),        faults_kind(),     lee_zones_kind(),    ts_tables_kind(),
                                   urban_areas_kind(), coast_kind(),      active_faults_kind()};
        all.push_back(determinations_kind());
        for (const Hazard* hazard : hazards()) {
            std::transform(hazard->layers.begin(), hazard->layers.end(), std::back_inserter(all), mapped_kind);
        }
        std::sort(all.begin(), all.end(), [](const LayerKind& a, const LayerKind& b) {
            return std::tie(a.spec.order, a.spec.name) < std::tie(b.spec.order, b.spec.name);
        });
        return all;
    }();
    return kinds;
}

GivenLayers read_layers(const Section& table, const std::string& folder, const Standards& standards) {
    std::vector<std::string> names;
    for (const LayerKind& kind : layer_kinds()) {
        names.push_back(kind.spec.name);
    }
    table.allow(names);
    GivenLayers given{table, folder, standards};
    for (const LayerKind& kind : layer_kinds()) {
        if (const Section section = table.table(kind.spec.name); section.present()) {
            given.layers.emplace_back(kind.read(section, given)).kind = &kind;
        }
    }
    return given;
}

Layers::Layers(const GivenLayers& given, Scope scope, LayerContext context) {
    const GivenLayer* determined = given.find("determinations");
    if (determined != nullptr) {
        determinations = std::make_unique<DeterminationLayer>(*determined, given.standards, *context.notices);
        context.area = determinations->widened(context.area);
    }
    tbb::task_group opening;
    opening.run([&] { open_surveyed(given, scope, context); });
    for (const GivenLayer& layer : given.layers) {
        if (layer.kind->open && &layer != determined && is_wanted(&layer, scope)) {
            Other* other = &others_.emplace_back();
            other->given = &layer;
            opening.run([&, other] { other->layer = other->given->kind->open(*other->given, given, context); });
        }
    }
    opening.wait();
}

Layers::~Layers() = default;

/// Each of these can depend on those before it.
void Layers::open_surveyed(const GivenLayers& given, Scope scope, const LayerContext& context) {
    if (const GivenLayer* layer = given.find("elevation")) {
        elevation = std::make_unique<ElevationLayer>(layer->source, context);
    }
    if (const auto* settings = given.find<DevelopmentJob>()) {
        development = std::make_unique<DevelopmentLayer>(*settings, context);
    }
    if (is_wanted(given.find("buildings"), scope)) {
        buildings =
            std::make_unique<BuildingLayer>(*given.find<BuildingsJob>(), elevation.get(), development.get(), context);
    }
    const bool seeks_sea = scope.has(Scope::coast) && !given.has("coast");
    std::unique_ptr<CoverClasses> classes;
    if (given.has("land_cover") && (seeks_sea || scope.has(Scope::terrain))) {
        LayerContext wider = context;
        wider.area =
            seeks_sea && !context.area.empty() ? grown_by_metres(context.area, sea_search_margin) : context.area;
        classes = std::make_unique<CoverClasses>(*given.find<CoverJob>(), wider);
    }
    if (seeks_sea && (elevation || classes)) {
        found_sea_ = open_found_sea(elevation.get(), classes.get());
    }
    const bool counts_houses = scope.has(Scope::terrain) && (classes || !context.terrain_by_default);
    const BuildingLayer* houses = counts_houses ? buildings.get() : nullptr;
    if (classes || houses != nullptr || (development && !development->categories().empty())) {
        cover = std::make_unique<CoverLayer>(std::move(classes), development.get(), houses, elevation.get(),
                                             *context.notices);
    }
}

Readings Layers::read(Point position, const Rings& parcel, Scope scope) const {
    Readings readings;
    if (found_sea_ && scope.has(Scope::coast)) {
        found_sea_->read(position, parcel, readings);
    }
    for (const Other& other : others_) {
        if (is_wanted(other.given, scope) && !other.layer->read(position, parcel, readings) && !other.missed_a_site) {
            other.missed_a_site = true;
        }
    }
    return readings;
}

void Layers::report(Notices& notices) const {
    if (cover) {
        cover->report(notices);
    }
    for (const Other& other : others_) {
        other.layer->report(notices);
        if (const std::string& cost = other.given->kind->spec.gap_cost; other.missed_a_site && !cost.empty()) {
            notices.add("layer_gap",
                        fmt::format("{} has nothing for some of the sites. {}", other.given->source.key, cost));
        }
    }
}

} // namespace sitehazard
