#pragma once

#include "model/geometry/geometry.hpp"

#include <array>
#include <functional>
#include <optional>

namespace sitehazard {

/// A conversion of coordinates over one square, as a polynomial through some of its exact values. A map projection is
/// so smooth that this matches it to its own rounding, at a twentieth of the cost.
class SmoothPatch {
public:
    using Exact = std::function<void(std::span<Point>)>;

    /// Nothing if the conversion fails in the square, or parts from the polynomial by over `tolerance` at a corner, the
    /// middle of a side or the centre, as it does at the date line or where a datum shift ends.
    static std::optional<SmoothPatch> fit(const Exact& convert, Point centre, double side, double tolerance);

    [[nodiscard]] Point operator()(Point point) const;

private:
    static constexpr std::size_t order = 6;
    /// Chebyshev's, across a square of side 1.
    static constexpr std::array<double, order> nodes{-0.483, -0.354, -0.129, 0.129, 0.354, 0.483};

    Point centre_;
    double per_side_ = 0;
    Point base_; ///< taken off all the values, so that little is lost to rounding
    std::array<std::array<Point, order>, order> terms_; ///< Newton's divided differences, by y and then x
};

} // namespace sitehazard
