#include "survey/ground.hpp"

namespace sitehazard {
namespace {

/// The mean height of a square, from a lattice of samples, if most of them have data.
double mean_height(Ground ground, Point centre, double side) {
    constexpr int half = 2;
    constexpr int across = 2 * half + 1;
    double sum = 0;
    int count = 0;
    for (int i = -half; i <= half; ++i) {
        for (int j = -half; j <= half; ++j) {
            const double height = height_at(ground, centre + Point{i * side / across, j * side / across});
            if (known(height)) {
                sum += height;
                ++count;
            }
        }
    }
    return 2 * count > across * across ? sum / count : no_value;
}

} // namespace

double height_at(const Surface& surface, Point offset) {
    const Grid<float>& grid = *surface.heights;
    const Point at = surface.to_cell(offset);
    const auto value = [&grid](int col, int row) {
        return grid.window.contains(col, row) ? grid.at(col, row) : no_cell;
    };
    const double own = value(cell_index(at.x), cell_index(at.y));
    if (!known(own)) {
        return no_value;
    }
    const int col = cell_index(at.x - 0.5);
    const int row = cell_index(at.y - 0.5);
    const Point share{at.x - 0.5 - col, at.y - 0.5 - row};
    // Heights are taken about that of the own cell, so that level ground comes out exact.
    if (grid.window.contains(col, row) && grid.window.contains(col + 1, row + 1)) {
        const auto across = [&](const float* pair) { return pair[0] - own + share.x * (double{pair[1]} - pair[0]); };
        const double upper = across(&grid.at(col, row));
        if (const double rise = upper + share.y * (across(&grid.at(col, row + 1)) - upper); known(rise)) {
            return own + rise;
        }
    }
    double sum = 0;
    double weights = 0;
    for (int j = 0; j < 2; ++j) {
        for (int i = 0; i < 2; ++i) {
            if (const double height = value(col + i, row + j); known(height)) {
                const double weight = (i == 0 ? 1 - share.x : share.x) * (j == 0 ? 1 - share.y : share.y);
                sum += weight * (height - own);
                weights += weight;
            }
        }
    }
    return own + sum / weights;
}

double height_at(Ground ground, Point offset) {
    for (const Surface& surface : ground) {
        if (const double height = height_at(surface, offset); known(height)) {
            return height;
        }
    }
    return no_value;
}

const Surface* surface_under(Ground ground) {
    for (const Surface& surface : ground) {
        if (known(height_at(surface, {}))) {
            return &surface;
        }
    }
    return nullptr;
}

double rise_to(Ground ground, Point offset) {
    for (const Surface& surface : ground) {
        if (const double rise = height_at(surface, offset) - height_at(surface, {}); known(rise)) {
            return rise;
        }
    }
    return no_value;
}

double local_slope(const Surface& surface, double least_step) {
    const double step = std::fmax(least_step, surface.cell_size);
    const auto gradient = [&](Point along) {
        const double ahead = height_at(surface, along * step);
        const double behind = height_at(surface, along * -step);
        if (known(ahead - behind)) {
            return (ahead - behind) / (2 * step);
        }
        return (std::fmax(ahead, behind) - height_at(surface, {})) / step;
    };
    return length({gradient({1, 0}), gradient({0, 1})});
}

double regional_slope(Ground ground) {
    constexpr double cell = 926; // 30 seconds of arc
    const double east = mean_height(ground, {cell, 0}, cell) - mean_height(ground, {-cell, 0}, cell);
    const double north = mean_height(ground, {0, cell}, cell) - mean_height(ground, {0, -cell}, cell);
    return length({east, north}) / (2 * cell);
}

} // namespace sitehazard
