#pragma once

#include "base/value.hpp"
#include "structures/framework/drawing.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sitehazard {

// Linear analysis of a plane frame with rigid joints, by direct stiffness. Units are m, kN and radians. x runs to the
// right and y up. Rotations, and moments that act on a joint, are positive clockwise.

inline constexpr std::size_t most_frame_nodes = 500;
inline constexpr std::size_t most_frame_members = 1500;

struct FrameForce {
    double x = 0;
    double y = 0;
    double moment = 0;
};

struct FrameNode {
    std::string name;
    double x = 0;
    double y = 0;
    FrameSupport support = FrameSupport::free;
    FrameForce load;
};

struct FrameMember {
    std::string name;
    std::size_t from = 0;
    std::size_t to = 0;
    double axial_rigidity = 0;        ///< E A
    double flexural_rigidity = 0;     ///< E I
    double shear_rigidity = infinity; ///< G A_v
    std::size_t section = 0;          ///< for the caller
};

struct PlaneFrame {
    std::vector<FrameNode> nodes;
    std::vector<FrameMember> members;

    [[nodiscard]] double length(const FrameMember& member) const {
        return std::hypot(nodes[member.to].x - nodes[member.from].x, nodes[member.to].y - nodes[member.from].y);
    }
};

struct FrameResponse {
    struct Node {
        double x = 0;
        double y = 0;
        double rotation = 0;
        FrameForce reaction;
    };
    struct Member {
        double axial = 0; ///< tension is positive
        double shear = 0; ///< the sum of the end moments over the length
        double moment_from = 0;
        double moment_to = 0;
    };

    std::vector<Node> nodes;
    std::vector<Member> members;
};

/// A node of any part that the supports leave free to slide or turn. With rigid joints there is no other mechanism.
std::optional<std::size_t> node_of_mechanism(const PlaneFrame& frame);

/// Nothing if the stiffnesses differ so widely that equilibrium is lost to rounding.
/// @pre there is no mechanism, and every member has a length and rigidities above zero
std::optional<FrameResponse> solve_frame(const PlaneFrame& frame);

} // namespace sitehazard
