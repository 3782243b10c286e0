#pragma once

#include "pipeline/building_layer.hpp"
#include "pipeline/cover_classes.hpp"
#include "pipeline/elevation_layer.hpp"

namespace sitehazard {

/// Terrain categories on the land cover's grid: its classes, with built-up ground refined by footprints, and gaps that
/// the elevation model shows to be sea filled in. Any thread may read it.
class CoverLayer {
public:
    /// `buildings` and `elevation` may be null.
    CoverLayer(std::unique_ptr<CoverClasses> classes, const BuildingLayer* buildings, const ElevationLayer* elevation,
               Notices& notices);

    [[nodiscard]] const CoverClasses& classes() const { return *classes_; }
    [[nodiscard]] Grid<CoverCell> read(const Window& window) const { return cells_.read(window); }

private:
    [[nodiscard]] Grid<CoverCell> load(const Window& window) const;
    [[nodiscard]] Grid<float> footprint_areas(const Window& window) const;
    void fill_sea(Grid<CoverCell>& cover) const;

    std::unique_ptr<CoverClasses> classes_;
    const BuildingLayer* buildings_;
    const ElevationLayer* elevation_;
    Notices* notices_;
    BlockGrid<CoverCell> cells_;
};

} // namespace sitehazard
