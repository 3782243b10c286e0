#include "structures/frame/solver.hpp"

#include <gtest/gtest.h>

#include <random>

namespace sitehazard {
namespace {

constexpr double test_ea = 2e6;
constexpr double test_ei = 8e4;
constexpr double test_gav = 4e5;

using enum FrameSupport;

/// Members from each node to the next.
PlaneFrame chain_of(std::vector<FrameNode> nodes, double shear = test_gav) {
    PlaneFrame frame{std::move(nodes)};
    for (std::size_t i = 1; i < frame.nodes.size(); ++i) {
        frame.members.push_back({"", i - 1, i, test_ea, test_ei, shear});
    }
    return frame;
}

FrameResponse solved(const PlaneFrame& frame) {
    EXPECT_FALSE(node_of_mechanism(frame));
    std::optional<FrameResponse> response = solve_frame(frame);
    if (!response) {
        throw std::logic_error("the frame was not solved");
    }
    return std::move(*response);
}

/// Bays of 6 m and storeys of 4 m on fixed bases. Nodes run along each floor in turn.
PlaneFrame grid_of(std::size_t bays, std::size_t storeys, const FrameMember& column, const FrameMember& beam) {
    PlaneFrame frame;
    const auto join = [&frame](FrameMember member, std::size_t back) {
        member.to = frame.nodes.size() - 1;
        member.from = member.to - back;
        frame.members.push_back(member);
    };
    for (std::size_t floor = 0; floor <= storeys; ++floor) {
        for (std::size_t line = 0; line <= bays; ++line) {
            frame.nodes.push_back({"", 6.0 * line, 4.0 * floor, floor == 0 ? fixed : FrameSupport::free});
            if (floor > 0) {
                join(column, bays + 1);
            }
            if (floor > 0 && line > 0) {
                join(beam, 1);
            }
        }
    }
    return frame;
}

PlaneFrame random_frame(std::mt19937& random) {
    std::uniform_real_distribution<double> unit(-1, 1);
    const FrameMember member{"", 0, 0, test_ea, test_ei, test_gav};
    const std::size_t bays = 1 + random() % 3;
    PlaneFrame frame = grid_of(bays, 1 + random() % 3, member, member);
    for (FrameNode& node : frame.nodes) {
        node.x += unit(random);
        node.y += unit(random);
        node.load = {100 * unit(random), 100 * unit(random), 100 * unit(random)};
        node.support = node.support == fixed && unit(random) > 0 ? pinned : node.support;
    }
    for (FrameMember& one : frame.members) {
        one.flexural_rigidity *= 1.5 + unit(random);
    }
    return frame;
}

TEST(FrameSolver, CantileverAtAnyAngleMatchesTimoshenko) {
    for (const double angle : {0.0, 0.7, 1.5707963267948966, 2.5, -2.0}) {
        const double c = std::cos(angle);
        const double s = std::sin(angle);
        // 50 kN along the member, and 10 kN across it, turning it clockwise.
        const FrameResponse r = solved(
            chain_of({{"", 0, 0, fixed}, {"", 4 * c, 4 * s, FrameSupport::free, {50 * c + 10 * s, 50 * s - 10 * c}}}));
        EXPECT_NEAR(r.nodes[1].x * c + r.nodes[1].y * s, 50 * 4 / test_ea, 1e-12);
        EXPECT_NEAR(r.nodes[1].x * s - r.nodes[1].y * c, 10 * 64 / (3 * test_ei) + 10 * 4 / test_gav, 1e-12);
        EXPECT_NEAR(r.nodes[1].rotation, 10 * 16 / (2 * test_ei), 1e-12);
        EXPECT_NEAR(r.members[0].axial, 50, 1e-8);
        EXPECT_NEAR(r.members[0].shear, 10, 1e-8);
        EXPECT_NEAR(r.members[0].moment_from, 40, 1e-8);
        EXPECT_NEAR(r.nodes[0].reaction.moment, -40, 1e-8);
    }
}

TEST(FrameSolver, BeamsMatchTheirClosedForms) {
    const auto beam = [](FrameSupport left, FrameSupport right, double shear) {
        return solved(
            chain_of({{"", 0, 0, left}, {"", 4, 0, FrameSupport::free, {0, -100}}, {"", 8, 0, right}}, shear));
    };
    const double cubed = 100 * 512 / test_ei;
    const double in_shear = 100 * 8 / (4 * test_gav);
    const FrameResponse simple = beam(pinned, roller, test_gav);
    EXPECT_NEAR(simple.nodes[1].y, -cubed / 48 - in_shear, 1e-12);
    EXPECT_NEAR(simple.nodes[0].rotation, 100 * 64 / (16 * test_ei), 1e-12);
    const FrameResponse built_in = beam(fixed, fixed, test_gav);
    EXPECT_NEAR(built_in.nodes[1].y, -cubed / 192 - in_shear, 1e-12);
    EXPECT_NEAR(built_in.members[0].moment_from, 100, 1e-8);
    const FrameResponse propped = beam(fixed, roller, infinity);
    EXPECT_NEAR(propped.nodes[1].y, -7 * cubed / 768, 1e-12);
    EXPECT_NEAR(propped.nodes[2].reaction.y, 100 * 5.0 / 16, 1e-8);
    EXPECT_NEAR(propped.nodes[0].reaction.moment, -3 * 100 * 8 / 16.0, 1e-8);
}

TEST(FrameSolver, AnEndMomentBendsACantileverIntoAnArc) {
    const FrameResponse r = solved(chain_of({{"", 0, 0, fixed}, {"", 4, 0, FrameSupport::free, {0, 0, 20}}}));
    EXPECT_NEAR(r.nodes[1].rotation, 20 * 4 / test_ei, 1e-12);
    EXPECT_NEAR(r.nodes[1].y, -20 * 16 / (2 * test_ei), 1e-12);
}

// A symmetric bay under lateral load is a column with a spring of 6 E I / L at each floor. With k = E I / h for the
// column and its storey shear Q, slope-deflection gives end moments of k (turn of one end - turn of the other) + Q h
// / 2.
TEST(FrameSolver, ThreeStoreysMatchSlopeDeflection) {
    constexpr double rigid = 1e12;
    PlaneFrame frame = grid_of(1, 3, {"", 0, 0, rigid, test_ei}, {"", 0, 0, rigid, test_ei / 2});
    frame.nodes[2].load.x = 20;
    frame.nodes[4].load.x = 40;
    frame.nodes[6].load.x = 60;
    const FrameResponse r = solved(frame);

    const std::array<double, 4> shear{60, 50, 30, 0}; // in one column
    const double k = test_ei / 4;
    const double spring = 6 * (test_ei / 2) / 6;
    std::array<double, 5> turn{};
    for (int sweep = 0; sweep < 200; ++sweep) {
        for (std::size_t i = 1; i <= 3; ++i) {
            const double above = i < 3 ? k : 0;
            turn[i] = ((shear[i - 1] + shear[i]) * 2 + k * turn[i - 1] + above * turn[i + 1]) / (k + above + spring);
        }
    }
    double sway = 0;
    for (std::size_t i = 1; i <= 3; ++i) {
        sway += shear[i - 1] * 64 / (12 * test_ei) + 4 * (turn[i - 1] + turn[i]) / 2;
        EXPECT_NEAR(r.nodes[2 * i].rotation, turn[i], 1e-5 * turn[i]);
        EXPECT_NEAR(r.nodes[2 * i + 1].x, sway, 1e-5 * sway);
    }
    EXPECT_NEAR(r.members[0].moment_from, shear[0] * 2 + k * turn[1], 1e-3);
}

TEST(FrameSolver, ReactionsBalanceAnyLoads) {
    std::mt19937 random(11);
    for (int trial = 0; trial < 40; ++trial) {
        const PlaneFrame frame = random_frame(random);
        const FrameResponse r = solved(frame);
        FrameForce sum;
        for (std::size_t i = 0; i < frame.nodes.size(); ++i) {
            const FrameNode& node = frame.nodes[i];
            const FrameForce& held = r.nodes[i].reaction;
            sum.x += node.load.x + held.x;
            sum.y += node.load.y + held.y;
            sum.moment +=
                node.load.moment + held.moment + (node.load.x + held.x) * node.y - (node.load.y + held.y) * node.x;
        }
        EXPECT_NEAR(sum.x, 0, 1e-7);
        EXPECT_NEAR(sum.y, 0, 1e-7);
        EXPECT_NEAR(sum.moment, 0, 1e-6);
    }
}

TEST(FrameSolver, AMirroredFrameMovesAsItsMirrorImage) {
    std::mt19937 random(12);
    for (int trial = 0; trial < 20; ++trial) {
        PlaneFrame frame = random_frame(random);
        const FrameResponse before = solved(frame);
        for (FrameNode& node : frame.nodes) {
            node.x = -node.x;
            node.load = {-node.load.x, node.load.y, -node.load.moment};
        }
        for (FrameMember& member : frame.members) {
            std::swap(member.from, member.to);
        }
        const FrameResponse after = solved(frame);
        for (std::size_t i = 0; i < frame.nodes.size(); ++i) {
            EXPECT_NEAR(after.nodes[i].x, -before.nodes[i].x, 1e-10);
            EXPECT_NEAR(after.nodes[i].y, before.nodes[i].y, 1e-10);
            EXPECT_NEAR(after.nodes[i].rotation, -before.nodes[i].rotation, 1e-10);
        }
    }
}

TEST(FrameSolver, AStifferMemberNeverLetsTheLoadsDoMoreWork) {
    std::mt19937 random(13);
    const auto work = [](const PlaneFrame& frame) {
        const FrameResponse r = solved(frame);
        double sum = 0;
        for (std::size_t i = 0; i < frame.nodes.size(); ++i) {
            const FrameForce& load = frame.nodes[i].load;
            sum += load.x * r.nodes[i].x + load.y * r.nodes[i].y + load.moment * r.nodes[i].rotation;
        }
        return sum;
    };
    for (int trial = 0; trial < 20; ++trial) {
        PlaneFrame frame = random_frame(random);
        const double before = work(frame);
        FrameMember& member = frame.members[random() % frame.members.size()];
        (trial % 2 == 0 ? member.flexural_rigidity : member.shear_rigidity) *= 2;
        EXPECT_LT(work(frame), before);
    }
}

TEST(FrameSolver, FindsEveryKindOfMechanism) {
    const auto loose = [](FrameSupport first, FrameSupport second, double x, double y) {
        return node_of_mechanism(chain_of({{"", 0, 0, first}, {"", x, y, second}})).has_value();
    };
    EXPECT_TRUE(loose(FrameSupport::free, FrameSupport::free, 4, 0));
    EXPECT_TRUE(loose(pinned, FrameSupport::free, 4, 0));
    EXPECT_TRUE(loose(roller, roller, 4, 0));
    EXPECT_TRUE(loose(pinned, roller, 0, 4)); // the roller cannot stop its top swinging
    EXPECT_FALSE(loose(pinned, pinned, 0, 4));
    EXPECT_FALSE(loose(roller, pinned, 4, 0));
    PlaneFrame two_parts = chain_of({{"", 0, 0, fixed}, {"", 0, 3}, {"", 5, 3}, {"", 5, 0, pinned}});
    two_parts.members.erase(two_parts.members.begin() + 1);
    EXPECT_EQ(node_of_mechanism(two_parts), 2);
}

TEST(FrameSolver, GivesNothingWhereRoundingWouldSpoilEquilibrium) {
    PlaneFrame frame = grid_of(1, 1, {"", 0, 0, 1, 1e-9}, {"", 0, 0, 1e12, 1e12});
    frame.nodes[2].load.x = 1;
    EXPECT_FALSE(solve_frame(frame));
}

} // namespace
} // namespace sitehazard
