#include "layers/seen_cells.hpp"

namespace sitehazard {
namespace {

/// `meaning` is null where the land cover has nothing.
Seen seen_from(float height, const CoverClass* meaning) {
    constexpr float level_ground = 0.5F; // m: as low as this, with no cover to say otherwise, it is water
    constexpr float highest_tide = 3;
    constexpr float above_any_cliff = 100;
    const Water water = meaning != nullptr ? meaning->water : Water::unsaid;
    if (water == Water::sea) {
        return Seen::sea;
    }
    if (std::isnan(height)) {
        if (water == Water::none) {
            return Seen::land;
        }
        return meaning != nullptr ? Seen::water : Seen::nothing;
    }
    if (water != Water::none && height <= (water == Water::either ? highest_tide : level_ground)) {
        return Seen::low_water;
    }
    if (height <= highest_tide) {
        return Seen::low_land;
    }
    return height > above_any_cliff ? Seen::high_land : Seen::land;
}

/// From the cells of a small window to those of a layer. Nothing if the layer's projection makes no sense there.
std::optional<Affine> map_into(const CellSource& layer, const Window& window) {
    constexpr double most_cells = 20; // of the layer, to one of the window
    const Point corner{window.col + 0.0, window.row + 0.0};
    const auto place = [&](Point offset) {
        return layer.to_cell()(layer.crs().from_lonlat(SeenCells::position_of(corner + offset)));
    };
    const Point origin = place({0, 0});
    const Affine map{origin, (place({window.width + 0.0, 0}) - origin) * (1.0 / window.width),
                     (place({0, window.height + 0.0}) - origin) * (1.0 / window.height)};
    const bool is_sound = length(map.x_axis) < most_cells && length(map.y_axis) < most_cells;
    return is_sound ? std::optional(map) : std::nullopt;
}

/// Gives each cell of a grid that `is_empty` the layer's cell under its centre.
template <typename T, typename Empty>
void sample_into(Grid<T>& grid, const CellSource& layer, const BlockGrid<T>& cells, Empty is_empty) {
    const std::optional<Affine> map = map_into(layer, grid.window);
    if (!map) {
        return;
    }
    const Point size{grid.window.width + 0.0, grid.window.height + 0.0};
    const std::array corners{map->origin, (*map)(size), (*map)({size.x, 0}), (*map)({0, size.y})};
    const Grid<T> own = cells.read(window_round(bounds(corners)).grown(1));
    const Point start = map->origin - Point{own.window.col + 0.0, own.window.row + 0.0};
    auto cell = grid.cells.begin();
    for (int row = 0; row < grid.window.height; ++row) {
        Point at = start + map->offset({0.5, row + 0.5});
        for (int col = 0; col < grid.window.width; ++col, ++cell, at = at + map->x_axis) {
            if (is_empty(*cell)) {
                *cell = own.cells[static_cast<std::size_t>(at.y) * own.window.width + static_cast<std::size_t>(at.x)];
            }
        }
    }
}

} // namespace

SeenCells::SeenCells(const ElevationLayer* elevation, const CoverClasses* cover)
    : elevation_(elevation), cover_(cover),
      classes_([cover](const Window& window) { return cover->read(window); }, nullptr, 256),
      cells_([this](const Window& window) { return load(window); }, Seen::nothing, 64) {}

Grid<Seen> SeenCells::load(const Window& window) const {
    Grid<float> heights(window, no_cell);
    const auto is_gap = [](float height) { return std::isnan(height); };
    for (std::size_t i = 0; elevation_ != nullptr && i < elevation_->models().size(); ++i) {
        if (std::any_of(heights.cells.begin(), heights.cells.end(), is_gap)) {
            sample_into(heights, *elevation_->models()[i]->mosaic, elevation_->models()[i]->cells, is_gap);
        }
    }
    Grid<const CoverClass*> classes(window, nullptr);
    if (cover_ != nullptr) {
        sample_into(classes, cover_->grid(), classes_, [](const CoverClass* /*meaning*/) { return true; });
    }
    Grid<Seen> seen(window, Seen::nothing);
    std::transform(heights.cells.begin(), heights.cells.end(), classes.cells.begin(), seen.cells.begin(), seen_from);
    return seen;
}

double SeenCells::accuracy_in(const Window& window) const {
    constexpr double own_cell = 10;
    const Point centre = position_of({window.col + window.width / 2.0, window.row + window.height / 2.0});
    double coarsest = own_cell;
    if (cover_ != nullptr) {
        coarsest = std::fmax(coarsest, length(cover_->grid().cell_frame_at(centre).inverse().y_axis));
    }
    for (std::size_t i = 0; elevation_ != nullptr && i < elevation_->models().size(); ++i) {
        const CachedRaster& model = *elevation_->models()[i];
        if (!std::isnan(BlockGrid<float>::Cursor(model.cells)(model.mosaic->cell_frame_at(centre).origin))) {
            return std::fmax(coarsest, model.mosaic->source_cell());
        }
    }
    return coarsest;
}

} // namespace sitehazard
