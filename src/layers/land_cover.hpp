#pragma once

#include "layers/buildings.hpp"
#include "layers/cover_classes.hpp"
#include "layers/elevation.hpp"

namespace sitehazard {

struct SiteChanges;

/// Terrain categories on the land cover's grid: its classes, with built-up ground refined by footprints and development
/// laid over them. A gap is sea if the ground is low enough, else suburb if it holds houses, else like the ground
/// beside it if it is narrow. Any thread may read it.
class CoverLayer {
public:
    /// Any of the layers may be null, so long as there are classes, footprints or a development with categories.
    CoverLayer(std::unique_ptr<CoverClasses> classes, const DevelopmentLayer* development,
               const BuildingLayer* buildings, const ElevationLayer* elevation, Notices& notices);

    [[nodiscard]] const CellSource& grid() const;
    [[nodiscard]] Grid<CoverCell> read(const Window& window) const { return cells_.read(window); }
    /// As it would be after some changes, which may be null.
    [[nodiscard]] Grid<CoverCell> read(const Window& window, const SiteChanges* changes) const;
    /// As the files give them, before any refinement. Null if the job has no land cover.
    [[nodiscard]] const CoverClasses* classes() const { return classes_.get(); }
    void report(Notices& notices) const;

private:
    [[nodiscard]] Grid<CoverCell> load(const Window& window, const SiteChanges* changes = nullptr) const;
    /// What the layers say of each cell, with the gaps that they leave. `areas` is empty without footprints.
    [[nodiscard]] Grid<CoverCell> mapped(const Grid<const CoverClass*>& classes, const Grid<float>& areas) const;
    [[nodiscard]] Grid<float> footprint_areas(const Window& window, const SiteChanges* changes) const;
    void develop(Grid<CoverCell>& cover) const;
    void change(Grid<CoverCell>& cover, const SiteChanges& changes) const;
    void fill_sea(Grid<CoverCell>& cover) const;

    std::unique_ptr<CoverClasses> classes_;
    const DevelopmentLayer* development_;
    const BuildingLayer* buildings_;
    const ElevationLayer* elevation_;
    Notices* notices_;
    std::unique_ptr<CellSource> blank_;
    BlockGrid<CoverCell> cells_;
};

} // namespace sitehazard
