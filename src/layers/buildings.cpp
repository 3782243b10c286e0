#include "layers/buildings.hpp"

#include "hazards/wind/wind.hpp"
#include "layers/footprints/reconciling.hpp"
#include "layers/kinds.hpp"
#include "model/geometry/geodesy.hpp"
#include "survey/footprints/height_doubts.hpp"
#include "survey/footprints/towers.hpp"

#include <tuple>

namespace sitehazard {
namespace {

std::size_t bytes_of(const BuildingBlock& block) {
    return block.outlines.capacity() * sizeof(Point) + block.footprints.capacity() * sizeof(Footprint);
}

bool is_among(const Footprint& footprint, Wanted wanted) {
    switch (wanted) {
    case Wanted::shelter:
        return footprint.role == Footprint::Role::building;
    case Wanted::built:
        return footprint.is_built();
    case Wanted::towers:
        return footprint.top() >= lowest_tower && !is_too_slender(footprint.area, footprint.height);
    case Wanted::all:
        break;
    }
    return true;
}

} // namespace

BuildingLayer::BuildingLayer(const BuildingsJob& job, const ElevationLayer* elevation,
                             const DevelopmentLayer* development, const LayerContext& context)
    : heights_(job, elevation, *context.notices), development_(development), spool_(context.folder),
      cache_([this](TileKey key) { return load(key); }, bytes_of) {
    Spool listed(context.folder);
    list_footprints(job, context, listed);
    reconcile_footprints(listed, spool_, *context.notices);
}

BuildingBlock BuildingLayer::load(TileKey key) const {
    BuildingBlock block = take_footprints(spool_.read(key));
    std::vector<Footprint>& footprints = block.footprints;
    std::sort(footprints.begin(), footprints.end(), [](const Footprint& a, const Footprint& b) {
        return std::tie(a.centroid.y, a.centroid.x, a.area, a.breadth, a.role) <
               std::tie(b.centroid.y, b.centroid.x, b.area, b.breadth, b.role);
    });
    heights_.settle(footprints, BuildingHeights::are_few(footprints) ? neighbours_of(key) : std::vector<Footprint>{});
    if (development_ != nullptr) {
        std::erase_if(footprints,
                      [this](const Footprint& footprint) { return development_->removes(footprint.centroid); });
    }
    return block;
}

std::vector<Footprint> BuildingLayer::neighbours_of(TileKey key) const {
    constexpr double reach = 400; // m: with the block, this lies within what is read for any site that it shields
    const Box near = grown_by_metres(building_block_box(key), reach);
    std::vector<Footprint> neighbours;
    for (const TileKey other : spool_.keys_between(building_block_at(near.min), building_block_at(near.max))) {
        if (other == key) {
            continue;
        }
        const BuildingBlock block = take_footprints(spool_.read(other));
        for (const Footprint& footprint : block.footprints) {
            if (near.contains(footprint.centroid)) {
                neighbours.emplace_back(footprint).outline = {};
            }
        }
    }
    return neighbours;
}

Buildings BuildingLayer::within(const Box& box, Wanted wanted) const {
    Buildings found;
    if (box.empty()) {
        return found;
    }
    for (const TileKey key : spool_.keys_between(building_block_at(box.min), building_block_at(box.max))) {
        for (const Footprint& footprint : found.blocks.emplace_back(cache_.get(key))->footprints) {
            if (box.contains(footprint.centroid) && is_among(footprint, wanted)) {
                found.footprints.push_back(&footprint);
            }
        }
    }
    return found;
}

LayerKind buildings_kind() {
    const auto read = [](const Section& section, const GivenLayers& job) {
        BuildingsJob buildings{
            read_source(section, job.folder,
                        {"height", "storeys", "storey_height", "surface", "surface_crs", "surface_unit",
                         "default_height", "height_unit", "trust_heights", "read_tags"})};
        buildings.height = section.text("height");
        constexpr std::array metres{1.0, 0.3048, 0.1, 0.01, 0.001};
        if (const auto unit = section.choice("height_unit", std::vector<std::string>{"m", "ft", "dm", "cm", "mm"})) {
            if (buildings.height.empty()) {
                section.fail("height_unit", "is the unit of a column of heights. Name that column as height.");
            }
            buildings.height_unit = metres[*unit];
        }
        buildings.trust_heights = section.boolean("trust_heights", false);
        buildings.read_tags = section.boolean("read_tags", true);
        buildings.storeys = section.text("storeys");
        buildings.storey_height = section.number("storey_height", {2, 10}, buildings.storey_height);
        buildings.default_height = section.number("default_height", {0.5, 200}, no_value);
        if (section.has("surface")) {
            buildings.surface = {.key = section.name() + ".surface",
                                 .files = read_files(section, "surface", job.folder),
                                 .crs = section.text("surface_crs"),
                                 .lines = {{"", section.line_of("surface")}},
                                 .crs_key = "surface_crs"};
            buildings.surface->unit = section.text("surface_unit");
        }
        GivenLayer given{buildings.source, buildings};
        if (buildings.surface) {
            if (!job.table.has("elevation")) {
                section.fail("surface", "needs the ground beneath it. Add [layers.elevation].");
            }
            given.further.push_back(*buildings.surface);
        }
        return given;
    };
    return {.spec = {.name = "buildings",
                     .order = 50,
                     .holds = "Footprints, and their heights",
                     .clues = {30, "Without them no site is shielded."},
                     .serves = Scope::terrain | Scope::shielding | Scope::own_building,
                     .absence = {nullptr,
                                 "There is no buildings layer, so M_s is 1 unless it is given.",
                                 {&input::ms},
                                 "no site is shielded, and any built-up ground is taken as suburb."}},
            .read = read};
}

} // namespace sitehazard
