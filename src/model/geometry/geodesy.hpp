#pragma once

#include "model/geometry/direction.hpp"
#include "model/geometry/geometry.hpp"

namespace sitehazard {

/// Roughly, along a meridian: sixty nautical miles.
inline constexpr double metres_in_degree = 111'120;

/// Metres in one degree of longitude and of latitude, on the WGS 84 ellipsoid.
inline Point metres_per_degree(double latitude) {
    constexpr double semi_major = 6378137;
    constexpr double e2 = 0.00669437999014;
    const double sine = std::sin(latitude * degree);
    const double w2 = 1 - e2 * sine * sine;
    const double normal = semi_major / std::sqrt(w2);
    return Point{normal * std::cos(latitude * degree), normal * (1 - e2) / w2} * degree;
}

/// The same meridian, from -180 up to 180.
inline double wrap_longitude(double longitude) {
    return longitude >= -180 && longitude < 180 ? longitude : longitude - 360 * std::floor((longitude + 180) / 360);
}

/// Metres east and true north of one position. The error grows with the square of the distance: in New Zealand about
/// 2 cm at 500 m, and 200 m at 50 km.
class LocalPlane {
public:
    explicit LocalPlane(Point centre) : centre_(centre), scale_(metres_per_degree(centre.y)) {}

    [[nodiscard]] Point offset(Point position) const {
        return {wrap_longitude(position.x - centre_.x) * scale_.x, (position.y - centre_.y) * scale_.y};
    }
    [[nodiscard]] Point position(Point metres) const {
        return centre_ + Point{metres.x / scale_.x, metres.y / scale_.y};
    }
    /// The box of longitudes and latitudes round a disc.
    [[nodiscard]] Box disc(double radius) const { return {position({-radius, -radius}), position({radius, radius})}; }

private:
    Point centre_;
    Point scale_;
};

/// A box of longitudes and latitudes, widened by at least a distance in metres.
inline Box grown_by_metres(const Box& box, double metres) {
    const Point scale = metres_per_degree(std::min(89.0, std::max(std::abs(box.min.y), std::abs(box.max.y))));
    return box.grown(Point{1 / scale.x, 1 / scale.y} * (1.02 * metres));
}

} // namespace sitehazard
