#include "standards/wind/land_cover.hpp"
#include "support/workspace.hpp"

namespace sitehazard::testing {
namespace {

class CoverGaps : public Workspace {
protected:
    /// Houses of 120 m2: 25 a hectare to the north, and 6 a hectare to the south.
    [[nodiscard]] std::string houses() const {
        FeatureFile file(path("b.gpkg"), 2193, {});
        for (int x = -320; x <= 320; x += 20) {
            for (int y = 20; y <= 700; y += 20) {
                file.add(box_wkt(home + Point{1.0 * x, 1.0 * y}, 10, 12));
                if (x % 40 == 0 && y % 40 == 0) {
                    file.add(box_wkt(home + Point{1.0 * x, -1.0 * y}, 10, 12));
                }
            }
        }
        return "[layers.buildings]\npath = 'b.gpkg'\n";
    }
    const std::string street_map = "[layers.land_cover]\npath = 'c.gpkg'\nscheme = 'osm'\n";
};

TEST_F(CoverGaps, AGapAmongHousesTakesTheCategoryOfTheirCount) {
    const Row row = screen_one(points() + houses() + cover([](Point p) { return p.x < -400 ? 30 : no_value; }));
    EXPECT_EQ(row["tc_n"], 3);
    EXPECT_EQ(row["tc_s"], 2.5);
    EXPECT_TRUE(row.flagged("land_cover_gap")); // the east, beyond the houses
    EXPECT_THAT(last_log, HasSubstr("Those among houses"));
}

TEST_F(CoverGaps, HousesDoNotFillTheSeaOrMappedOpenGround) {
    const std::string job = points() + houses();
    EXPECT_EQ(screen_one(job + grass())["tc_n"], 2);
    const Row row = screen_one(job + ground([](Point p) { return p.y > 0 ? 0 : 3; }));
    EXPECT_EQ(row["tc_n"], 1);
    EXPECT_EQ(row["tc_s"], 2.5);
}

TEST_F(CoverGaps, AnElevationModelSmallerThanABlockStillShowsTheSea) {
    write_raster(path("low.tif"), {.box = {home + Point{-330, -10}, home + Point{330, 710}}}, [](Point) { return 0; });
    const Row row = screen_one(points() + houses() + "[layers.elevation]\npath = 'low.tif'\n");
    EXPECT_EQ(row["tc_n"], 1);
    EXPECT_EQ(row["tc_s"], 2.5);
}

TEST_F(CoverGaps, FootprintsAloneServeAsFarAsTheyReach) {
    const std::string job = points({{0, 0}, {0, 780}}) + houses() + level_ground();
    const auto rows = screen(job);
    EXPECT_EQ(rows[0]["tc_n"], 3);
    EXPECT_EQ(rows[0]["tc_s"], 2.5);
    EXPECT_EQ(rows[1]["tc_n"], 1);
    EXPECT_TRUE(rows[1].flagged("land_cover_gap"));
    EXPECT_THAT(last_log, HasSubstr("unless footprints show houses"));
    EXPECT_EQ(screen(job + "[defaults]\ntc = 2\n")[0]["tc_n"], 2);
}

TEST_F(CoverGaps, AStreetMapsBuiltUpClassesReachSuburbOnlyByTheCount) {
    FeatureFile(path("c.gpkg"), 2193, {"$class"}).add(box_wkt(home, 4000, 4000), {"residential"});
    EXPECT_EQ(screen_one(points() + street_map)["tc_n"], 2.5);
    const std::string buildings = houses();
    const auto rows = screen(points({{0, 0}, {0, 780}}) + street_map + buildings);
    EXPECT_EQ(rows[0]["tc_n"], 3);
    EXPECT_EQ(rows[0]["tc_s"], 2.5);
    EXPECT_EQ(rows[1]["tc_n"], 2);

    FeatureFile(path("c.gpkg"), 2193, {"$class"})
        .add(box_wkt(home - Point{0, 1000}, 4000, 2000), {"pitch"})
        .add(box_wkt(home, 4000, 4000), {"school"});
    const Row row = screen_one(points() + street_map + buildings);
    EXPECT_EQ(row["tc_n"], 3);
    EXPECT_EQ(row["tc_s"], 2);
}

TEST_F(CoverGaps, RoadsLeaveNoGapWhereverTheBlocksFall) {
    const auto streets = [](double width) {
        return [width](Point p) {
            const bool is_road = std::fmod(p.x + 9000, 90) < width || std::fmod(p.y + 9000, 110) < width;
            return is_road ? no_value : 10;
        };
    };
    const std::string job = points({{0, 0}, {640, 640}}) + typed_inputs;
    for (const Row& row : screen(job + cover(streets(20)))) {
        for (std::size_t d = 0; d < 8; ++d) {
            EXPECT_EQ(row[column("tc", d)], 2.5);
        }
        EXPECT_FALSE(row.flagged("land_cover_gap"));
    }
    EXPECT_TRUE(screen(job + cover(streets(60)))[0].flagged("land_cover_gap"));
}

TEST_F(CoverGaps, TheStreetMapsOfAucklandAndWellingtonHaveNoUnknownClass) {
    SKIP_WITHOUT_REAL_DATA();
    const CoverTable scheme = cover_scheme("osm");
    for (const std::string district : {"auckland", "wellington"}) {
        const std::vector<Row> polygons = read_table(real_data("districts/" + district + "/landcover_osm.gpkg")).rows;
        EXPECT_GT(polygons.size(), 5000U);
        for (const Row& polygon : polygons) {
            ASSERT_TRUE(scheme.contains(polygon.text("class"))) << polygon.text("class");
        }
    }
}

} // namespace
} // namespace sitehazard::testing
