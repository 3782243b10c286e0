#include "layers/reading/lines_in_degrees.hpp"

#include "base/error.hpp"

namespace sitehazard {

void put_in_degrees(std::span<Point> points, const Projection& projection) {
    const auto before = std::count_if(points.begin(), points.end(), is_finite);
    projection.to_lonlat(points);
    if (std::count_if(points.begin(), points.end(), is_finite) != before) {
        throw ValueError("its coordinates do not fit {}. Give the layer's crs.", projection.name());
    }
}

void append_in_degrees(std::span<const Point> paths, const Projection& projection, Rings& degrees) {
    constexpr double longest_side = 1000; // m: it then strays by 2 cm
    constexpr double most_steps = 1000;
    const double steps_per_unit = projection.is_geographic() ? 0 : projection.metres_per_unit() / longest_side;
    for (const std::span<const Point> path : paths_of(paths)) {
        const std::size_t start = degrees.size();
        for (std::size_t i = 1; i < path.size(); ++i) {
            const Point side = path[i] - path[i - 1];
            const auto steps = static_cast<int>(std::clamp(std::ceil(length(side) * steps_per_unit), 1.0, most_steps));
            for (int step = 0; step < steps; ++step) {
                degrees.push_back(path[i - 1] + side * (1.0 * step / steps));
            }
        }
        degrees.push_back(path.back());
        put_in_degrees(std::span(degrees).subspan(start), projection);
        degrees.push_back(no_point);
    }
}

} // namespace sitehazard
