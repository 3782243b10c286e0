#include "layers/elevation.hpp"

#include "hazards/wind/wind.hpp"
#include "layers/kinds.hpp"
#include "survey/ground.hpp"
#include "survey/hills/profile.hpp"

namespace sitehazard {

// Files often mark their gaps with -99, -9999, 32767 or the like without declaring it. No natural ground of either
// country lies below -20 m.
constexpr Range plausible_ground{-90, 9000};

ElevationLayer::ElevationLayer(const LayerSource& source, const LayerContext& context)
    : models_(open_rasters(source,
                           {.reduce = Reduce::mean,
                            .plausible = plausible_ground,
                            .cache_folder = context.cache_folder,
                            .holds_heights = true},
                           *context.notices)) {}

bool ElevationLayer::may_reach(const std::vector<Point>& corners) const {
    constexpr double bend = 0.1; // of the ground's size, since its sides are not straight on another grid
    return std::ranges::any_of(models_, [&corners](const auto& model) {
        std::vector<Point> cells = model->mosaic->crs().from_lonlat(corners);
        std::ranges::transform(cells, cells.begin(), model->mosaic->to_cell());
        const Box box = bounds(cells);
        return !std::ranges::all_of(cells, is_finite) ||
               !window_round(box.grown((box.max - box.min) * bend)).clipped(model->mosaic->extent()).empty();
    });
}

std::vector<float> ElevationLayer::heights_at(const std::vector<Point>& positions) const {
    std::vector<float> heights(positions.size(), no_cell);
    for (const auto& model : models_) {
        const std::vector<Point> points = model->mosaic->crs().from_lonlat(positions);
        BlockGrid<float>::Cursor cell(model->cells);
        for (std::size_t i = 0; i < points.size(); ++i) {
            heights[i] = std::isnan(heights[i]) ? cell(model->mosaic->to_cell()(points[i])) : heights[i];
        }
    }
    return heights;
}

std::vector<double> ElevationLayer::smooth_heights_at(const std::vector<Point>& positions) const {
    constexpr int spare = 8; // cells read on each side of a position, which then serve those near it
    std::vector<double> heights(positions.size(), no_value);
    for (const auto& model : models_) {
        const std::vector<Point> points = model->mosaic->crs().from_lonlat(positions);
        Grid<float> near;
        for (std::size_t i = 0; i < points.size(); ++i) {
            if (known(heights[i])) {
                continue;
            }
            const Point cell = model->mosaic->to_cell()(points[i]);
            if (const Window own{cell_index(cell.x), cell_index(cell.y), 1, 1};
                !near.window.grown(-1).contains(own.col, own.row)) {
                near = model->cells.read(own.grown(i + 1 < points.size() ? spare : 1));
            }
            heights[i] = sitehazard::height_at(Surface{&near, {cell}}, {});
        }
        if (std::ranges::all_of(heights, [](double height) { return known(height); })) {
            break;
        }
    }
    return heights;
}

LayerKind elevation_kind() {
    return {
        .spec =
            {.name = "elevation",
             .order = 10,
             .holds = "Rasters of ground level",
             .clues = {10, "Without it there are no wind speeds, unless mt is given.", profile_reach},
             .absence =
                 {&flag::no_elevation,
                  "There is no elevation layer, so M_t and the speeds are empty. Add [layers.elevation], or give mt.",
                  {&input::mt},
                  "M_t and the wind speeds will be empty."}},
        .read = [](const Section& section, const GivenLayers& job) {
            return GivenLayer{read_source(section, job.folder, {"band", "nodata", "unit"})};
        }};
}

} // namespace sitehazard
