#include "commands/map/products/pictures.hpp"

#include "base/text.hpp"
#include "base/version.hpp"
#include "commands/map/products/styles.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/coast/coast.hpp"
#include "hazards/wind/wind.hpp"
#include "report/style/hillshade.hpp"

namespace sitehazard {
namespace {

std::uint32_t packed_rgb(Colour colour) {
    return std::uint32_t{colour.red} << 16U | std::uint32_t{colour.green} << 8U | colour.blue;
}

/// The hillshade, kept faint so that a shaded slope is not taken for the next class, and in few levels so that the
/// picture compresses well.
Grid<float> faint_shade(const Grid<float>& ground, double cell_metres) {
    Grid<float> shade = hillshade(ground, cell_metres);
    for (float& light : shade.cells) {
        light = known(light) ? static_cast<float>(1 + std::round(std::clamp(light - 1.0, -0.8, 0.4) * 16) / 40) : 1;
    }
    return shade;
}

} // namespace

std::string caution_for(const MapLayer& layer, const Tally& tally) {
    const Effect hazard = layer.needs == Scope::earthquake ? Effect::quake : Effect::wind;
    std::string shares;
    for (const Flag* flag : all_flags()) {
        const bool lowers = flag->effect == hazard || (layer.needs == Scope::criteria && flag->effect == Effect::quake);
        // A layer that needs no survey has no status of its own, so its hazard's advice stands for one.
        const bool is_own =
            flag->hazard == layer.hazard || (layer.needs == Scope::coast && *flag == flag::coast_unseen);
        const bool bears = layer.needs.has_any(Scope::criteria) ? lowers : is_own;
        if (tally.count(*flag) > 0 && (bears || flag->effect == Effect::both || flag->effect == Effect::failure)) {
            const double percent = 100.0 * static_cast<double>(tally.count(*flag)) / static_cast<double>(tally.sites);
            append_item(shares, fmt::format("{} {:.0f} %", flag->code, std::ceil(percent)), ", ");
        }
    }
    std::string caution = shares.empty() ? "" : fmt::format("Cells flagged for missing data: {}.", shares);
    if (layer.needs.has(Scope::topography) && tally.on_coarse_ground > 0) {
        append_item(caution,
                    fmt::format("The elevation model has cells of up to {:.0f} m, so speeds on crests may be low.",
                                tally.coarsest_cell),
                    " ");
    }
    return caution;
}

MapPictures::MapPictures(const MapPlan& plan, const MapBlocks& blocks, const BlockTotals& totals)
    : plan_(&plan), blocks_(&blocks), totals_(&totals),
      step_((std::max(plan.grid.cells.width, plan.grid.cells.height) - 1) / MapPicture::most_cells + 1),
      shade_(faint_shade(blocks.sample(ground_layer(), plan.grid.cells, step_), plan.grid.cell_metres * step_)) {}

MapPicture MapPictures::of(const MapLayer& layer) const {
    const Grid<float> values = blocks_->sample(layer, plan_->grid.cells, step_);
    const std::vector<Stop> stops = stops_of(layer, *totals_);
    MapPicture picture{.title = plan_->title.empty() ? layer.title : plan_->title + ": " + layer.title,
                       .subject = layer.bands > 1 ? "Largest of the eight directions" : layer.title,
                       .colours = {values.window, MapPicture::blank},
                       .shade = &shade_,
                       .cell_metres = plan_->grid.cell_metres * step_,
                       .north = plan_->grid.north};
    const bool continuous = layer.kind == CellKind::quantity;
    std::vector<std::uint32_t> scale;
    const std::size_t levels = continuous ? 64 : stops.size();
    for (std::size_t i = 0; i < levels; ++i) {
        const double share = static_cast<double>(i) / static_cast<double>(levels - 1);
        scale.push_back(packed_rgb(continuous ? layer.legend->colour_along(share) : stops[i].colour));
    }
    const double per_unit = static_cast<double>(levels - 1) / (stops.back().value - stops.front().value);
    std::vector<bool> used(levels);
    for (std::size_t i = 0; i < values.cells.size(); ++i) {
        if (!std::isnan(values.cells[i])) {
            const double place = (values.cells[i] - stops.front().value) * per_unit + 0.5;
            const std::size_t level = std::min(static_cast<std::size_t>(std::max(place, 0.0)), levels - 1);
            picture.colours.cells[i] = scale[level];
            used[level] = true;
        }
    }
    for (std::size_t i = 0; i < stops.size(); ++i) {
        const bool cyclonic = layer.legend == &wind_class_legend() && stops[i].label.starts_with('C');
        if (!cyclonic || used[i]) {
            picture.legend.push_back({stops[i].label, packed_rgb(stops[i].colour)});
        }
    }
    if (continuous) {
        picture.scale = scale;
    }
    std::string source = fmt::format("{}. Made with sitehazard {}.", plan_->crs_name, program_version());
    if (step_ > 1) {
        source += fmt::format(" The picture shows one cell in {} each way.", step_);
    }
    picture.notes = {"Basis: " + plan_->basis, caution_for(layer, totals_->tally),
                     plan_->credits.empty() ? "" : "Data: " + plan_->credits, source};
    return picture;
}

} // namespace sitehazard
