#include "base/error.hpp"
#include "model/geometry/direction.hpp"
#include "model/geometry/geodesy.hpp"
#include "model/geometry/lines.hpp"
#include "standards/earthquake/hazard_towns.hpp"
#include "standards/wind/lee_zones.hpp"
#include "standards/wind/region_map.hpp"
#include "support/grids.hpp"
#include "support/workspace.hpp"

namespace sitehazard::testing {
namespace {

/// Seeded points on the land within a box, evenly by area.
std::vector<Point> land_points(const Box& box, std::size_t count) {
    Rings land;
    for (const Row& row : read_table(real_data("wind_regions/land_ne10m.geojson")).rows) {
        land.insert(land.end(), row.rings.begin(), row.rings.end());
    }
    Dice dice(11);
    std::vector<Point> points;
    while (points.size() < count) {
        const Point point{dice(box.min.x, box.max.x), dice(box.min.y, box.max.y)};
        if (dice(0, 1) < std::cos(point.y * degree) && contains(land, point)) {
            points.push_back(point);
        }
    }
    return points;
}

constexpr Box new_zealand{{166.2, -47.4}, {178.8, -34.2}};
constexpr Box australia{{112, -44}, {154, -10}};

std::vector<std::string> possible_at(Edition edition, Point position) {
    std::vector<std::string> names;
    for (const WindRegion* region : map_wind_region(edition, position).possible) {
        names.push_back(region->name);
    }
    return names;
}

TEST(RegionMap, TheOutlinesHoldTheListedTowns) {
    const std::vector<TableRow> towns = built_in_table("wind/towns.csv");
    ASSERT_EQ(towns.size(), 90U);
    for (const Edition edition : {Edition::of_2011, Edition::of_2021}) {
        for (const TableRow& town : towns) {
            const MappedRegion mapped = map_wind_region(edition, {town.number("lon"), town.number("lat")});
            const std::string& listed = town.text("region_" + std::to_string(static_cast<int>(edition)));
            const std::vector<std::string> possible = possible_at(edition, {town.number("lon"), town.number("lat")});
            EXPECT_THAT(possible, ::testing::Contains(listed)) << town.text("town");
            if (town.text("evidence").find(std::to_string(static_cast<int>(edition)) + ": 2 sources") !=
                std::string::npos) {
                EXPECT_THAT(possible, ElementsAre(listed)) << town.text("town");
            }
            // Without the town's own say, its region must still be among those considered.
            if (mapped.drawn->name != listed) {
                EXPECT_THAT(possible_at(edition, {town.number("lon"), town.number("lat") + 0.05}),
                            ::testing::Contains(listed))
                    << town.text("town");
            }
        }
    }
}

TEST(RegionMap, AgreesWithTheReferencePolygonsOn97PerCentOfTheLand) {
    SKIP_WITHOUT_REAL_DATA();
    for (const Box& country : {australia, new_zealand}) {
        const std::vector<Point> points = land_points(country, 4000);
        for (const Edition edition : {Edition::of_2011, Edition::of_2021}) {
            const std::string year = std::to_string(static_cast<int>(edition));
            const std::vector<Row> regions = read_table(real_data("wind_regions/regions_" + year + ".geojson")).rows;
            double agree = 0;
            double milder = 0;
            for (const Point point : points) {
                const auto reference = std::find_if(regions.begin(), regions.end(),
                                                    [&](const Row& row) { return contains(row.rings, point); });
                const MappedRegion mapped = map_wind_region(edition, point);
                ASSERT_NE(mapped.drawn, nullptr) << point.x << ", " << point.y;
                if (reference != regions.end()) {
                    agree += mapped.drawn->name == reference->text("region") ? 1 : 0;
                    milder +=
                        mapped.possible.front()->severity < wind_region(edition, reference->text("region")).severity
                            ? 1
                            : 0;
                }
            }
            EXPECT_GE(agree / 4000, 0.97) << year;
            RecordProperty(year + (country.min.x < 160 ? "_australia" : "_new_zealand"),
                           fmt::format("{} agree, {} milder", agree / 4000, milder / 4000));
        }
    }
}

TEST(RegionMap, TheCoastalShareFollowsTheDistanceToTheReferenceEdge) {
    SKIP_WITHOUT_REAL_DATA();
    const std::vector<Row> regions = read_table(real_data("wind_regions/regions_2021.geojson")).rows;
    const auto outline = [&](const std::string& name) {
        return std::find_if(regions.begin(), regions.end(), [&](const Row& row) { return row.text("region") == name; })
            ->rings;
    };
    const Rings d = outline("D");
    const Lines c(outline("C"));
    int tried = 0;
    for (const Point point : land_points({{115, -22}, {118.5, -20.5}}, 200)) {
        if (contains(d, point)) {
            ++tried;
            EXPECT_NEAR(50 * coastal_share(wind_region(Edition::of_2021, "D"), point),
                        std::min(50.0, c.kilometres_to(point)), 15);
        }
    }
    EXPECT_GT(tried, 50);
}

TEST(RegionMap, NearABoundaryTheMoreSevereComesFirstUnlessATownSettlesIt) {
    EXPECT_THAT(possible_at(Edition::of_2021, {175.3, -41.12}), ElementsAre("NZ3", "NZ2"));  // Featherston
    EXPECT_THAT(possible_at(Edition::of_2021, {175.06, -40.86}), ElementsAre("NZ3", "NZ2")); // Waikanae has one source
    EXPECT_THAT(possible_at(Edition::of_2011, {175.06, -40.86}), ElementsAre("A7"));         // and here two
    EXPECT_THAT(possible_at(Edition::of_2021, {176.1, -40.2}), ElementsAre("NZ2"));
    EXPECT_THAT(possible_at(Edition::of_2021, {152.6, -25.05}), ElementsAre("C", "B1"));
}

TEST(RegionMap, IslandsHaveARegionOnlyWhereTheStandardGivesOne) {
    const Point chatham{-176.56, -43.95};
    EXPECT_THAT(possible_at(Edition::of_2021, chatham), ElementsAre("NZ4"));
    EXPECT_THAT(possible_at(Edition::of_2021, {166.1, -50.7}), ElementsAre("NZ4"));
    EXPECT_THAT(possible_at(Edition::of_2021, {142.22, -10.58}), ElementsAre("B2")); // Thursday Island
    EXPECT_THAT(possible_at(Edition::of_2011, chatham), ElementsAre());
    EXPECT_THAT(possible_at(Edition::of_2021, {158.9, -54.6}), ElementsAre()); // Macquarie
    EXPECT_THAT(possible_at(Edition::of_2021, {123.6, -10.2}), ElementsAre()); // Timor
}

TEST(Lines, DistancesMatchAWalkAlongEveryLine) {
    Dice dice(2);
    Rings points;
    for (int line = 0; line < 5; ++line) {
        Point at{dice(172, 174), dice(-43, -41)};
        for (int i = 0; i < 40; ++i) {
            points.push_back(at = at + Point{dice(-0.03, 0.05), dice(-0.03, 0.04)});
        }
        points.push_back(no_point);
    }
    const Lines lines(points);
    for (int i = 0; i < 30; ++i) {
        const Point site{dice(172, 174), dice(-43, -41)};
        double least = infinity;
        for (std::size_t j = 1; j < points.size(); ++j) {
            for (int step = 0; step <= 100; ++step) {
                least = std::fmin(
                    least, kilometres_between(site, points[j - 1] + (points[j] - points[j - 1]) * (step / 100.0)));
            }
        }
        EXPECT_NEAR(lines.kilometres_to(site), least, 0.03);
        EXPECT_EQ(lines.kilometres_to(site, 0.9 * least), infinity);
    }
    // Flinders Peak to Buninyong, the geodesic that Australian geodesy manuals work through.
    EXPECT_NEAR(kilometres_between({144.424868, -37.951033}, {143.926496, -37.652821}), 54.972, 0.005);
}

TEST(LeeZones, AreConstantInTheShadowAndFadeDownwindAndPastTheEnds) {
    const LocalPlane plane({172, -43});
    LeeZone zone{.points = {plane.position({0, -20'000}), plane.position({0, 20'000}), no_point},
                 .wind_from = read_directions("w")};
    zone.finish();
    const auto mlee = [&](double east, double north, std::size_t d = 6) {
        return lee_multipliers({&zone, 1}, plane.position(Point{east, north} * 1000))[d];
    };
    EXPECT_DOUBLE_EQ(mlee(11, 0), 1.35);
    EXPECT_NEAR(mlee(21, 0), 1.175, 0.001);
    EXPECT_EQ(mlee(31, 0), 1);
    EXPECT_EQ(mlee(-1, 0), 1);
    EXPECT_EQ(mlee(11, 0, 7), 1);
    EXPECT_NEAR(mlee(8, 21), 1.175, 0.002);      // the strip is 8 / 4 km wide
    EXPECT_NEAR(mlee(21, -21.5), 1.0875, 0.002); // and here 12 / 4
    EXPECT_THROW(read_directions("NNW"), ValueError);
    EXPECT_THROW(read_directions(""), ValueError);
}

TEST(LeeZones, TaranakiSheltersTheWindsThatBlowFromItsSummit) {
    const Point east_of_summit = LocalPlane({174.06, -39.3}).position({10'000, 1000});
    EXPECT_THAT(lee_multipliers(built_in_lee_zones(Edition::of_2021), east_of_summit),
                ElementsAre(1, 1, 1, 1, 1, 1.35, 1.35, 1));
    EXPECT_EQ(built_in_lee_zones(Edition::of_2021).size(), 18U); // the standard has 17, and we keep two for Hunter
}

TEST(HazardTowns, MatchTheBuildingCodeAtTheMainCentres) {
    for (const auto& [position, z] : {std::pair<Point, double>{{173.262, -35.109}, 0.13},
                                      {{174.763, -36.852}, 0.13},
                                      {{175.282, -37.788}, 0.16},
                                      {{176.918, -39.49}, 0.38},
                                      {{174.777, -41.289}, 0.40},
                                      {{172.637, -43.531}, 0.30},
                                      {{171.564, -42.944}, 0.60},
                                      {{170.504, -45.874}, 0.13}}) {
        ASSERT_NE(new_zealand_town_at(position), nullptr);
        EXPECT_EQ(new_zealand_town_at(position)->z, z);
    }
    EXPECT_EQ(nearest_australian_z({151.78, -32.92}).z, 0.11); // Newcastle
    EXPECT_EQ(nearest_australian_z({138.6, -35.1}).z, 0.10);   // 19 km from Adelaide
    EXPECT_FALSE(known(nearest_australian_z({126, -27}).z));
    EXPECT_FALSE(known(estimate_new_zealand_z({-176.56, -43.95}).z));
    EXPECT_EQ(least_new_zealand_z({172.3, -43.76}), 0.30); // Leeston
    EXPECT_EQ(least_new_zealand_z({171.75, -43.9}), 0.13); // Ashburton
}

TEST(HazardTowns, WhereTheTownsAgreeTheDigitisedMapIsNoHigher) {
    SKIP_WITHOUT_REAL_DATA();
    const std::vector<Point> points = land_points(new_zealand, 4000);
    const std::vector<double> mapped = sample_raster(real_data("seismic/nzs1170_5_z_grid.tif"), points);
    std::vector<std::pair<Point, double>> built_up; // the next test is for these
    for (const TableRow& town : built_in_table("earthquake/nzs1170_5_towns.csv")) {
        built_up.emplace_back(Point{town.number("lon"), town.number("lat")}, std::fmax(2, town.number("built_up_km")));
    }
    int agreed = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const auto holds = [&](const auto& town) { return kilometres_between(town.first, points[i]) <= town.second; };
        const ZEstimate z = estimate_new_zealand_z(points[i]);
        if (z.most < 1.05 * z.z && z.z < 1.05 * z.least && std::ranges::none_of(built_up, holds)) {
            ++agreed;
            // The map is too high at some towns themselves, such as those of the Hutt Valley, so its rise counts.
            const auto distance = [&](const auto& town) { return kilometres_between(town.first, points[i]); };
            const Point nearest = std::ranges::min(built_up, {}, distance).first;
            const double at_town = sample_raster(real_data("seismic/nzs1170_5_z_grid.tif"), {nearest}).front();
            EXPECT_LE(mapped[i], 1.05 * std::max(z.z, at_town)) << points[i].x << ", " << points[i].y;
            EXPECT_LT(mapped[i], z.z + 0.03) << points[i].x << ", " << points[i].y;
        }
    }
    EXPECT_GT(agreed, 150);
}

// In a town the table governs, and the digitised map can differ from it. So it is the map's rise that counts.
TEST(HazardTowns, TheDigitisedMapHardlyRisesAcrossABuiltUpArea) {
    SKIP_WITHOUT_REAL_DATA();
    for (const TableRow& town : built_in_table("earthquake/nzs1170_5_towns.csv")) {
        if (!known(town.number("built_up_km"))) {
            continue;
        }
        std::vector<Point> points{{town.number("lon"), town.number("lat")}};
        const LocalPlane plane(points.front());
        for (int bearing = 0; bearing < 360; bearing += 10) {
            points.push_back(plane.position(towards(bearing) * (990 * town.number("built_up_km"))));
            const ZEstimate z = estimate_new_zealand_z(points.back());
            EXPECT_TRUE(z.z >= town.number("z") && z.least == z.most) << town.text("town");
        }
        const std::vector<double> mapped = sample_raster(real_data("seismic/nzs1170_5_z_grid.tif"), points);
        EXPECT_LT(std::ranges::max(mapped), 1.05 * std::max(mapped.front(), town.number("z"))) << town.text("town");
    }
}

TEST(HazardTowns, AllOfChristchurchHasItsZ) {
    // Ilam, Brooklands, Templeton, Lyttelton, Little River and Okains Bay.
    const std::vector<Point> places{{172.58, -43.52}, {172.7, -43.405}, {172.47, -43.55},
                                    {172.72, -43.6},  {172.79, -43.77}, {173.04, -43.71}};
    for (const Point place : places) {
        const ZEstimate z = estimate_new_zealand_z(place);
        EXPECT_TRUE(z.z == 0.3 && z.least == 0.3 && z.most == 0.3) << place.x;
    }
    EXPECT_GT(estimate_new_zealand_z({172.4, -43.3}).most, 0.3); // Cust, where the map climbs
    SKIP_WITHOUT_REAL_DATA();
    EXPECT_THAT(sample_raster(real_data("seismic/nzs1170_5_z_grid.tif"), places),
                ::testing::Each(::testing::Le(0.3001)));
}

TEST(HazardTowns, TheEstimateIsRarelyBelowTheDigitisedMap) {
    SKIP_WITHOUT_REAL_DATA();
    const std::vector<Point> points = land_points(new_zealand, 4000);
    const std::vector<double> mapped = sample_raster(real_data("seismic/nzs1170_5_z_grid.tif"), points);
    double low = 0;
    double excess = 0;
    double worst = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const double z = estimate_new_zealand_z(points[i]).z;
        ASSERT_TRUE(known(z));
        low += z < mapped[i] - 0.02 ? 1 : 0;
        excess += z - mapped[i];
        worst = std::max(worst, mapped[i] - z);
    }
    EXPECT_LT(low / 4000, 0.05);
    RecordProperty("estimate", fmt::format("{} low, worst {}, mean excess {}", low / 4000, worst, excess / 4000));
}

} // namespace
} // namespace sitehazard::testing
