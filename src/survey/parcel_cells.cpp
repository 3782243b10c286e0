#include "survey/parcel_cells.hpp"

#include <utility>

namespace sitehazard {

void for_each_cell_under(std::span<const Point> rings, const Window& within,
                         const std::function<void(int col, int row)>& visit) {
    constexpr double sliver = 1e-4; // of a cell: what a change of CRS can add to a shared border
    const auto visit_run = [&](int row, int first, int last) {
        for (int col = std::max(first, within.col); col <= std::min(last, within.col + within.width - 1); ++col) {
            visit(col, row);
        }
    };

    // A covered cell either has an edge through it, or has its centre inside.
    std::vector<std::pair<int, double>> crossings;
    for (std::size_t i = 1; i < rings.size(); ++i) {
        if (!is_finite(rings[i - 1]) || !is_finite(rings[i])) {
            continue;
        }
        const auto [top, bottom] = std::minmax(rings[i - 1], rings[i], [](Point a, Point b) { return a.y < b.y; });
        const auto x_at = [top = top, bottom = bottom](double y, double if_level) {
            return top.y == bottom.y ? if_level : top.x + (bottom.x - top.x) * (y - top.y) / (bottom.y - top.y);
        };
        const int last = std::min(cell_index(bottom.y), within.row + within.height - 1);
        for (int row = std::max(cell_index(top.y), within.row); row <= last; ++row) {
            const double from = std::max(top.y, row + sliver);
            const double to = std::min(bottom.y, row + 1 - sliver);
            if (from <= to) {
                const Range x = {std::min(x_at(from, top.x), x_at(to, bottom.x)),
                                 std::max(x_at(from, top.x), x_at(to, bottom.x))};
                visit_run(row, cell_index(x.min + sliver), cell_index(x.max - sliver));
            }
            if (top.y <= row + 0.5 && row + 0.5 < bottom.y) {
                crossings.emplace_back(row, x_at(row + 0.5, 0));
            }
        }
    }
    std::sort(crossings.begin(), crossings.end());
    for (std::size_t i = 1; i < crossings.size(); i += 2) {
        visit_run(crossings[i].first, cell_index(crossings[i - 1].second + 0.5), cell_index(crossings[i].second - 0.5));
    }
}

} // namespace sitehazard
