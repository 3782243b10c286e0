#include "layers/land_cover.hpp"

#include "layers/reading/resample.hpp"
#include "layers/site_changes.hpp"
#include "model/geometry/geodesy.hpp"
#include "survey/terrain/built_up.hpp"
#include "survey/terrain/narrow_gaps.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

/// Ground no higher than this, where the land cover has nothing, is sea. In metres.
constexpr float sea_level = 0.5F;

constexpr int cover_block_side = 128;

Box box_of(const Window& window) {
    const Point corner{static_cast<double>(window.col), static_cast<double>(window.row)};
    return {corner, corner + Point{static_cast<double>(window.width), static_cast<double>(window.height)}};
}

/// As longitudes and latitudes.
std::vector<Point> corners_of(const CellSource& grid, const Window& window) {
    const Box cells = box_of(window);
    return {grid.position_of(cells.min), grid.position_of(cells.max), grid.position_of({cells.min.x, cells.max.y}),
            grid.position_of({cells.max.x, cells.min.y})};
}

/// Cells of about 10 m in longitude and latitude, on which to count houses where no layer brings a grid.
class BlankGrid final : public CellSource {
public:
    BlankGrid() {
        crs_.projection = Projection::of("EPSG:4326");
        to_cell_ = {{}, {9600, 0}, {0, -11200}};
    }
    [[nodiscard]] Grid<float> read(const Window& window) const override { return {window, no_cell}; }
};

} // namespace

CoverLayer::CoverLayer(std::unique_ptr<CoverClasses> classes, const DevelopmentLayer* development,
                       const BuildingLayer* buildings, const ElevationLayer* elevation, Notices& notices)
    : classes_(std::move(classes)), development_(development), buildings_(buildings), elevation_(elevation),
      notices_(&notices), blank_(classes_ ? nullptr : std::make_unique<BlankGrid>()),
      cells_([this](const Window& window) { return load(window); }, {}, cover_block_side) {}

const CellSource& CoverLayer::grid() const {
    if (classes_) {
        return classes_->grid();
    }
    if (development_ != nullptr && !development_->categories().empty()) {
        return *development_->categories().front();
    }
    return *blank_;
}

Grid<CoverCell> CoverLayer::read(const Window& window, const SiteChanges* changes) const {
    Grid<CoverCell> cover = read(window);
    if (changes == nullptr || changes->empty()) {
        return cover;
    }
    // Each block that a change can touch is made afresh, and is not kept.
    constexpr double influence = 500; // m: a large building, the hectare round it, and a narrow gap beside that
    const std::vector<Box> extents = changes->extents();
    const auto first = [](int cell) {
        return cell_index(static_cast<double>(cell) / cover_block_side) * cover_block_side;
    };
    for (int row = first(window.row); row < window.row + window.height; row += cover_block_side) {
        for (int col = first(window.col); col < window.col + window.width; col += cover_block_side) {
            const Window block{col, row, cover_block_side, cover_block_side};
            const Box near = grown_by_metres(bounds(corners_of(grid(), block)), influence);
            if (std::any_of(extents.begin(), extents.end(), [&near](const Box& box) { return box.meets(near); })) {
                const Grid<CoverCell> changed = load(block, changes);
                const Window part = block.clipped(window);
                for (int r = part.row; r < part.row + part.height; ++r) {
                    std::copy_n(&changed.at(part.col, r), part.width, &cover.at(part.col, r));
                }
            }
        }
    }
    return cover;
}

