#include "report/style/isolines.hpp"

#include <array>

namespace sitehazard {
namespace {

/// Four neighbouring samples, clockwise from the north-west.
struct PatchSquare {
    std::array<Point, 4> corners;
    std::array<double, 4> values;

    [[nodiscard]] bool crosses(std::size_t side, double level) const {
        return (values[side] > level) != (values[(side + 1) % 4] > level);
    }
    [[nodiscard]] Point crossing(std::size_t side, double level) const {
        const std::size_t next = (side + 1) % 4;
        return corners[side] +
               (corners[next] - corners[side]) * ((level - values[side]) / (values[next] - values[side]));
    }
};

/// From west to east in each row. Those that lack a sample are passed over.
template <typename Visit>
void for_each_square(const Patch& patch, const Box& area, Visit visit) {
    if (patch.side < 2) {
        return;
    }
    const int half = patch.side / 2;
    const auto index = [&](double metres) {
        return static_cast<int>(std::clamp(std::floor(metres / patch.step) + half, 0.0, patch.side - 2.0));
    };
    for (int row = index(-area.max.y); row <= index(-area.min.y); ++row) {
        for (int col = index(area.min.x), last = index(area.max.x); col <= last; ++col) {
            const float* north = &patch.values[row * patch.side + col];
            const float* south = north + patch.side;
            const Box box{{(col - half) * patch.step, (half - row - 1) * patch.step},
                          {(col + 1 - half) * patch.step, (half - row) * patch.step}};
            if (known(north[0] + north[1] + south[0] + south[1])) {
                visit(PatchSquare{{Point{box.min.x, box.max.y}, box.max, Point{box.max.x, box.min.y}, box.min},
                                  {north[0], north[1], south[1], south[0]}});
            }
        }
    }
}

} // namespace

std::vector<Point> isoline(const Patch& patch, double level, const Box& area) {
    std::vector<Point> path;
    for_each_square(patch, area, [&](const PatchSquare& square) {
        for (std::size_t side = 0; side < 4; ++side) {
            if (square.crosses(side, level)) {
                path.push_back(square.crossing(side, level));
            }
            if (path.size() % 3 == 2) {
                path.push_back(no_point);
            }
        }
    });
    return path;
}

Rings region_above(const Patch& patch, double level, const Box& area) {
    Rings rings;
    Point run_end = no_point; // the north-east corner of the last ring, if that is of whole squares
    for_each_square(patch, area, [&](const PatchSquare& square) {
        const auto above =
            std::count_if(square.values.begin(), square.values.end(), [=](double v) { return v > level; });
        if (above == 4 && square.corners[0] == run_end) {
            rings.end()[-4] = run_end = square.corners[1];
            rings.end()[-3] = square.corners[2];
        } else if (above > 0) {
            for (std::size_t side = 0; side < 4; ++side) {
                if (square.values[side] > level) {
                    rings.push_back(square.corners[side]);
                }
                if (square.crosses(side, level)) {
                    rings.push_back(square.crossing(side, level));
                }
            }
            rings.push_back(no_point);
            run_end = above == 4 ? square.corners[1] : no_point;
        }
    });
    return rings;
}

Range range_within(const Patch& patch, const Box& area) {
    Range range{infinity, -infinity};
    for_each_square(patch, area, [&range](const PatchSquare& square) {
        const auto [least, most] = std::minmax_element(square.values.begin(), square.values.end());
        range = {std::min(range.min, *least), std::max(range.max, *most)};
    });
    return range;
}

} // namespace sitehazard
