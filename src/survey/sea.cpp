#include "survey/sea.hpp"

#include <functional>
#include <iterator>

namespace sitehazard {
namespace {

/// Cells. Twice this is the widest causeway that the tide passes, and about the narrowest water that counts as sea.
constexpr int half_causeway = 5;

using CellMask = Grid<std::uint8_t>;

template <typename Test>
CellMask mask_where(const Grid<Seen>& cells, Test test) {
    CellMask mask(cells.window, 0);
    std::transform(cells.cells.begin(), cells.cells.end(), mask.cells.begin(), test);
    return mask;
}

/// The cells within half a causeway of any that is set, along both axes. It is sound only so far from the edge.
CellMask widened(CellMask mask) {
    for (const std::size_t stride : {std::size_t{1}, static_cast<std::size_t>(mask.window.width)}) {
        const std::vector<std::uint8_t> before = mask.cells;
        const std::uint8_t* const from = before.data();
        std::uint8_t* const to = mask.cells.data();
        for (std::size_t shift = stride; shift <= half_causeway * stride; shift += stride) {
            const std::size_t count = before.size() - shift;
            std::transform(to, to + count, from + shift, to, std::bit_or<>());
            std::transform(to + shift, to + shift + count, from, to + shift, std::bit_or<>());
        }
    }
    return mask;
}

/// Set cells that join side to side.
struct CellPatch {
    struct Run {
        int row;
        int first;
        int last;
    };

    std::vector<Run> runs;
    Box box;

    /// Whether it is small enough to be seen whole from any window that holds part of it.
    [[nodiscard]] bool is_small() const {
        return std::max(box.max.x - box.min.x, box.max.y - box.min.y) < tide_margin - 1;
    }

    /// Calls `visit` for its cells, and those within `margin` of its runs.
    template <typename Visit>
    void each(Grid<Seen>& cells, int margin, Visit visit) const {
        for (const Run& run : runs) {
            const Window part =
                Window{run.first, run.row, run.last - run.first + 1, 1}.grown(margin).clipped(cells.window);
            for (int row = part.row; row < part.row + part.height; ++row) {
                std::for_each_n(&cells.at(part.col, row), part.width, visit);
            }
        }
    }
};

/// Clears the run of set cells through one cell.
CellPatch::Run take_run(CellMask& mask, int col, int row) {
    std::uint8_t* const start = &mask.at(mask.window.col, row);
    std::uint8_t* const own = &mask.at(col, row);
    std::uint8_t* const first = std::find(std::reverse_iterator(own), std::reverse_iterator(start), 0).base();
    std::uint8_t* const end = std::find(own, start + mask.window.width, 0);
    std::fill(first, end, 0);
    return {row, col + static_cast<int>(first - own), col + static_cast<int>(end - own) - 1};
}

CellPatch take_patch(CellMask& mask, int col, int row) {
    CellPatch patch{{take_run(mask, col, row)}};
    for (std::size_t i = 0; i < patch.runs.size(); ++i) {
        const CellPatch::Run run = patch.runs[i];
        patch.box.add(Box{{run.first + 0.0, run.row + 0.0}, {run.last + 0.0, run.row + 0.0}});
        for (const int beside : {run.row - 1, run.row + 1}) {
            if (!mask.window.contains(run.first, beside)) {
                continue;
            }
            const std::uint8_t* const start = &mask.at(run.first, beside);
            const std::uint8_t* const end = start + (run.last - run.first + 1);
            for (const std::uint8_t* set = std::find(start, end, 1); set != end; set = std::find(set, end, 1)) {
                patch.runs.push_back(take_run(mask, run.first + static_cast<int>(set - start), beside));
            }
        }
    }
    return patch;
}

std::vector<CellPatch> patches_of(CellMask mask) {
    std::vector<CellPatch> patches;
    const Window window = mask.window;
    const auto end = mask.cells.end();
    for (auto set = std::find(mask.cells.begin(), end, 1); set != end; set = std::find(set, end, 1)) {
        const auto index = static_cast<int>(set - mask.cells.begin());
        patches.push_back(take_patch(mask, window.col + index % window.width, window.row + index / window.width));
    }
    return patches;
}

bool is_tidal(Seen cell) {
    return cell == Seen::low_water || cell == Seen::sea;
}

bool is_unsettled(Seen cell) {
    return cell == Seen::nothing || cell == Seen::water;
}

void level_water(Grid<Seen>& cells) {
    for (const CellPatch& patch : patches_of(mask_where(cells, [](Seen cell) { return cell == Seen::water; }))) {
        bool meets_low = false;
        bool meets_high = false;
        bool meets_other = false;
        patch.each(cells, 1, [&](Seen cell) {
            meets_low = meets_low || is_tidal(cell) || cell == Seen::low_land;
            meets_high = meets_high || cell == Seen::high_land;
            meets_other = meets_other || cell == Seen::land;
        });
        if (meets_low || (meets_high && !meets_other)) {
            patch.each(cells, 0, [meets_low](Seen& cell) { cell = meets_low ? Seen::low_water : Seen::land; });
        }
    }
}

void fill_small_gaps(Grid<Seen>& cells) {
    for (const CellPatch& patch : patches_of(mask_where(cells, is_unsettled))) {
        if (patch.is_small()) {
            patch.each(cells, 0, [](Seen& cell) { cell = Seen::land; });
        }
    }
}

/// Water that runs out of the layers may go on to the sea, so it is no pond.
void drain_ponds(Grid<Seen>& cells) {
    for (const CellPatch& patch : patches_of(widened(mask_where(cells, is_tidal)))) {
        bool is_pond = patch.is_small();
        if (is_pond) {
            patch.each(cells, 0,
                       [&is_pond](Seen cell) { is_pond = is_pond && cell != Seen::sea && !is_unsettled(cell); });
        }
        if (is_pond) {
            patch.each(cells, 0, [](Seen& cell) { cell = Seen::land; });
        }
    }
}

} // namespace

Tide tide_of(Seen everywhere) {
    if (is_tidal(everywhere)) {
        return Tide::sea;
    }
    return is_unsettled(everywhere) ? Tide::unknown : Tide::land;
}

Grid<Tide> find_tides(Grid<Seen> cells) {
    level_water(cells);
    fill_small_gaps(cells);
    drain_ponds(cells);
    CellMask offshore = widened(mask_where(cells, [](Seen cell) { return tide_of(cell) == Tide::land; }));
    std::transform(offshore.cells.begin(), offshore.cells.end(), offshore.cells.begin(), std::logical_not<>());
    const CellMask wide = widened(std::move(offshore));

    Grid<Tide> tides(cells.window.grown(-tide_margin), Tide::land);
    for (int row = tides.window.row; row < tides.window.row + tides.window.height; ++row) {
        for (int col = tides.window.col; col < tides.window.col + tides.window.width; ++col) {
            const Tide tide = tide_of(cells.at(col, row));
            tides.at(col, row) = tide == Tide::sea && wide.at(col, row) == 0 ? Tide::channel : tide;
        }
    }
    return tides;
}

} // namespace sitehazard
