#include "support/grids.hpp"
#include "survey/hills/topography.hpp"
#include "survey/one_site.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace sitehazard::testing {
namespace {

/// A long ridge or escarpment with plane sides, and a site's height.
struct StraightHill {
    double slope;
    double l_u;
    double back; ///< the slope of the far side, which runs down to the level of the toe
    double z;

    [[nodiscard]] double h() const { return 2 * slope * l_u; }
    [[nodiscard]] double l1() const { return std::max(0.36 * l_u, 0.4 * h()); }
    [[nodiscard]] double ground(double x) const { return std::max(0.0, h() + std::min(slope * x, -back * x)); }

    /// M_h as it is worked by hand, on the section square to the crest.
    [[nodiscard]] double by_hand(double x) const {
        const double d = std::max(3.6 * l_u, 4 * h());
        const double fall = h() - ground(d);
        const double e = fall <= 0.05 * d ? std::clamp(2 - fall / (0.4 * h()), 0.0, 1.0) : 0;
        const double l2 = (x > 0 ? 4 + 6 * e : 4) * l1();
        const bool peak = slope > 0.45 && x >= 0 && x <= h() / 4 && z <= h() / 10;
        const double at_crest = peak ? 0.71 : h() / (3.5 * (z + l1()));
        return slope < 0.05 ? 1 : 1 + at_crest * std::max(0.0, 1 - std::abs(x) / l2);
    }
};

/// How a hill lies on its grid.
struct Placing {
    double cell;
    double facing; ///< degrees: the bearing of the wind that meets it squarely
    double turn;   ///< degrees, of the grid
    double offset; ///< cells from the crest to a cell's edge
};

class DrawnHill {
public:
    DrawnHill(const StraightHill& hill, const Placing& placing)
        : hill_(hill), facing_(placing.facing), downwind_(towards(placing.facing) * -1),
          frame_(grid_frame(placing.cell, placing.turn, {placing.offset, placing.offset})) {
        const double reach = 11 * hill.l1() + 6 * placing.cell;
        heights_ = draw<float>(frame_, reach, [&](Point p) {
            return dot(p, p) > reach * reach ? no_value : hill.ground(dot(p, downwind_));
        });
    }

    /// M_h in the direction that holds the square section.
    [[nodiscard]] double mh(double x, double along_crest = 0, double least_height = 10) const {
        Affine frame = frame_;
        frame.origin = frame_(downwind_ * x + Point{downwind_.y, -downwind_.x} * along_crest);
        const std::array surfaces{Surface{&heights_, frame}};
        return topography_of(surfaces, {hill_.z, least_height}).directions[sector_of(towards(facing_))].mh;
    }

private:
    StraightHill hill_;
    double facing_;
    Point downwind_;
    Affine frame_;
    Grid<float> heights_;
};

/// On a bearing, midway between two, and neither; on a cell's centre, on its edge, and between.
std::vector<Placing> placings(double cell) {
    return {{cell, 270, 0, 0.5}, {cell, 270, 0, 0},    {cell, 180, 0, 0.3},
            {cell, 45, 0, 0.1},  {cell, 95.625, 0, 0}, {cell, 331, 8.6, 0.8}};
}

void expect_never_low(const StraightHill& hill, double cell) {
    Dice dice(5);
    for (const Placing& placing : placings(cell)) {
        const DrawnHill drawn(hill, placing);
        std::vector<double> places{0, 0, 0, hill.h() / 8, hill.h() / 4};
        for (const double lengths : {-3.0, -1.5, -0.3, 0.3, 1.0, 2.5, 3.5, 6.0, 9.0}) {
            places.push_back((lengths + dice(-0.2, 0.2)) * hill.l1());
        }
        for (const double x : places) {
            EXPECT_GE(drawn.mh(x, dice(-cell, cell)), hill.by_hand(x) - 0.03)
                << fmt::format("slope {}, L_u {}, back {}, z {}, x {:.1f}; cells of {} m, facing {}, offset {}",
                               hill.slope, hill.l_u, hill.back, hill.z, x, cell, placing.facing, placing.offset);
        }
    }
}

TEST(StraightHills, AreNeverLowEitherSideOfTheSteepLimit) {
    for (const double cell : {5, 10, 20, 30}) {
        for (const double l_u : {std::max(40.0, 4 * cell), 13 * cell}) {
            for (const double slope : {0.44, 0.451, 0.46, 0.8}) {
                for (const double back : {0.0, slope, 2 * slope}) {
                    expect_never_low({slope, l_u, back, 3}, cell);
                }
            }
        }
    }
}

TEST(StraightHills, AreNeverLowJustOverTheGentleLimit) {
    for (const double cell : {10, 20, 30}) {
        for (const double l_u : {130, 400}) {
            for (const double slope : {0.05, 0.051, 0.1}) {
                for (const double back : {0.0, slope / 2, slope}) {
                    expect_never_low({slope, l_u, back, 5}, cell);
                }
            }
        }
    }
}

TEST(StraightHills, AreNeverLowEitherSideOfTheOtherLimits) {
    for (const double cell : {10, 30}) {
        for (const double back : {0.049, 0.051}) { // an escarpment, and a hill
            expect_never_low({0.3, 130, back, 8}, cell);
        }
        for (const double z : {11.9, 12.0, 12.1}) { // the top of the peak zone is at 12 m
            expect_never_low({0.5, 120, 0.5, z}, cell);
        }
    }
    for (const double back : {0.0, 0.125}) { // exactly 10 m high
        expect_never_low({0.125, 40, back, 5}, 10);
    }
}

TEST(StraightHills, DoubtReachesNoMoreThanFourPercentPastALimit) {
    for (const double cell : {10, 30}) {
        for (const Placing& placing : placings(cell)) {
            for (const double back : {0.0, 1.0}) { // as a share of the slope
                SCOPED_TRACE(fmt::format("cells of {} m, facing {}, back {}", cell, placing.facing, back));
                EXPECT_EQ(DrawnHill({0.0479, 250, 0.0479 * back, 5}, placing).mh(0), 1);
                const StraightHill nearly_steep{0.431, 130, 0.431 * back, 10}; // 1.56, where the peak zone gives 1.71
                EXPECT_NEAR(DrawnHill(nearly_steep, placing).mh(0), nearly_steep.by_hand(0), 0.03);
                const StraightHill low{0.06, 9.5 / 0.12, 0.06 * back, 5};
                EXPECT_EQ(DrawnHill(low, placing).mh(0), 1);
                EXPECT_NEAR(DrawnHill(low, placing).mh(0, 0, 5), low.by_hand(0), 0.03);
            }
        }
    }
}

} // namespace
} // namespace sitehazard::testing
