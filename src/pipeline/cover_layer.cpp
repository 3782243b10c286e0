#include "pipeline/cover_layer.hpp"

#include "model/geodesy.hpp"
#include "survey/built_up.hpp"

namespace sitehazard {
namespace {

/// Ground no higher than this, where the land cover has nothing, is sea. In metres.
constexpr float sea_level = 0.5F;

Box box_of(const Window& window) {
    const Point corner{static_cast<double>(window.col), static_cast<double>(window.row)};
    return {corner, corner + Point{static_cast<double>(window.width), static_cast<double>(window.height)}};
}

} // namespace

CoverLayer::CoverLayer(std::unique_ptr<CoverClasses> classes, const BuildingLayer* buildings,
                       const ElevationLayer* elevation, Notices& notices)
    : classes_(std::move(classes)), buildings_(buildings), elevation_(elevation), notices_(&notices),
      cells_([this](const Window& window) { return load(window); }, {}, 128, 32 << 20) {}

Grid<CoverCell> CoverLayer::load(const Window& window) const {
    const Grid<const CoverClass*> classes = classes_->read(window);
    const bool has_built_up = std::any_of(classes.cells.begin(), classes.cells.end(),
                                          [](const CoverClass* c) { return c != nullptr && c->built_up; });
    if (has_built_up && buildings_ == nullptr) {
        notices_->add("built_up_unchecked", "There are no footprints, so built-up ground keeps its scheme's category, "
                                            "usually suburb. That is unsafe for runways, car parks and large lots.");
    }
    const bool refine = has_built_up && buildings_ != nullptr;
    const Grid<float> areas = refine ? footprint_areas(window) : Grid<float>{};

    Grid<CoverCell> cover(window, {});
    for (std::size_t i = 0; i < cover.cells.size(); ++i) {
        if (const CoverClass* meaning = classes.cells[i]) {
            const CoverCell cell{CoverCell::encode(meaning->category), CoverCell::encode(meaning->cyclonic)};
            cover.cells[i] = refine && meaning->built_up ? refine_built_up(cell, areas.cells[i]) : cell;
        }
    }
    if (elevation_ != nullptr) {
        fill_sea(cover);
    }
    return cover;
}

Grid<float> CoverLayer::footprint_areas(const Window& window) const {
    const CellSource& grid = classes_->grid();
    const Box cells = box_of(window);
    const Box area =
        bounds(std::array{grid.position_of(cells.min), grid.position_of(cells.max),
                          grid.position_of({cells.min.x, cells.max.y}), grid.position_of({cells.max.x, cells.min.y})});
    const Buildings near = buildings_->within(grown_by_metres(area, 2 * hectare_radius));
    std::vector<Point> centroids;
    for (const Footprint* footprint : near.footprints) {
        centroids.push_back(footprint->centroid);
    }
    centroids = grid.crs().from_lonlat(std::move(centroids));

    Grid<float> areas(window, 0);
    Affine frame = grid.cell_frame_at(grid.position_of(cells.centre()));
    for (std::size_t i = 0; i < centroids.size(); ++i) {
        frame.origin = grid.to_cell()(centroids[i]);
        add_to_hectares(areas, frame, near.footprints[i]->area);
    }
    return areas;
}

void CoverLayer::fill_sea(Grid<CoverCell>& cover) const {
    const CellSource& grid = classes_->grid();
    const Affine to_crs = grid.to_cell().inverse();
    std::vector<CoverCell*> gaps;
    std::vector<Point> positions;
    for (int row = cover.window.row; row < cover.window.row + cover.window.height; ++row) {
        for (int col = cover.window.col; col < cover.window.col + cover.window.width; ++col) {
            if (cover.at(col, row).category == 0) {
                gaps.push_back(&cover.at(col, row));
                positions.push_back(to_crs({col + 0.5, row + 0.5}));
            }
        }
    }
    grid.crs().projection->to_lonlat(positions);
    const std::vector<float> heights = elevation_->heights_at(positions);
    for (std::size_t i = 0; i < gaps.size(); ++i) {
        if (heights[i] <= sea_level) {
            *gaps[i] = {CoverCell::unit, CoverCell::unit};
        }
    }
}

} // namespace sitehazard
