#include "commands/map/products/styles.hpp"

#include "base/number.hpp"
#include "commands/map/plan/layers.hpp"
#include "hazards/wind/wind.hpp"
#include "report/style/wording.hpp"

namespace sitehazard {
namespace {

/// Between two and eight round values that take in a range.
std::vector<Stop> round_stops(const MapLayer& layer, Range range) {
    const double step = round_step(std::max({range.max - range.min, 0.05 * range.max, 0.05}) / 6);
    const int first = cell_index(range.min / step + 1e-6);
    const int steps = std::max(1, -cell_index(1e-6 - range.max / step) - first);
    const int decimals = std::max(0, -cell_index(std::log10(step) + 1e-6));
    std::vector<Stop> stops;
    for (int i = 0; i <= steps; ++i) {
        const std::string text = fmt::format("{:.{}f}", (first + i) * step, decimals);
        stops.push_back({plain_number(text), layer.unit.empty() ? text : text + " " + layer.unit,
                         layer.legend->colour_along(static_cast<double>(i) / steps)});
    }
    return stops;
}

} // namespace

Shading shading_of(const MapLayer& layer) {
    if (layer.kind == CellKind::code) {
        return Shading::classes;
    }
    return layer.kind == CellKind::bits ? Shading::steps : Shading::smooth;
}

std::vector<Stop> stops_of(const MapLayer& layer, const BlockTotals& totals) {
    const std::span<const Swatch> entries = layer.legend->swatches;
    if (layer.kind == CellKind::bits) {
        return {{0, "ok", {0xea, 0xf4, 0xfb}},
                {least_partial_bits - 1.0, "ok, with advice", entries[0].colour},
                {least_failed_bits - 1.0, "partial", entries[1].colour},
                {2.0 * least_failed_bits, "failed", entries[2].colour}};
    }
    if (layer.kind == CellKind::quantity && layer.legend != &terrain_legend()) {
        const auto range = totals.ranges.find(&layer);
        return round_stops(layer, range != totals.ranges.end() ? range->second : Range{0, 1});
    }
    std::vector<Stop> stops;
    for (const Swatch& swatch : entries) {
        const double value =
            layer.kind == CellKind::code ? static_cast<double>(stops.size() + 1) : plain_number(swatch.name);
        stops.push_back({value, swatch.label, swatch.colour});
    }
    return stops;
}

std::string style_of(const MapLayer& layer, const BlockTotals& totals) {
    return raster_style(shading_of(layer), stops_of(layer, totals));
}

} // namespace sitehazard
