#pragma once

#include "model/geometry/geometry.hpp"

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

// What a calculation asks its page to draw, in metres with y upwards. Names are users' text.
namespace sitehazard {

/// A roller holds its node vertically only.
enum class FrameSupport : std::uint8_t { free, fixed, pinned, roller };

/// A plane frame in elevation, with its loads and bending moments.
struct FrameDrawing {
    struct Node {
        std::string name;
        Point at;
        FrameSupport support = FrameSupport::free;
        Point force;       ///< kN
        double moment = 0; ///< kNm, clockwise
    };
    /// Its moments are in kNm, and positive with tension on the right of the way from `from` to `to`.
    struct Member {
        std::size_t from = 0;
        std::size_t to = 0;
        double moment_from = 0;
        double moment_to = 0;
    };

    std::string title;
    std::vector<Node> nodes;
    std::vector<Member> members;
};

/// A rectangular plan, with its walls or bracing lines.
struct PlanDrawing {
    enum class Lines : std::uint8_t { walls, bracing };

    struct Line {
        std::string name;
        Point from;
        Point to;
        std::string label; ///< its result
        bool fails = false;
        bool is_placed = true; ///< false where its position is only a sketch
        std::size_t piles = 0;
    };
    struct Centre {
        std::string name;
        Point at;
    };

    std::string title;
    std::string caption;
    Point size;
    Lines lines_are = Lines::walls;
    std::vector<Line> lines;
    std::vector<Centre> centres;
};

using Drawing = std::variant<FrameDrawing, PlanDrawing>;

} // namespace sitehazard
