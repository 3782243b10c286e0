#pragma once

#include "model/geometry/geometry.hpp"

#include <cstdint>
#include <string_view>

namespace sitehazard {

/// Lines or rings written as "x y x y|x y x y", as the built-in maps hold them.
Rings parse_path(std::string_view text);

/// Kilometres between two positions (longitude, latitude): right to 0.1 % up to 500 km.
double kilometres_between(Point a, Point b);

/// Each line or ring, without its separator.
std::vector<std::span<const Point>> paths_of(std::span<const Point> rings);

/// Positive for a ring that runs anticlockwise.
double signed_area(std::span<const Point> ring);

/// Lines of longitudes and latitudes, separated as Rings are, to which distances can be measured quickly. A line may be
/// a single point.
class Lines {
public:
    Lines() = default;
    explicit Lines(Rings points);

    [[nodiscard]] const Rings& points() const { return points_; }
    [[nodiscard]] const Box& box() const { return box_; }

    struct Nearest {
        double kilometres = infinity;
        Point offset = no_point; ///< km east and north of the position
        std::size_t start = 0;   ///< among the points, of the segment that it is on
        double along = 0;        ///< that segment, from 0 to 1
    };

    /// The nearest point of any line, unless none is within `limit` kilometres.
    [[nodiscard]] Nearest nearest_to(Point position, double limit = infinity) const;
    [[nodiscard]] double kilometres_to(Point position, double limit = infinity) const {
        return nearest_to(position, limit).kilometres;
    }

private:
    /// Some consecutive points of one line.
    struct Run {
        std::uint32_t first;
        std::uint32_t count;
        Box box;
    };
    /// The runs from `first` up to `last`, under one box of the tree.
    struct Branch {
        std::size_t node;
        std::size_t first;
        std::size_t last;

        [[nodiscard]] std::size_t middle() const { return (first + last) / 2; }
        [[nodiscard]] Branch left() const { return {2 * node, first, middle()}; }
        [[nodiscard]] Branch right() const { return {2 * node + 1, middle(), last}; }
    };

    void build_tree();

    Rings points_;
    std::vector<Run> runs_;
    std::vector<Box> tree_; // the root is at 1
    Box box_;
};

/// Rings round some ground, of which none crosses or holds another.
class LandRings {
public:
    LandRings() = default;
    explicit LandRings(Rings rings);

    [[nodiscard]] const Lines& lines() const { return lines_; }
    /// Which ring a point of the lines is on, in their order.
    [[nodiscard]] std::size_t ring_of(const Lines::Nearest& nearest) const;
    /// Whether a position is inside, given the nearest point to it.
    [[nodiscard]] bool holds(Point position, const Lines::Nearest& nearest) const;

private:
    Lines lines_;
    std::vector<std::size_t> starts_; // of each ring, and one past the last
};

} // namespace sitehazard
