#include "gis/crs/smooth_patch.hpp"

namespace sitehazard {

std::optional<SmoothPatch> SmoothPatch::fit(const Exact& convert, Point centre, double side, double tolerance) {
    std::vector<Point> places;
    const auto add_lattice = [&](std::span<const double> steps) {
        for (const double y : steps) {
            for (const double x : steps) {
                places.push_back(centre + Point{x, y} * side);
            }
        }
    };
    add_lattice(nodes);
    add_lattice(std::array{-0.5, 0.0, 0.5});
    std::vector<Point> values = places;
    convert(values);

    SmoothPatch patch;
    patch.centre_ = centre;
    patch.per_side_ = 1 / side;
    patch.base_ = values.front();
    const auto take_differences = [](const auto& term) {
        for (std::size_t span = 1; span < order; ++span) {
            for (std::size_t i = order - 1; i >= span; --i) {
                term(i) = (term(i) - term(i - 1)) * (1 / (nodes[i] - nodes[i - span]));
            }
        }
    };
    for (std::size_t y = 0; y < order; ++y) {
        for (std::size_t x = 0; x < order; ++x) {
            patch.terms_[y][x] = values[y * order + x] - patch.base_;
        }
        take_differences([&](std::size_t x) -> Point& { return patch.terms_[y][x]; });
    }
    for (std::size_t x = 0; x < order; ++x) {
        take_differences([&](std::size_t y) -> Point& { return patch.terms_[y][x]; });
    }
    for (std::size_t i = order * order; i < places.size(); ++i) {
        if (!(length(patch(places[i]) - values[i]) <= tolerance)) {
            return std::nullopt;
        }
    }
    return patch;
}

Point SmoothPatch::operator()(Point point) const {
    const Point at = (point - centre_) * per_side_;
    const auto polynomial = [](const std::array<Point, order>& terms, double place) {
        Point sum = terms.back();
        for (std::size_t i = order - 1; i-- > 0;) {
            sum = sum * (place - nodes[i]) + terms[i];
        }
        return sum;
    };
    std::array<Point, order> rows;
    for (std::size_t y = 0; y < order; ++y) {
        rows[y] = polynomial(terms_[y], at.x);
    }
    return base_ + polynomial(rows, at.y);
}

} // namespace sitehazard
