#include "support/grids.hpp"
#include "support/workspace.hpp"
#include "survey/hills/profile_kernels.hpp"
#include "survey/hills/topography.hpp"
#include "survey/one_site.hpp"
#include "survey/plain_topography.hpp"

#include <hwy/targets.h>

#include <functional>

namespace sitehazard::testing {
namespace {

constexpr std::size_t west = 6;

ByDirection<TopographySector> survey_at(const Grid<float>& heights, Affine frame, Point site, double z,
                                        HillReading reading = HillReading::supported) {
    frame.origin = frame(site);
    const std::array surfaces{Surface{&heights, frame, 10}};
    return topography_of(surfaces, {z, 10, reading}).directions;
}

double bilinear(const Grid<float>& grid, Point at) {
    const double x = at.x - 0.5;
    const double y = at.y - 0.5;
    const int col = cell_index(x);
    const int row = cell_index(y);
    const auto along = [&](int r) { return std::lerp<double>(grid.at(col, r), grid.at(col + 1, r), x - col); };
    return std::lerp(along(row), along(row + 1), y - row);
}

TEST(Topography, MatchesThePublishedProfilesOnTurnedGrids) {
    std::map<std::string, Curve> profiles;
    for (const TableRow& row : published_table("hill_profiles.csv")) {
        profiles[row.text("case")].add(row.number("x_m"), row.number("elevation_m"));
    }
    const std::vector<TableRow> expected = published_table("hill_multipliers.csv");
    ASSERT_EQ(expected.size(), 600U);
    for (const auto& [name, profile] : profiles) {
        for (const double turn : {0.0, 8.6}) {
            const Affine frame = grid_frame(10, turn, {0.5, 0.5});
            const auto heights = draw<float>(frame, 8200, [&profile = profile](Point p) { return profile(p.x); });
            for (const TableRow& row : expected) {
                for (const int z : {5, 10}) {
                    if (row.text("case") != name) {
                        continue;
                    }
                    SCOPED_TRACE(name + " at x = " + row.text("x_m") + ", z = " + std::to_string(z));
                    const double x = row.number("x_m");
                    const double mh = survey_at(heights, frame, {x, 0}, z)[west].mh;
                    const double published = row.number("mh_profile_z" + std::to_string(z));
                    if (name.starts_with("hill") && x <= (name == "hill3" ? -500 : -1500)) {
                        // The workbook looks only at the summit. Here a bank or a knoll on the way up gives more.
                        EXPECT_GE(mh, published);
                    } else if ((name == "t08" || name == "t22") && x >= 0 && x <= 225 / 4.0) {
                        // Exactly on the slope that starts the peak zone, which is the safe side.
                        EXPECT_NEAR(mh, 1 + 0.71 * (1 - x / (name == "t08" ? 900 : 360)), 0.03);
                    } else {
                        EXPECT_NEAR(mh, published, 0.03);
                    }
                }
            }
            if (name == "hill3") {
                // The knoll at x = -975 is an escarpment with H = 140 and L_u = 275, so L1 = 99.
                EXPECT_NEAR(survey_at(heights, frame, {-1000, 0}, 5)[west].mh, 1 + 140 / (3.5 * 104) * (1 - 25.0 / 396),
                            0.03);
                EXPECT_NEAR(survey_at(heights, frame, {-750, 0}, 5)[west].mh, 1 + 140 / (3.5 * 104) * (1 - 225.0 / 990),
                            0.03);
            }
        }
    }
}

TEST(Topography, ARoundedHillKeepsItsFullHeight) {
    // A raised cosine falls to half its height at half its radius.
    for (const auto& [h, radius] : {std::pair{100.0, 500.0}, {60.0, 600.0}, {200.0, 600.0}}) {
        const Affine frame = grid_frame(10, 3.4, {0.2, 0.7});
        const auto heights = draw<float>(frame, 5500, [h = h, radius = radius](Point p) {
            return h / 2 * (1 + std::cos(180 * degree * std::min(1.0, length(p) / radius)));
        });
        const double l1 = std::max(0.36 * radius / 2, 0.4 * h);
        for (const TopographySector& sector : survey_at(heights, frame, {}, 8)) {
            EXPECT_NEAR(sector.mh, 1 + h / (3.5 * (8 + l1)), 0.03);
        }
        EXPECT_NEAR(survey_at(heights, frame, {-200, 0}, 8)[west].mh, 1 + h / (3.5 * (8 + l1)) * (1 - 200 / (4 * l1)),
                    0.03);
    }
}

/// Each direction's M_h by the plain method.
ByDirection<double> plain_directions(const std::function<double(Point)>& height, double z, bool supported,
                                     double cell) {
    std::array<PlainProfile::Answer, 32> by_bearing;
    for (int b = 0; b < 32; ++b) {
        by_bearing[b] =
            PlainProfile([&](double s) { return height(towards(11.25 * b) * -s); }, supported, cell).answer(z);
    }
    ByDirection<double> largest = all_directions(1.0);
    for (std::size_t d = 0; d < direction_count; ++d) {
        for (std::size_t b = 4 * d + 30; b <= 4 * d + 34; ++b) {
            const auto [m, x] = by_bearing[b % 32];
            const double n = std::max(by_bearing[(b - 1) % 32].mh, by_bearing[(b + 1) % 32].mh);
            const double w = supported && n < m ? std::clamp((std::abs(x) - 100) / 200, 0.0, 1.0) : 0;
            largest[d] = std::max(largest[d], m - w * (m - n));
        }
    }
    return largest;
}

TEST(Topography, BothReadingsMatchThePlainMethodOnRoughGround) {
    Dice dice(3);
    // Folding the waves gives sharp crests.
    for (const auto& [cell, turn, noise, fold] :
         {std::tuple{10.0, 0.0, 0.0, 1e3}, {10.0, 8.6, 3.0, 1e3}, {30.0, -3.4, 0.0, 220.0}, {20.0, 31.0, 1.0, 250.0}}) {
        const Affine frame = grid_frame(cell, turn, {1000.3, -40.9});
        const Waves waves(static_cast<unsigned>(dice(0, 1000)));
        const auto heights = draw<float>(frame, 6500, [&, noise = noise, fold = fold](Point p) {
            return fold - std::abs(waves(p) - fold) + dice(0, noise);
        });
        for (int i = 0; i < 40; ++i) {
            const Point site{dice(-1000, 1000), dice(-1000, 1000)};
            const double z = dice(3, 15);
            const bool supported = i % 3 != 0;
            const auto expected =
                plain_directions([&](Point p) { return bilinear(heights, frame(site + p)); }, z, supported, cell);
            const auto sectors =
                survey_at(heights, frame, site, z, supported ? HillReading::supported : HillReading::every_section);
            for (std::size_t d = 0; d < direction_count; ++d) {
                EXPECT_NEAR(sectors[d].mh, expected[d], 0.001)
                    << "site " << i << ", direction " << d << ", turned " << turn;
            }
        }
    }
}

TEST(Topography, AnEscarpmentMustStayUp) {
    // H = 20 m and L_u = 125 m, so L1 = 45 m, D = 450 m, and the clause allows a fall of 22.5 m.
    const Affine frame = grid_frame(10, 0, {0.5, 0.5});
    for (const auto& [fall, e] : {std::pair{0.0, 1.0}, {8.0, 1.0}, {12.0, 0.5}, {17.0, 0.0}, {20.0, 0.0}}) {
        const auto heights = draw<float>(frame, 5400, [fall = fall](Point p) {
            return p.x < 0 ? std::max(0.0, 20 + 0.08 * p.x) : 20 - std::min(fall, 0.08 * p.x);
        });
        const double at_crest = 20 / (3.5 * (8 + 45));
        const TopographySector sector = survey_at(heights, frame, {90, 0}, 8)[west];
        EXPECT_NEAR(sector.found.hill.escarpment, e, 0.001) << fall;
        EXPECT_NEAR(sector.mh, 1 + at_crest * (1 - 90 / ((4 + 6 * e) * 45)), 0.001) << fall;
        EXPECT_NEAR(survey_at(heights, frame, {90, 0}, 8, HillReading::every_section)[west].mh,
                    1 + at_crest * (1 - 90.0 / 450), 0.001)
            << fall;
    }
}

TEST(Topography, ADistantCrestThatOneProfileSeesFadesOut) {
    const Affine frame = grid_frame(10, 0, {0.5, 0.5});
    // A narrow ramp climbs from the west to a plateau. Along it H = 50 m and L_u = 250 m, so L1 = 90 m.
    const auto heights = draw<float>(
        frame, 5600, [](Point p) { return 10 + (std::abs(p.y) < 5 ? std::clamp(50 + 0.1 * p.x, 0.0, 50.0) : 50); });
    for (const auto& [x, w] : {std::pair{100.0, 0.0}, {150.0, 0.25}, {200.0, 0.5}, {300.0, 1.0}, {500.0, 1.0}}) {
        const double alone = 50 / (3.5 * (8 + 90)) * (1 - x / 900);
        const TopographySector sector = survey_at(heights, frame, {x, 0}, 8)[west];
        EXPECT_EQ(sector.bearing, 270) << x;
        EXPECT_NEAR(sector.found.mh, 1 + alone, 0.001) << x;
        EXPECT_NEAR(sector.second.weight, w, 0.001) << x;
        EXPECT_NEAR(sector.mh, 1 + (1 - w) * alone, 0.001) << x;
        EXPECT_NEAR(survey_at(heights, frame, {x, 0}, 8, HillReading::every_section)[west].mh, 1 + alone, 0.001) << x;
    }
}

TEST(Topography, MissingGroundIsNoSecondSection) {
    const Affine frame = grid_frame(10, 0, {0.5, 0.5});
    // An escarpment with H = 120 m and L_u = 600 m, whose data narrows to a strip 1,100 m west of the site.
    const auto heights = draw<float>(frame, 6400, [](Point p) {
        return p.x < 100 && std::abs(p.y) > 50 ? no_value : 10 + std::clamp(120 + 0.1 * p.x, 0.0, 120.0);
    });
    const TopographySector sector = survey_at(heights, frame, {1200, 0}, 8)[west];
    EXPECT_NEAR(sector.mh, 1 + 120 / (3.5 * (8 + 216)) * (1 - 1200.0 / 2160), 0.003);
    EXPECT_TRUE(sector.gap);
}

TEST(Topography, EveryInstructionSetGivesTheSameBits) {
    const Affine frame = grid_frame(10, 1.2, {0.3, 0.9});
    const auto heights = draw<float>(frame, 5600, Waves(7));
    std::map<std::string, std::vector<double>> by_target;
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        for (int i = 0; i < 40; ++i) {
            for (const TopographySector& sector : survey_at(heights, frame, {11.7 * i, -3.1 * i}, 6)) {
                by_target[std::string(instruction_set())].push_back(sector.mh);
            }
        }
    }
    hwy::SetSupportedTargetsForTest(0);
    EXPECT_GE(by_target.size(), 2U);
    for (const auto& [name, values] : by_target) {
        EXPECT_EQ(values, by_target.begin()->second) << name;
    }
}

TEST(Topography, AHoleMakesNoCliffAndFlagsOnlyItsOwnLine) {
    const Affine frame = grid_frame(10, 0, {});
    const auto heights = draw<float>(frame, 5100, [](Point p) {
        return length(p - Point{-600, 0}) < 60 ? no_value : 300 + 0.04 * p.x;
    });
    const auto sectors = survey_at(heights, frame, {}, 8);
    for (std::size_t d = 0; d < direction_count; ++d) {
        EXPECT_EQ(sectors[d].mh, 1);
        EXPECT_EQ(sectors[d].gap, d == west || d == 2) << d;
    }
}

TEST(Topography, DataThatEndsIsAGapIfItIsNearOrCutsTheHillButNotAtTheSea) {
    const Affine frame = grid_frame(10, 0, {});
    const auto gap = [&](double end, double (*height)(double)) {
        return survey_at(draw<float>(frame, 5100, [&](Point p) { return p.x < end ? no_value : height(p.x); }), frame,
                         {}, 8)[west]
            .gap;
    };
    EXPECT_TRUE(gap(-900, [](double) { return 6.0; }));
    EXPECT_FALSE(gap(-900, [](double) { return 4.0; }));
    EXPECT_FALSE(gap(-1100, [](double) { return 50.0; }));
    EXPECT_TRUE(gap(-1500, [](double x) { return 600 - 0.2 * std::abs(x); }));
    EXPECT_FALSE(gap(-1500, [](double x) { return std::max(450.0, 600 - 0.2 * std::abs(x)); }));
}

TEST(Topography, TheSeamBetweenTwoModelsIsNoCliff) {
    const Affine fine_frame = grid_frame(10, 0, {});
    const Affine coarse_frame = grid_frame(30, 1.2, {});
    const auto fine = draw<float>(fine_frame, 5100, [](Point p) { return length(p) < 100 ? 125 : no_value; });
    const auto coarse = draw<float>(coarse_frame, 5100, [](Point) { return 100; });
    const std::array surfaces{Surface{&fine, fine_frame, 10}, Surface{&coarse, coarse_frame, 30}};
    for (const TopographySector& sector : topography_of(surfaces, {8, 10}).directions) {
        EXPECT_EQ(sector.mh, 1);
        EXPECT_FALSE(sector.gap);
    }
}

} // namespace
} // namespace sitehazard::testing
