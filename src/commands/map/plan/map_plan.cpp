#include "commands/map/plan/map_plan.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gis/writers/converted.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "hazards/wind/recalled.hpp"
#include "hazards/wind/wind.hpp"
#include "job/tables/folder.hpp"
#include "model/run/record_json.hpp"
#include "model/site/ledger.hpp"

namespace sitehazard {
namespace {

std::string shielding_basis(const Job& job, const Ledger& ledger) {
    bool surveyed = false;
    bool given = false;
    const bool has_buildings = job.layers.has("buildings");
    for (std::size_t d = 0; d < direction_count; ++d) {
        const Sourced ms = ledger.given(input::ms[d]);
        const bool stands = ms && (ms.source < Source::layer || !has_buildings);
        surveyed = surveyed || (has_buildings && !stands);
        given = given || (stands && ms.value < 1);
    }
    if (surveyed) {
        return "shielding by mapped buildings";
    }
    return given ? "shielding as given" : "no shielding";
}

/// "tc = 2, soil_class = C where no layer gives it": the inputs that the rest of the basis does not speak of.
std::string other_inputs(const Job& job, const Ledger& ledger) {
    std::string list;
    for (const Input* declared : all_inputs()) {
        const Input& input = *declared;
        const Sourced value = ledger.given(input);
        const bool typed =
            known(job.inputs.set[input]) || known(job.inputs.overrides[input]) || known(job.inputs.defaults[input]);
        const bool told = input == input::height || input == input::period || input == input::design_life ||
                          (input == input::ms && value.value == 1);
        if ((typed || (input == input::importance_level && !known(ledger.given(input::life_hazard).value))) && !told) {
            const bool yields = value.source == Source::defaults && !known(input.built_in);
            append_item(list,
                        fmt::format("{} {}{}", input == input::importance_level ? "importance level" : input.name,
                                    input.text(value.value), yields ? " (as a default)" : ""),
                        ", ");
        }
    }
    return list;
}

std::string basis_of(const Job& job, const MapJob& map) {
    const InputValues no_columns;
    const Ledger ledger(job.inputs, no_columns);
    const auto given = [&ledger](const Input& input) { return input.text(ledger.given(input).value); };
    const std::string zones_basis =
        job.standards.zone_method == ZoneMethod::table
            ? fmt::format("wind_zone from the table of NZS 3604 (in Australia, wind_class from that of AS 4055{})",
                          is_as4055_recalled() ? ", as recalled" : "")
            : "zones and classes from the 500-year speed";
    std::string basis =
        fmt::format("{}; height {}; {}; {}{}", edition_name(job.standards.wind),
                    ledger.given(input::height).value == height_of_building ? "that of the building in the cell, if any"
                                                                            : given(input::height) + " m",
                    shielding_basis(job, ledger), zones_basis,
                    job.layers.has("least_zone") ? ", and no zone below the least zone set for its area" : "");
    basis += job.layers.has("determinations") ? "; engineers' determinations where they apply" : "";
    if (needs_of(map.layers).has(Scope::earthquake)) {
        const QuakeStandard standard = job.standards.earthquake;
        basis += fmt::format("; earthquakes to {} at a period of {} s",
                             standard == QuakeStandard::by_country ? "the country's standard" : name_of(standard),
                             given(input::period));
    }
    basis += fmt::format("; design life {} years; {}. Each {:g} m cell is a site at its centre",
                         given(input::design_life), other_inputs(job, ledger), map.resolution);
    if (job.sites.has_files() && job.sites.position == Position::worst) {
        basis += "; a parcel takes the worst position within it, which may lie between centres";
    }
    basis += job.tables ? ". " + job.tables->checks.sentence() : ".";
    return fmt::format("{} {}{}For screening, not for design.", basis, trim(map.note), map.note.empty() ? "" : " ");
}

std::string credits_of(const Job& job, const MapJob& map) {
    std::vector<const LayerSource*> sources = job.sources();
    std::erase(sources, &job.sites.source);
    for (const GivenLayer& layer : job.layers.layers) {
        if (layer.kind->spec.serves == Scope::table) {
            std::erase(sources, &layer.source);
        }
    }
    if (map.mask) {
        sources.push_back(&*map.mask);
    }
    std::string credits;
    for (const LayerSource* source : sources) {
        if (!source->credit.empty()) {
            std::string name = source->key.substr(source->key.find('.') + 1);
            std::replace(name.begin(), name.end(), '_', ' ');
            append_item(credits, fmt::format("{} ({})", name, source->credit), "; ");
        }
    }
    return credits;
}

bool has_zone_polygons(const MapJob& map) {
    return std::ranges::any_of(map.layers, [](const MapLayer* layer) { return layer->name == "wind_zone"; });
}

std::string tiles_of(const MapJob& map) {
    if (!map.tiles.empty() && !has_zone_polygons(map)) {
        throw JobError("vector tiles are of the zone polygons, which come with the layer wind_zone. Add that to the "
                       "layers, or give --tiles none.");
    }
    require_driver_for("wind_zones." + map.tiles);
    return map.tiles;
}

Generalisation generalisation_of(const Job& job, const MapJob& map) {
    Generalisation how = map.polygons;
    if (how.scale == 0) {
        return how;
    }
    if (!has_zone_polygons(map)) {
        throw JobError("a scale is for the zone polygons, which come with the layer wind_zone. Add that to the layers, "
                       "or give --scale 0.");
    }
    if (how.scale > Generalisation::most_scale(map.resolution)) {
        throw JobError("cells of {:g} m are too fine to generalise to 1:{:.0f}. Give a resolution of {:g} or more, or "
                       "a scale of {:.0f} or less.",
                       map.resolution, how.scale, std::ceil(100 * how.scale / Generalisation::most_scale(1)) / 100,
                       std::floor(Generalisation::most_scale(map.resolution)));
    }
    // The basis promises that no ground is below its least zone.
    how.never_lower = how.never_lower || job.layers.has("least_zone");
    return how;
}

} // namespace

MapPlan MapPlan::of(const Job& job, const MapJob& map, const PlacedGrid& placed) {
    return {placed.grid,  placed.crs->name(), placed.crs->wkt(),  map.layers,           generalisation_of(job, map),
            map.pictures, map.title,          basis_of(job, map), credits_of(job, map), tiles_of(map)};
}

void MapPlan::put(std::string& record) const {
    sitehazard::put(record, grid);
    sitehazard::put(record, polygons.min_area);
    sitehazard::put(record, polygons.scale);
    sitehazard::put(record, polygons.never_lower);
    sitehazard::put(record, pictures);
    std::string names;
    for (const MapLayer* layer : layers) {
        append_item(names, layer->name, ",");
    }
    put_text(record, names);
    for (const std::string* text : {&crs_name, &crs_wkt, &title, &basis, &credits, &tiles}) {
        put_text(record, *text);
    }
}

MapPlan MapPlan::take(ByteReader& bytes) {
    MapPlan plan{bytes.get<MapGrid>()};
    plan.polygons = {bytes.get<double>(), bytes.get<double>(), bytes.get<bool>()};
    plan.pictures = bytes.get<bool>();
    plan.layers = choose_layers({std::string(bytes.text())});
    for (std::string* text : {&plan.crs_name, &plan.crs_wkt, &plan.title, &plan.basis, &plan.credits, &plan.tiles}) {
        *text = bytes.text();
    }
    return plan;
}

std::string MapPlan::json() const {
    const Box box = grid.box_of(grid.cells);
    RecordJson names = RecordJson::array();
    for (const MapLayer* layer : layers) {
        names.push_back(layer->name);
    }
    return json_text({{"crs", crs_name},
                      {"extent", {box.min.x, box.min.y, box.max.x, box.max.y}},
                      {"resolution", grid.resolution},
                      {"columns", grid.cells.width},
                      {"rows", grid.cells.height},
                      {"layers", names},
                      {"min_area", polygons.min_area},
                      {"basis", basis}});
}

} // namespace sitehazard