Grid<CoverCell> CoverLayer::load(const Window& window, const SiteChanges* changes) const {
    const NarrowGaps narrow(grid().cell_frame_at(grid().position_of(box_of(window).centre())));
    const Window wider = window.grown(narrow.margin());
    const Grid<const CoverClass*> classes = classes_ ? classes_->read(wider) : Grid<const CoverClass*>(wider, nullptr);
    const auto is_built_up = [](const CoverClass* c) { return c != nullptr && c->built_up(); };
    const bool has_built_up = std::any_of(classes.cells.begin(), classes.cells.end(), is_built_up);
    const bool has_gaps = std::find(classes.cells.begin(), classes.cells.end(), nullptr) != classes.cells.end();
    if (has_built_up && buildings_ == nullptr) {
        notices_->add("built_up_unchecked", "There are no footprints, so built-up ground keeps its scheme's category, "
                                            "usually suburb. That is unsafe for runways, car parks and large lots.");
    }
    const bool counts_houses = buildings_ != nullptr && (has_built_up || has_gaps);
    const Grid<float> areas = counts_houses ? footprint_areas(wider, changes) : Grid<float>{};
    Grid<CoverCell> known_cells = mapped(classes, areas);
    if (changes != nullptr) {
        change(known_cells, *changes);
    }

    Grid<CoverCell> cover(window, {});
    bool filled = false;
    for (int row = window.row; row < window.row + window.height; ++row) {
        for (int col = window.col; col < window.col + window.width; ++col) {
            CoverCell& cell = cover.at(col, row) = known_cells.at(col, row);
            if (cell.category == 0) {
                cell = counts_houses ? gap_among_houses(areas.at(col, row)) : cell;
                cell = cell.category == 0 ? narrow.fill(known_cells, col, row) : cell;
                filled = filled || cell.category != 0;
            }
        }
    }
    if (changes != nullptr) { // again, for the gaps that houses have filled
        change(cover, *changes);
    } else if (filled && classes_) {
        notices_->add(
            "land_cover_filled",
            fmt::format("The land cover has gaps. {}Those under {:g} m across take the smoothest ground beside "
                        "them, and the rest stay category 1.",
                        buildings_ != nullptr ? "Those among houses take the category of their density. " : "",
                        narrow_gap));
    }
    return cover;
}

Grid<CoverCell> CoverLayer::mapped(const Grid<const CoverClass*>& classes, const Grid<float>& areas) const {
    Grid<CoverCell> cover(classes.window, {});
    for (std::size_t i = 0; i < cover.cells.size(); ++i) {
        if (const CoverClass* meaning = classes.cells[i]) {
            cover.cells[i] =
                meaning->built_up() && !areas.cells.empty()
                    ? built_up_cell(areas.cells[i], meaning->densest)
                    : CoverCell{CoverCell::encode(meaning->category), CoverCell::encode(meaning->cyclonic)};
            cover.cells[i].bare_housing = meaning->housing && !areas.cells.empty() && areas.cells[i] == 0;
        }
    }
    if (development_ != nullptr) {
        develop(cover);
    }
    if (elevation_ != nullptr && elevation_->may_reach(corners_of(grid(), cover.window))) {
        fill_sea(cover);
    }
    return cover;
}

Grid<float> CoverLayer::footprint_areas(const Window& window, const SiteChanges* changes) const {
    const CellSource& grid = this->grid();
    const Box cells = box_of(window);
    Buildings near =
        buildings_->within(grown_by_metres(bounds(corners_of(grid, window)), 2 * hectare_radius), Wanted::built);
    if (changes != nullptr) {
        changes->take_away(near.footprints);
    }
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

void CoverLayer::develop(Grid<CoverCell>& cover) const {
    Grid<float> planned(cover.window, no_cell);
    for (const auto& areas : development_->categories()) {
        fill_gaps(planned, grid(), *areas, [&areas](const Window& window) { return areas->read(window); });
    }
    for (std::size_t i = 0; i < cover.cells.size(); ++i) {
        if (!std::isnan(planned.cells[i])) {
            const std::uint16_t category = CoverCell::encode(-planned.cells[i]);
            cover.cells[i] = {category, category};
        }
    }
}

void CoverLayer::change(Grid<CoverCell>& cover, const SiteChanges& changes) const {
    if (changes.cleared.empty() && changes.planted.empty()) {
        return;
    }
    std::vector<Point> positions = cell_centres(grid(), cover.window, [](std::size_t) { return true; });
    grid().crs().projection->to_lonlat(positions);
    Box drawn;
    for (const Box& box : changes.extents()) {
        drawn.add(box);
    }
    for (std::size_t i = 0; i < positions.size(); ++i) {
        if (drawn.contains(positions[i])) {
            cover.cells[i] = changes.cover_at(positions[i], cover.cells[i]);
        }
    }
}

void CoverLayer::fill_sea(Grid<CoverCell>& cover) const {
    std::vector<Point> positions =
        cell_centres(grid(), cover.window, [&cover](std::size_t i) { return cover.cells[i].category == 0; });
    grid().crs().projection->to_lonlat(positions);
    const std::vector<float> heights = elevation_->heights_at(positions);
    auto height = heights.begin();
    for (CoverCell& cell : cover.cells) {
        if (cell.category == 0 && *height++ <= sea_level) {
            cell = {CoverCell::unit, CoverCell::unit};
        }
    }
}

void CoverLayer::report(Notices& notices) const {
    if (classes_) {
        classes_->report(notices);
    }
}

} // namespace sitehazard
