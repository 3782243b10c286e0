#include "gis/geometry/plain_ring.hpp"

#include "base/cell.hpp"

namespace sitehazard {
namespace {

/// Whether no two edges of a ring meet, but for neighbours at their corner. False wherever rounding could decide it.
bool keeps_clear(std::span<const Point> ring) {
    const std::size_t edges = ring.size() - 1;
    // 1 or -1 as a corner lies clearly to the left or the right of an edge, and else 0.
    const auto side = [ring](std::size_t edge, std::size_t corner) {
        const Point along = ring[edge + 1] - ring[edge];
        const Point to = ring[corner] - ring[edge];
        const double turn = cross(along, to);
        const double doubt = 1e-9 * (dot(along, along) + dot(to, to));
        return static_cast<int>(turn > doubt) - static_cast<int>(turn < -doubt);
    };
    const auto box = [ring](std::size_t edge) {
        Box round{ring[edge], ring[edge]};
        round.add(ring[edge + 1]);
        return round;
    };
    for (std::size_t i = 0; i < edges; ++i) {
        const std::size_t next = (i + 1) % edges;
        if (side(i, next + 1) == 0 && !(dot(ring[i + 1] - ring[i], ring[next + 1] - ring[next]) > 0)) {
            return false; // it doubles back, or stands still
        }
        for (std::size_t j = i + 2; j < (i == 0 ? edges - 1 : edges); ++j) {
            if (box(i).meets(box(j)) && side(i, j) * side(i, j + 1) <= 0 && side(j, i) * side(j, i + 1) <= 0) {
                return false;
            }
        }
    }
    return true;
}

} // namespace

Rings only_ring(std::string_view wkb) {
    constexpr std::size_t most_corners = 48;
    // Each is the mark of little-endian order, a type, and a count of 1.
    constexpr std::string_view one_part("\1\6\0\0\0\1\0\0\0", 9);
    constexpr std::string_view one_ring("\1\3\0\0\0\1\0\0\0", 9);
    wkb.remove_prefix(wkb.starts_with(one_part) ? one_part.size() : 0);
    if (!wkb.starts_with(one_ring) || wkb.size() < one_ring.size() + sizeof(std::uint32_t)) {
        return {};
    }
    ByteReader bytes(wkb.substr(one_ring.size()));
    const std::size_t count = bytes.get<std::uint32_t>();
    if (count < 4 || count > most_corners || bytes.rest().size() != count * sizeof(Point)) {
        return {};
    }
    Rings ring(count + 1, no_point);
    std::generate_n(ring.begin(), count, [&bytes] { return bytes.get<Point>(); });
    if (ring.front() != ring[count - 1] || !std::all_of(ring.begin(), ring.end() - 1, is_finite)) {
        return {};
    }
    return ring;
}

std::optional<Shape> plain_shape(std::string_view wkb) {
    Shape shape{.rings = only_ring(wkb)};
    if (shape.rings.empty()) {
        return std::nullopt;
    }
    const auto ring = std::span<const Point>(shape.rings).first(shape.rings.size() - 1);
    double twice_area = 0;
    Point moment;
    for (std::size_t i = 2; i < ring.size(); ++i) {
        const Point a = ring[i - 1] - ring[0];
        const Point b = ring[i] - ring[0];
        twice_area += cross(a, b);
        moment = moment + (a + b) * cross(a, b);
    }
    shape.area = std::abs(twice_area) / 2;
    shape.centre = shape.centroid = ring[0] + Point{moment.x / (3 * twice_area), moment.y / (3 * twice_area)};
    if (!keeps_clear(ring) || !contains(ring, shape.centroid)) {
        return std::nullopt;
    }
    return shape;
}

} // namespace sitehazard
