#include "commands/map/cell_screen.hpp"

#include "commands/map/products/block.hpp"
#include "engine/engine.hpp"
#include "hazards/framework/basis.hpp"
#include "model/geometry/geodesy.hpp"
#include "survey/terrain/terrain.hpp"

#include <filesystem>

namespace sitehazard {
namespace {

double cell_height(const Job& job) {
    const InputValues no_columns;
    return Ledger(job.inputs, no_columns).given(input::height).value;
}

/// The work that these layers need. A layer of the job that serves none of it is not even opened.
Scope scope_for(const Job& job, const LayerList& layers) {
    Scope scope = needs_of(layers);
    if (cell_height(job) == height_of_building) {
        scope |= Scope::own_building;
    }
    if (scope.has(Scope::earthquake) && layers.back()->kind == CellKind::bits) {
        scope |= Scope::advice;
    }
    if (scope.has(Scope::criteria | Scope::advice)) { // for all the flags that a site would have
        scope |= Scope::coast;
    }
    return scope;
}

std::string screen_block(BlockId block, const Engine& engine, const PlacedGrid& placed, const MapMask& mask,
                         const BlockFormat& format) {
    const Window window = block_window(block).clipped(placed.grid.cells);
    std::vector<Point> centres;
    centres.reserve(window.size());
    for (int row = window.row; row < window.row + window.height; ++row) {
        for (int col = window.col; col < window.col + window.width; ++col) {
            centres.push_back(placed.grid.centre_of(col, row));
        }
    }
    placed.crs->to_lonlat(centres);
    std::vector<Site> sites;
    sites.reserve(centres.size());
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < centres.size(); ++i) {
        if (is_finite(centres[i]) && mask.covers(centres[i])) {
            sites.push_back(point_site(centres[i]));
            places.push_back(i / window.width * block_side + i % window.width);
        }
    }
    std::vector<SiteResult> results = sites.empty() ? std::vector<SiteResult>{} : engine.screen(sites);
    Tally tally;
    for (std::size_t i = 0; i < results.size(); ++i) {
        const int col = window.col + static_cast<int>(places[i] % block_side);
        const int row = window.row + static_cast<int>(places[i] / block_side);
        if (results[i].flags.has(flag::invalid_input)) {
            const Point centre = placed.grid.centre_of(col, row);
            results[i].id = fmt::format("{:.1f},{:.1f}", centre.x, centre.y);
        }
        tally.add(std::int64_t{row} * placed.grid.cells.width + col, results[i]);
    }
    return format.pack(results, places, tally);
}

/// The longitudes and latitudes within which any cell of the blocks reads a vector layer.
Box extent_to_read(const std::vector<BlockId>& blocks, const PlacedGrid& placed, const Job& job) {
    constexpr double margin = 1500; // m: room for a coarse cell of land cover and the hectare round it
    Box cells;
    for (const BlockId block : blocks) {
        const Window window = block_window(block);
        const Point corner{static_cast<double>(window.col), static_cast<double>(window.row)};
        cells.add(Box{corner, corner + Point{block_side - 1, block_side - 1}});
    }
    const double height = cell_height(job);
    return grown_by_metres(placed.area_of(window_round(cells).clipped(placed.grid.cells)),
                           terrain_reach(height == height_of_building ? input::height.range.max : height) + margin);
}

void refuse_without_room(const std::string& folder, double bytes) {
    std::error_code unknown;
    const auto room = static_cast<double>(std::filesystem::space(folder, unknown).available);
    if (!unknown && bytes > room) {
        throw RunError("{} has {:.1f} GB free, and the map's working file alone needs {:.1f} GB more. Make space, "
                       "or choose fewer --layers or a coarser --resolution.",
                       folder, room / 1e9, bytes / 1e9);
    }
}

} // namespace

void screen_blocks(const std::vector<BlockId>& blocks, const Job& job, const LayerList& layers,
                   const PlacedGrid& placed, const MapMask& mask, const std::string& output, ResumableRun& work,
                   Observer& observer) {
    std::vector<ResumableRun::Task> tasks;
    tasks.reserve(blocks.size());
    std::size_t left = 0;
    for (const BlockId block : blocks) {
        tasks.push_back({block, block_window(block).clipped(placed.grid.cells).size()});
        left += work.checkpoints().has(block) ? 0 : 1;
    }
    if (left == 0) {
        return;
    }
    const BlockFormat format(layers);
    const std::string folder = std::filesystem::path(output).parent_path();
    refuse_without_room(folder, static_cast<double>(left * format.bytes_of_cells()));
    const Engine engine(
        job, {extent_to_read(blocks, placed, job), folder, cache_folder_beside(output), scope_for(job, layers)});
    const auto compute = [&](BlockId block) { return screen_block(block, engine, placed, mask, format); };
    work.work(tasks, {.compute = compute, .notices = [&] { return engine.notices(); }}, observer);
}

} // namespace sitehazard
