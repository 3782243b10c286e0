#pragma once

#include "gis/geometry/box_index.hpp"

namespace sitehazard {

/// Rings of very many corners, of which a question about one place looks at only a few. Any thread may ask.
///
/// Each ring is halved again and again into stretches, each with its box. A stretch and its chord enclose nothing
/// outside that box, so for any place outside it the chord will do. Nothing is cut, so there are no new edges or
/// corners near the place, and no answer is rounded differently.
class IndexedRings {
public:
    explicit IndexedRings(Rings rings);

    struct Ring {
        std::size_t number = 0; ///< among those given
        std::vector<Point> corners;
    };

    /// In their order, rings that are the same as the whole ones within a box and on its border, and that run the same
    /// way round their highest corners. Elsewhere they may cross. Those that lie clear of the box may be left out.
    [[nodiscard]] std::vector<Ring> near(const Box& box) const;

    [[nodiscard]] bool has_edge_within(Point point, double distance) const;

private:
    /// The points from `first` to `last` inclusive, and the place of their box. Those of its halves follow that.
    struct Stretch {
        std::size_t first = 0;
        std::size_t last = 0;
        std::size_t node = 0;
    };
    struct Node {
        Box box;
        std::size_t second_half = 0; ///< its node; 0 if the stretch is too short to halve
    };

    void add_nodes(const Stretch& ring);
    [[nodiscard]] std::span<const Point> points_of(const Stretch& stretch) const;
    /// Goes along a ring, halving each stretch whose box `matters`. It gives `take` the points of each short stretch
    /// that matters and the ends of any other, until that returns false.
    template <typename Matters, typename Take>
    bool follow(const Stretch& ring, Matters matters, Take take) const;

    Rings points_;
    std::vector<Stretch> rings_;
    std::vector<Node> nodes_;
    BoxIndex index_;
};

} // namespace sitehazard
