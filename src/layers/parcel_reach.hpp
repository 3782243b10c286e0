#pragma once

#include "model/geometry/geodesy.hpp"
#include "standards/coast/coast.hpp"

namespace sitehazard {

/// The least distance in metres from a parcel's boundary to the sea, less the layer's `accuracy`, given the `distance`
/// from a position inside it. The boundary is measured, by `distance_from`, only where it could be in another zone.
template <typename Measure>
double nearest_of_parcel(Point position, const Rings& parcel, double distance, double accuracy, Measure distance_from) {
    constexpr double step = 10; // m
    constexpr double most_steps = 200;
    double nearest = distance;
    if (!parcel.empty() && distance < infinity) {
        const LocalPlane plane(position);
        const Box box = bounds(parcel);
        const Point low = plane.offset(box.min);
        const Point high = plane.offset(box.max);
        const double radius = length({std::max(-low.x, high.x), std::max(-low.y, high.y)});
        const bool matters = coast::has_limit_between(distance - radius - accuracy - 1, distance);
        for (std::size_t i = 1; matters && i < parcel.size(); ++i) {
            const double side = length(plane.offset(parcel[i]) - plane.offset(parcel[i - 1]));
            const int steps = known(side) ? static_cast<int>(std::min(most_steps, std::ceil(side / step))) : 0;
            for (int j = 0; j < steps; ++j) {
                nearest =
                    std::min(nearest, distance_from(parcel[i - 1] + (parcel[i] - parcel[i - 1]) * (1.0 * j / steps)));
            }
        }
    }
    return std::max(0.0, nearest - accuracy);
}

} // namespace sitehazard
