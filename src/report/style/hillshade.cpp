#include "report/style/hillshade.hpp"

#include <cmath>
#include <numbers>

namespace sitehazard {

Grid<float> hillshade(const Grid<float>& ground, double cell_metres) {
    const Window& window = ground.window;
    Grid<float> shade(window, no_cell);
    for (int row = window.row; row < window.row + window.height; ++row) {
        for (int col = window.col; col < window.col + window.width; ++col) {
            const float here = ground.at(col, row);
            if (std::isnan(here)) {
                continue;
            }
            const auto beside = [&](int right, int down) {
                const float there =
                    window.contains(col + right, row + down) ? ground.at(col + right, row + down) : here;
                return std::isnan(there) ? here : there;
            };
            const Point rise = Point{beside(1, 0) - beside(-1, 0), beside(0, 1) - beside(0, -1)} * (0.5 / cell_metres);
            shade.at(col, row) =
                static_cast<float>((1 + (rise.x + rise.y) / std::numbers::sqrt2) / std::sqrt(1 + dot(rise, rise)));
        }
    }
    return shade;
}

} // namespace sitehazard
