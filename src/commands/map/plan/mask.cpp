#include "commands/map/plan/mask.hpp"

#include "base/cancellation.hpp"
#include "gis/dataset.hpp"
#include "model/geometry/geodesy.hpp"

#include <bit>

namespace sitehazard {

MapMask::MapMask(const std::optional<LayerSource>& source, const PlacedGrid& placed, Notices& notices)
    : placed_(&placed) {
    if (!source) {
        return;
    }
    const Box area = grown_by_metres(placed.area_of(placed.grid.cells), 1000);
    for (const std::string& path : source->all_files()) {
        files_.push_back(std::make_unique<PolygonLayer>(*open_features(path, *source, notices), area,
                                                        [](const Feature&) { return 1.0; }));
    }
}

bool MapMask::is_near(Point position, double metres) const {
    return files_.empty() || std::any_of(files_.begin(), files_.end(), [&](const auto& polygons) {
               return known(polygons->value_at(position, metres));
           });
}

bool MapMask::may_meet(const Window& window) const {
    // A mask in degrees or in Web Mercator stretches distances by one over the cosine of the latitude.
    const Point middle = placed_->crs->to_lonlat(placed_->grid.box_of(window).centre());
    const double radius = std::hypot(window.width, window.height) / 2 * placed_->grid.cell_metres;
    return !is_finite(middle) || is_near(middle, 1.25 * radius / std::cos(middle.y * degree));
}

std::vector<BlockId> MapMask::blocks() const {
    const Window& whole = placed_->grid.cells;
    const int side =
        static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::max({whole.width, whole.height, block_side}))));
    std::vector<BlockId> found;
    for (std::vector<Window> pending{{0, 0, side, side}}; !pending.empty();) {
        stop_if_interrupted();
        const Window square = pending.back();
        pending.pop_back();
        if (const Window inside = square.clipped(whole); inside.empty() || (!files_.empty() && !may_meet(inside))) {
            continue;
        }
        if (square.width == block_side) {
            found.push_back(block_id(square.col / block_side, square.row / block_side));
            continue;
        }
        const int half = square.width / 2;
        for (int quarter = 3; quarter >= 0; --quarter) {
            pending.push_back({square.col + quarter % 2 * half, square.row + quarter / 2 * half, half, half});
        }
    }
    return found;
}

} // namespace sitehazard
