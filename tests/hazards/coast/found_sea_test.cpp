#include "commands/map/map_fixture.hpp"

#include <set>

namespace sitehazard::testing {
namespace {

class FoundSea : public MapWorkspace {
protected:
    /// The sea is west of x = -700, and the land rises gently from it.
    static double beach(Point p) { return p.x < -700 ? 0 : 2 + (p.x + 700) / 100; }
    static bool is_in_pool(Point p) { return length(p - Point{500, 0}) < 200; }

    /// m. The grid on which the sea is judged has cells of 10 m.
    static constexpr double cell = 10;
};

TEST_F(FoundSea, ElevationAloneShowsTheSeaAsZeros) {
    const auto rows = screen(points({{-900, 0}, {-400, 0}, {-195, 0}, {-150, 0}, {300, 0}}) + ground(beach));
    const std::array expected{0, 300, 505, 550, 1000};
    for (std::size_t i = 0; i < rows.size(); ++i) {
        EXPECT_NEAR(rows[i]["coast_distance"], expected.at(i), cell);
        EXPECT_EQ(rows[i].text("exposure_zone"), i < 3 ? "D" : "C") << i;
        EXPECT_FALSE(rows[i].flagged("coast_unseen"));
    }
}

TEST_F(FoundSea, ALakeIsNotTheSeaAtAnyLevel) {
    const std::string water = cover([](Point p) { return p.x < -700 || is_in_pool(p) ? 80 : 30; });
    for (const double level : {12.0, 0.0}) {
        const Row row = screen_one(points({{200, 0}}) + water +
                                   ground([level](Point p) { return is_in_pool(p) ? level : beach(p); }));
        EXPECT_NEAR(row["coast_distance"], 900, cell) << level;
        EXPECT_EQ(row.text("exposure_zone"), "C");
    }
}

TEST_F(FoundSea, LandBelowTheSeaIsLandIfTheCoverSaysSo) {
    const Row polder = screen_one(points() + ground([](Point) { return -1.0; }) + grass());
    EXPECT_FALSE(known(polder["coast_distance"]));
    EXPECT_NEAR(polder["coast_least"], 1500, cell);
    EXPECT_EQ(polder.text("exposure_zone"), "C");
}

TEST_F(FoundSea, WaterThatLidarLeavesBlankIsJudgedByItsShore) {
    const std::string water = cover([](Point p) { return p.x < -300 ? 80 : 30; });
    const auto beside = [&](double shore) {
        return screen_one(points() + water + ground([shore](Point p) { return p.x < -300 ? no_value : shore; }));
    };
    EXPECT_NEAR(beside(1.5)["coast_distance"], 300, cell);
    EXPECT_EQ(beside(360).text("exposure_zone"), "C") << "a lake, as at Taupō";
    const Row cliff = beside(30);
    EXPECT_EQ(cliff.text("exposure_zone"), "D");
    EXPECT_TRUE(cliff.flagged("coast_unseen"));
}

TEST_F(FoundSea, ATidalChannelCountsAsAnEstuary) {
    const auto rows = screen(points({{300, 110}, {300, 170}}) +
                             ground([](Point p) { return std::abs(p.y) < 30 && p.x < 900 ? 0 : beach(p); }));
    EXPECT_NEAR(rows[0]["coast_distance"], 1000, 2 * cell);
    EXPECT_EQ(rows[0].text("exposure_zone"), "D");
    EXPECT_EQ(rows[1].text("exposure_zone"), "C");
}

TEST_F(FoundSea, ADefaultDistanceDoesNotHideATidalChannel) {
    const std::string job = points({{0, 80}, {0, 300}}) + ground([](Point p) { return std::abs(p.y) < 30 ? 0 : 2; });
    const auto rows = screen(job + "[defaults]\ncoast_distance = 8000\n");
    EXPECT_EQ(rows[0]["coast_distance"], 8000);
    EXPECT_EQ(rows[0].text("exposure_zone"), "D");
    EXPECT_EQ(rows[1].text("exposure_zone"), "C");
    EXPECT_EQ(screen(job + "[overrides]\ncoast_distance = 8000\n")[0].text("exposure_zone"), "C");
}

TEST_F(FoundSea, ABasinBehindACausewayIsTidal) {
    const auto basin = [](Point p) { return p.x > -660 && p.x < -300 && std::abs(p.y) < 200 ? 0 : beach(p); };
    EXPECT_NEAR(screen_one(points() + ground(basin))["coast_distance"], 300, cell);
}

TEST_F(FoundSea, WhereTheLayersEndTheSafeSideIsGivenAndSaid) {
    const auto rows = screen(typed_inputs + points({{1200, 0}, {900, 0}}) + level_ground() + grass());
    EXPECT_FALSE(known(rows[0]["coast_distance"]));
    EXPECT_NEAR(rows[0]["coast_least"], 300, cell);
    EXPECT_EQ(rows[0].text("exposure_zone"), "D");
    EXPECT_THAT(rows[0].text("doubts"), HasSubstr("coast_unseen: exposure_zone=D (or C)"));
    EXPECT_THAT(rows[0].text("sources"), HasSubstr("exposure_zone=assumed"));
    EXPECT_EQ(rows[1].text("exposure_zone"), "C");
    EXPECT_FALSE(rows[1].flagged("coast_unseen"));
}

TEST_F(FoundSea, WithNoLayersItIsSaidOnceUnlessTheSiteIsFarInland) {
    const Row bondi = screen_one(at(151.27, -33.89));
    EXPECT_EQ(bondi.text("corrosivity"), "C5");
    EXPECT_FALSE(bondi.flagged("coast_unseen"));
    EXPECT_THAT(last_log, HasSubstr("do not show how far away the sea is"));
    EXPECT_EQ(screen_one(at(133.88, -23.70)).text("corrosivity"), "C2") << "Alice Springs";
    EXPECT_EQ(screen_one(at(176.07, -38.69)).text("exposure_zone"), "C") << "Taupō";
    EXPECT_EQ(screen_one(at(159.08, -31.55)).text("corrosivity"), "C5") << "Lord Howe Island, which the outline lacks";
}

TEST_F(FoundSea, PolygonsFarFromASiteServeItWhateverTheOtherSites) {
    FeatureFile(path("cover.gpkg"), 2193, {"$class"})
        .add(box_wkt(home + Point{-8500, 0}, 8000, 20'000), {"ocean"})
        .add(box_wkt(home + Point{3500, 0}, 16'000, 20'000), {"grass"})
        .add(box_wkt(home + Point{1000, 0}, 1500, 3000), {"lake"});
    const Row row = screen_one(points() + "[layers.land_cover]\npath = 'cover.gpkg'\nscheme = 'osm'\n");
    EXPECT_NEAR(row["coast_distance"], 4500, cell);
}

TEST_F(FoundSea, AMapsCellIsThePointAtItsCentre) {
    const std::string layers = ground([](Point p) { return beach({p.x + 150 * std::sin(p.y / 170), p.y}); });
    ASSERT_EQ(map(layers + over({{-800, -400}, {200, 400}}),
                  {"--layers", "coast_distance,exposure_zone,slope", "--resolution", "100", "--no-pictures"})
                  .code,
              0);
    const MapRaster zones(path("out/exposure_zone.tif"));
    const std::vector<double> codes = zones.cells();
    const std::vector<double> distances = MapRaster(path("out/coast_distance.tif")).cells();
    const std::vector<double> slopes = MapRaster(path("out/slope.tif")).cells();
    std::vector<Point> centres;
    centres.reserve(codes.size());
    for (std::size_t i = 0; i < codes.size(); ++i) {
        centres.push_back(zones.centre(i) - home);
    }
    const auto rows = screen(points(centres) + layers, {"--tile-size", "170"});
    for (std::size_t i = 0; i < rows.size(); ++i) {
        EXPECT_EQ(distances[i], rows[i]["coast_distance"]);
        EXPECT_EQ(zones.class_name(codes[i]), rows[i].text("exposure_zone"));
        EXPECT_NEAR(slopes[i], rows[i]["slope"], 1e-6);
    }
    EXPECT_EQ(std::set(codes.begin(), codes.end()).size(), 2U);
}

} // namespace
} // namespace sitehazard::testing
