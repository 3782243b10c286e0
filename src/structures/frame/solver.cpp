#include "structures/frame/solver.hpp"

#include <Eigen/SparseCholesky>

#include <algorithm>
#include <array>
#include <numeric>

namespace sitehazard {
namespace {

// Here each node has three freedoms: x, y and an anticlockwise rotation.
using EndVector = Eigen::Matrix<double, 6, 1>;
using EndMatrix = Eigen::Matrix<double, 6, 6>;

/// A member's three deformations (its stretch, and the turn of each end from its chord) and their stiffness.
struct BeamElement {
    BeamElement(const PlaneFrame& frame, const FrameMember& member) : length(frame.length(member)) {
        const double c = (frame.nodes[member.to].x - frame.nodes[member.from].x) / length;
        const double s = (frame.nodes[member.to].y - frame.nodes[member.from].y) / length;
        deformation << -c, -s, 0, c, s, 0,                          //
            -s / length, c / length, 1, s / length, -c / length, 0, //
            -s / length, c / length, 0, s / length, -c / length, 1;
        const double phi = 12 * member.flexural_rigidity / (member.shear_rigidity * length * length);
        const double bending = member.flexural_rigidity / (length * (1 + phi));
        stiffness << member.axial_rigidity / length, 0, 0, //
            0, (4 + phi) * bending, (2 - phi) * bending,   //
            0, (2 - phi) * bending, (4 + phi) * bending;
        for (std::size_t i = 0; i < 3; ++i) {
            freedoms[i] = 3 * member.from + i;
            freedoms[3 + i] = 3 * member.to + i;
        }
    }

    double length;
    Eigen::Matrix<double, 3, 6> deformation;
    Eigen::Matrix3d stiffness;
    std::array<std::size_t, 6> freedoms{};
};

bool is_held(FrameSupport support, std::size_t freedom) {
    return support == FrameSupport::fixed || (support == FrameSupport::pinned && freedom < 2) ||
           (support == FrameSupport::roller && freedom == 1);
}

/// The displacement of every freedom under the loads.
std::vector<double> frame_displacements(const PlaneFrame& frame, const std::vector<BeamElement>& elements,
                                        const std::vector<double>& loads) {
    std::vector<int> equation(loads.size(), -1);
    int count = 0;
    for (std::size_t i = 0; i < loads.size(); ++i) {
        equation[i] = is_held(frame.nodes[i / 3].support, i % 3) ? -1 : count++;
    }
    std::vector<double> displacements(loads.size());
    if (count == 0) {
        return displacements;
    }
    std::vector<Eigen::Triplet<double>> terms;
    for (const BeamElement& element : elements) {
        const EndMatrix global = element.deformation.transpose() * (element.stiffness * element.deformation).eval();
        for (int i = 0; i < 6; ++i) {
            for (int j = 0; j < 6; ++j) {
                const int row = equation[element.freedoms[i]];
                const int column = equation[element.freedoms[j]];
                if (row >= column && column >= 0) {
                    terms.emplace_back(row, column, global(i, j));
                }
            }
        }
    }
    Eigen::SparseMatrix<double> stiffness(count, count);
    stiffness.setFromTriplets(terms.begin(), terms.end());
    Eigen::VectorXd forces(count);
    for (std::size_t i = 0; i < loads.size(); ++i) {
        if (equation[i] >= 0) {
            forces[equation[i]] = loads[i];
        }
    }
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(stiffness);
    if (factors.info() != Eigen::Success) {
        return std::vector<double>(loads.size(), no_value);
    }
    const Eigen::VectorXd solved = factors.solve(forces);
    for (std::size_t i = 0; i < loads.size(); ++i) {
        displacements[i] = equation[i] >= 0 ? solved[equation[i]] : 0;
    }
    return displacements;
}

/// Whether a pin and another support, or a fixed base, hold a rigid body.
bool supports_hold(const std::vector<const FrameNode*>& supports) {
    constexpr double apart = 1e-6; // m
    for (const FrameNode* first : supports) {
        for (const FrameNode* second : supports) {
            const bool level_apart = std::abs(first->x - second->x) > apart;
            const bool one_above = second->support == FrameSupport::pinned && std::abs(first->y - second->y) > apart;
            if (first->support == FrameSupport::fixed ||
                (first->support == FrameSupport::pinned && (level_apart || one_above))) {
                return true;
            }
        }
    }
    return false;
}

} // namespace

std::optional<std::size_t> node_of_mechanism(const PlaneFrame& frame) {
    std::vector<std::size_t> body(frame.nodes.size());
    std::iota(body.begin(), body.end(), 0);
    for (const FrameMember& member : frame.members) {
        const std::size_t kept = std::min(body[member.from], body[member.to]);
        const std::size_t merged = std::max(body[member.from], body[member.to]);
        std::replace(body.begin(), body.end(), merged, kept);
    }
    std::vector<std::vector<const FrameNode*>> supports(body.size());
    for (std::size_t i = 0; i < body.size(); ++i) {
        if (frame.nodes[i].support != FrameSupport::free) {
            supports[body[i]].push_back(&frame.nodes[i]);
        }
    }
    for (std::size_t i = 0; i < body.size(); ++i) {
        if (body[i] == i && !supports_hold(supports[i])) {
            return i;
        }
    }
    return {};
}

std::optional<FrameResponse> solve_frame(const PlaneFrame& frame) {
    std::vector<BeamElement> elements;
    elements.reserve(frame.members.size());
    for (const FrameMember& member : frame.members) {
        elements.emplace_back(frame, member);
    }
    std::vector<double> loads;
    double largest_load = 0;
    for (const FrameNode& node : frame.nodes) {
        loads.insert(loads.end(), {node.load.x, node.load.y, -node.load.moment});
        largest_load =
            std::max({largest_load, std::abs(node.load.x), std::abs(node.load.y), std::abs(node.load.moment)});
    }
    const std::vector<double> moved = frame_displacements(frame, elements, loads);

    FrameResponse response;
    std::vector<double> resisted(loads.size());
    for (const BeamElement& element : elements) {
        EndVector ends;
        for (int i = 0; i < 6; ++i) {
            ends[i] = moved[element.freedoms[i]];
        }
        const Eigen::Vector3d actions = element.stiffness * (element.deformation * ends).eval();
        const EndVector end_forces = element.deformation.transpose() * actions;
        for (int i = 0; i < 6; ++i) {
            resisted[element.freedoms[i]] += end_forces[i];
        }
        response.members.push_back({actions[0], (actions[1] + actions[2]) / element.length, actions[1], actions[2]});
    }
    for (std::size_t n = 0; n < frame.nodes.size(); ++n) {
        std::array<double, 3> reaction{};
        for (std::size_t i = 0; i < 3; ++i) {
            const double unbalanced = resisted[3 * n + i] - loads[3 * n + i];
            if (is_held(frame.nodes[n].support, i)) {
                reaction[i] = unbalanced;
            } else if (!(std::abs(unbalanced) <= 1e-6 * largest_load)) {
                return {};
            }
        }
        response.nodes.push_back(
            {moved[3 * n], moved[3 * n + 1], 0 - moved[3 * n + 2], {reaction[0], reaction[1], 0 - reaction[2]}});
    }
    return response;
}

} // namespace sitehazard
