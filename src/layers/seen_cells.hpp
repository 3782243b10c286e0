#pragma once

#include "layers/cover_classes.hpp"
#include "layers/elevation.hpp"
#include "survey/sea.hpp"

namespace sitehazard {

/// What the elevation and the land cover show of land and water, on one grid of longitudes and latitudes with cells of
/// about 10 m. Any thread may read it.
class SeenCells {
public:
    /// Either may be null. Both must outlive it.
    SeenCells(const ElevationLayer* elevation, const CoverClasses* cover);

    [[nodiscard]] Grid<Seen> read(const Window& window) const { return cells_.read(window); }
    /// The cell size in metres of the coarsest layer that may draw a shore in a window.
    [[nodiscard]] double accuracy_in(const Window& window) const;

    static Point cell_of(Point position) { return {position.x * columns_per_degree, position.y * rows_per_degree}; }
    static Point position_of(Point cell) { return {cell.x / columns_per_degree, cell.y / rows_per_degree}; }

private:
    static constexpr double columns_per_degree = 9600;
    static constexpr double rows_per_degree = 11200;

    [[nodiscard]] Grid<Seen> load(const Window& window) const;

    const ElevationLayer* elevation_;
    const CoverClasses* cover_;
    BlockGrid<const CoverClass*> classes_;
    BlockGrid<Seen> cells_;
};

} // namespace sitehazard
