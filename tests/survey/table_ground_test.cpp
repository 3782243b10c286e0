#include "support/grids.hpp"
#include "survey/hills/topography.hpp"
#include "survey/one_site.hpp"

#include <gtest/gtest.h>

#include <functional>

namespace sitehazard::testing {
namespace {

/// Ground that varies only from west to east, drawn once on a 10 m grid.
class Transect {
public:
    explicit Transect(const std::function<double(double)>& height) : heights_({-700, -520, 1400, 1040}, 0) {
        for (int col = -700; col < 700; ++col) {
            const auto own = static_cast<float>(height(10 * (col + 0.5)));
            for (int row = -520; row < 520; ++row) {
                heights_.at(col, row) = own;
            }
        }
    }

    [[nodiscard]] TableGround at(double east, TableMethod method = TableMethod::nzs3604) const {
        const std::array surfaces{Surface{&heights_, grid_frame(10, 0, {east / 10, 0}), 10}};
        return topography_of(surfaces, {.z = 5, .min_hill_height = 10, .table = method}).table;
    }
    [[nodiscard]] int nzs(double east) const { return std::max(1, at(east).hill.topography); }
    [[nodiscard]] int as(double east) const { return at(east, TableMethod::as4055).hill.topography; }

private:
    Grid<float> heights_;
};

Transect ridge(double height, double slope) {
    return Transect([=](double x) { return std::max(0.0, height - slope * std::abs(x)); });
}

/// It faces west, and its crest is at 0.
Transect escarpment(double height, double slope) {
    return Transect([=](double x) { return std::clamp(height + slope * x, 0.0, height); });
}

TEST(TableGround, ARidgeHasACrestZoneOfHAndAnOuterZoneOf3H) {
    for (const auto& [slope, crest, outer] :
         {std::tuple{0.04, 1, 1}, {0.07, 2, 1}, {0.12, 3, 2}, {0.17, 4, 2}, {0.25, 4, 3}}) {
        const Transect hill = ridge(60, slope);
        for (const double side : {-1, 1}) {
            EXPECT_EQ(hill.nzs(side * 3), crest) << slope;
            EXPECT_EQ(hill.nzs(side * 55), crest) << slope;
            EXPECT_EQ(hill.nzs(side * 80), outer) << slope;
            EXPECT_EQ(hill.nzs(side * 170), outer) << slope;
            EXPECT_EQ(hill.nzs(side * 200), 1) << slope;
        }
    }
}

TEST(TableGround, TheGradientIsTheFallOver3HOr500Metres) {
    // A cliff 40 m high falls those 40 m in 120 m. A hill 400 m high falls 150 m in its last 500 m.
    EXPECT_NEAR(escarpment(40, 1).at(20).hill.gradient, 1.0 / 3, 0.001);
    const Transect mountain(
        [](double x) { return std::max(0.0, std::min(400 - 0.3 * std::abs(x), 550 - 0.6 * std::abs(x))); });
    const TableHill found = mountain.at(0).hill;
    EXPECT_NEAR(found.height, 400, 2);
    EXPECT_NEAR(found.gradient, 0.3 * std::cos(11.25 * degree), 0.003); // the second of two adjacent sections
}

TEST(TableGround, BehindAnEscarpmentTheZonesAreTwiceAsLong) {
    const Transect hill = escarpment(50, 0.3);
    EXPECT_TRUE(hill.at(90).hill.escarpment);
    for (const auto& [east, wanted] :
         {std::pair{-170, 1}, {-140, 3}, {-65, 3}, {-45, 4}, {90, 4}, {120, 3}, {285, 3}, {320, 1}}) {
        EXPECT_EQ(hill.nzs(east), wanted) << east;
    }
}

TEST(TableGround, ACrestBehindTheRimOfACliffHasTheCliffsHeight) {
    // Behind the rim the ground dips to 400 m, and then climbs at 0.06 to a plateau. The site is 2,200 m past that
    // crest, within its 6 H, and beyond the 6 H of the rim.
    const Transect land([](double x) {
        const double rim = x < -920 ? 0 : 425;
        return x < -840 ? rim : std::clamp(448 + 0.06 * x, 400.0, 448.0);
    });
    const TableHill found = land.at(2200).hill;
    EXPECT_EQ(found.part, HillPart::outer);
    EXPECT_NEAR(found.height, 448, 4);
}

TEST(TableGround, UndulationsUnder10MetresAreT1) {
    EXPECT_EQ(escarpment(9, 0.3).nzs(5), 1);
    EXPECT_EQ(escarpment(10, 0.3).nzs(5), 4);
}

TEST(TableGround, AKnollUnderMuchHigherGroundHasNoCrestZone) {
    const auto knoll_beside = [](double height, double from) {
        return Transect([=](double x) {
            return std::max(0.0, 30 - 0.3 * std::abs(x)) + std::clamp(0.5 * (x - from), 0.0, height);
        });
    };
    const TableHill under = knoll_beside(80, 200).at(0).hill;
    EXPECT_EQ(under.topography, 3);
    EXPECT_TRUE(under.shoulder);
    EXPECT_EQ(knoll_beside(50, 200).nzs(0), 4);  // not H above the crest
    EXPECT_EQ(knoll_beside(80, 1000).nzs(0), 4); // too far
}

TEST(TableGround, TheFallIsTheSteepestOver100Metres) {
    EXPECT_NEAR(ridge(100, 0.25).at(200).fall, 0.25, 0.001);
    EXPECT_NEAR(escarpment(50, 0.5).at(60).fall, 0.2, 0.001); // 40 m of the 100 are on the face
    EXPECT_EQ(escarpment(50, 0.5).at(-120).fall, 0);          // at its foot the ground only rises
}

TEST(TableGround, As4055GoesByThirdsOfTheHeight) {
    // 1 in 4 and over 30 m: T4 in the top third, which ends 80 m out, and T2 in the middle third, to 160 m.
    const Transect hill = ridge(60, 0.25);
    for (const auto& [east, wanted] : {std::pair{0, 4}, {-70, 4}, {70, 4}, {95, 2}, {-150, 2}, {175, 0}, {400, 0}}) {
        EXPECT_EQ(hill.as(east), wanted) << east;
    }
    EXPECT_EQ(ridge(24, 0.25).as(0), 3);
    EXPECT_EQ(ridge(60, 0.04).as(0), 0);
}

TEST(TableGround, As4055RunsOverTheTopOfAnEscarpment) {
    // 1 in 2.5. The top third runs 50 m each side of the crest, and the ground over the top 4H = 240 m more.
    // Sampling can put the crest 15 m too far back, which lengthens the top third by twice that.
    const Transect hill = escarpment(60, 0.4);
    for (const auto& [east, wanted] : {std::pair{-120, 0}, {-75, 2}, {-30, 5}, {40, 5}, {90, 3}, {270, 3}, {320, 0}}) {
        EXPECT_EQ(hill.as(east), wanted) << east;
    }
}

} // namespace
} // namespace sitehazard::testing
