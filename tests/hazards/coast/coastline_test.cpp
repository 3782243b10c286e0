#include "support/workspace.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

class Coastline : public Workspace {
protected:
    /// From metres east and north of `origin`.
    [[nodiscard]] std::string path_text(const std::vector<Point>& corners) const {
        std::string text;
        for (const Point corner : corners) {
            text += fmt::format("{}{} {}", text.empty() ? "(" : ", ", origin.x + corner.x, origin.y + corner.y);
        }
        return text + ")";
    }
    [[nodiscard]] std::string line(const std::vector<Point>& corners) const {
        return "LINESTRING" + path_text(corners);
    }
    [[nodiscard]] std::string ring(const Box& box) const {
        return path_text({box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}, box.min});
    }
    [[nodiscard]] std::string land(const Box& box) const { return "POLYGON(" + ring(box) + ")"; }

    [[nodiscard]] std::string coast(const std::vector<std::string>& features) const {
        FeatureFile file(path("coast.gpkg"), epsg, {});
        for (const std::string& wkt : features) {
            file.add(wkt);
        }
        return "[layers.coast]\npath = 'coast.gpkg'\n";
    }
    /// It runs north through `origin`.
    [[nodiscard]] std::string straight_coast() const {
        return coast({line({{0, -60'000}, {0, 100}}), line({{0, 60'000}, {0, 100}})});
    }
    /// Sites so many metres east of `origin`.
    [[nodiscard]] std::string east(const std::vector<double>& metres) const {
        FeatureFile file(path("sites.gpkg"), epsg, {});
        for (const double x : metres) {
            file.add(point_wkt(origin + Point{x, 0}));
        }
        return "[sites]\npath = 'sites.gpkg'\n";
    }

    static std::string all(const std::vector<Row>& rows, const std::string& column) {
        std::string text;
        for (const Row& row : rows) {
            text += (text.empty() ? "" : " ") + row.text(column);
        }
        return text;
    }
    static std::vector<double> distances(const std::vector<Row>& rows) {
        std::vector<double> found(rows.size());
        std::transform(rows.begin(), rows.end(), found.begin(), [](const Row& row) { return row["coast_distance"]; });
        return found;
    }

    Point origin = home;
    int epsg = 2193;
};

TEST_F(Coastline, ZoneDReaches500MetresOr100FromAnEstuary) {
    const std::vector<double> metres{0, 95, 105, 495, 505, 7000};
    const std::string job = east(metres) + straight_coast();
    const auto rows = screen(job);
    EXPECT_THAT(distances(rows), Pointwise(DoubleNear(1), metres));
    EXPECT_EQ(all(rows, "exposure_zone"), "D D D D C C");
    EXPECT_EQ(all(rows, "corrosivity"), "");
    EXPECT_THAT(all(rows, "flags"), Not(HasSubstr("coast_")));
    EXPECT_THAT(last_log, HasSubstr("At 2 of the 6 sites (33 %) the exposure zone is given as C, and may be B"));
    EXPECT_EQ(all(screen(job, {"--set", "shore=estuary"}), "exposure_zone"), "D D C C C C");
    EXPECT_EQ(all(screen(job, {"--set", "coast_distance=501"}), "exposure_zone"), "C C C C C C");
}

TEST_F(Coastline, AustralianCorrosivityGoesByTheKindOfShore) {
    origin = {500'000, 6'300'000};
    epsg = 7856;
    const std::string job = east({-40, -90, -190, -900, -5900, -49'000, -51'000}) + straight_coast();
    const auto rows = screen(job);
    EXPECT_EQ(all(rows, "corrosivity"), "C5 C5 C5 C4 C3 C3 C2");
    EXPECT_EQ(all(rows, "exposure_zone"), "");
    EXPECT_THAT(last_log, HasSubstr("taken as surf"));
    EXPECT_EQ(all(screen(job, {"--set", "shore=gulf"}), "corrosivity"), "C4 C4 C3 C3 C3 C2 C2");
    EXPECT_EQ(all(screen(job, {"--set", "shore=bay"}), "corrosivity"), "C4 C3 C3 C3 C2 C2 C2");
    EXPECT_THAT(last_log, Not(HasSubstr("taken as surf")));
}

TEST_F(Coastline, BordersBetweenPolygonsAndLakesInThemAreNoCoast) {
    const std::string with_lake =
        "POLYGON(" + ring({{0, -9000}, {3000, 9000}}) + "," + ring({{1000, -400}, {2000, 400}}) + ")";
    const auto rows = screen(east({-50, 900, 1500, 2990}) + coast({with_lake, land({{1400, -100}, {1600, 100}}),
                                                                   land({{3000, -9000}, {20'000, 9000}})}));
    EXPECT_THAT(distances(rows), Pointwise(DoubleNear(1), {0, 900, 1500, 2990}));
    EXPECT_EQ(all(rows, "exposure_zone"), "D C C C");
}

TEST_F(Coastline, WaterBehindACausewayMayBeTidal) {
    const std::string basin =
        "POLYGON(" + ring({{0, -9000}, {9000, 9000}}) + "," + ring({{40, -400}, {900, 400}}) + ")";
    EXPECT_NEAR(screen_one(east({1200}) + coast({basin}))["coast_distance"], 300, 1);
}

TEST_F(Coastline, AllOfAnOffshoreIslandIsInZoneD) {
    const Box island{{-6000, -2000}, {-2000, 2000}};
    for (const auto& features : {std::vector{land(island), land({{0, -9000}, {20'000, 9000}})},
                                 {"LINESTRING" + ring(island), line({{0, -9000}, {0, 9000}})}}) {
        const auto rows = screen(east({-4000, 2000}) + coast(features));
        EXPECT_THAT(distances(rows), Pointwise(DoubleNear(1), {2000, 2000}));
        EXPECT_EQ(all(rows, "exposure_zone"), "D C");
    }
    const std::string inland = "[defaults]\ncoast_distance = 9000\n";
    EXPECT_EQ(screen_one(at(167.9, -46.95) + inland).text("exposure_zone"), "D") << "Stewart Island";
    EXPECT_EQ(screen_one(at(168.35, -46.41) + inland).text("exposure_zone"), "C") << "Invercargill";
}

TEST_F(Coastline, WhereTheLayerWasClippedTheSeaMayBeBeyond) {
    std::vector<Point> corners{{6000, 9000}, {6000, -9000}};
    for (int i = 0; i <= 60; ++i) {
        corners.push_back({i % 2 == 0 ? 0.0 : -5.0, -9000.0 + 300 * i});
    }
    corners.push_back(corners.front());
    const auto rows = screen(east({2000, 5000, 5800, 7000}) + coast({"POLYGON(" + path_text(corners) + ")"}));
    EXPECT_THAT(distances(rows), Pointwise(DoubleNear(1), {2000, 5000, 5800, 7000}));
    EXPECT_EQ(all(rows, "exposure_zone"), "C C D D");
    EXPECT_FALSE(known(rows[0]["coast_least"]));
    EXPECT_NEAR(rows[1]["coast_least"], 1000, 1.5);
    EXPECT_FALSE(rows[1].flagged("coast_unseen"));
    EXPECT_TRUE(rows[2].flagged("coast_unseen"));

    const Row beyond = screen_one(east({600}) + coast({line({{0, 3000}, {0, 9000}})}));
    EXPECT_EQ(beyond.text("exposure_zone"), "D");
    EXPECT_TRUE(beyond.flagged("coast_unseen"));
    EXPECT_THAT(last_log, HasSubstr("layers.coast has nothing for some"));
}

TEST_F(Coastline, LinesClearNoSiteBeyondTheirEnds) {
    // The nearest part is a headland, but the lines stop 200 m north of the site, and then 200 m south of it.
    for (const double end : {200.0, -200.0}) {
        const Row row = screen_one(east({2000}) + coast({line({{0, -9000}, {1800, -1000}, {0, end}})}));
        EXPECT_GT(row["coast_distance"], 900);
        EXPECT_EQ(row.text("exposure_zone"), "D");
        EXPECT_TRUE(row.flagged("coast_unseen"));
    }
    const Row inside = screen_one(east({2000}) + coast({line({{0, -9000}, {1800, -1000}, {0, 200}, {0, 9000}})}));
    EXPECT_EQ(inside.text("exposure_zone"), "C");
    EXPECT_FALSE(known(inside["coast_least"]));
    const std::string broken = coast({line({{0, -9000}, {0, -4000}}), line({{0, -3000}, {0, 9000}})});
    EXPECT_EQ(screen_one(east({2000}) + broken).text("exposure_zone"), "C") << "a gap is no edge of the layer";
}

TEST_F(Coastline, TheLinesOfOneCoastClearNoSiteOnAnother) {
    const Row napier = screen_one(at(176.919, -39.49) + coast({line({{0, -200'000}, {0, 200'000}})}));
    EXPECT_GT(napier["coast_distance"], 100'000);
    EXPECT_EQ(napier.text("exposure_zone"), "D");
    EXPECT_TRUE(napier.flagged("coast_unseen"));
}

TEST_F(Coastline, AParcelTakesTheZoneOfItsNearestPart) {
    FeatureFile(path("sites.gpkg"), 2193, {})
        .add(box_wkt(home + Point{540, 0}, 100, 30))
        .add(box_wkt(home + Point{560, 0}, 100, 300));
    const auto rows = screen("[sites]\npath = 'sites.gpkg'\n" + straight_coast());
    EXPECT_THAT(distances(rows), Pointwise(DoubleNear(1), {540, 560}));
    EXPECT_EQ(all(rows, "exposure_zone"), "D C");
    EXPECT_TRUE(rows[0].flagged("coast_borderline"));
    EXPECT_FALSE(rows[1].flagged("coast_borderline"));
}

TEST_F(Coastline, AMapOfZonesTellsBFromCButDoesNotHideTheSea) {
    FeatureFile(path("zones.gpkg"), 2193, {"$zone"})
        .add(land({{-100, -100}, {1000, 100}}), {"Zone B"})
        .add(land({{1000, -100}, {2000, 100}}), {"d"});
    const std::string job = east({400, 600, 1500, 2500}) + straight_coast();
    EXPECT_EQ(all(screen(job + "[layers.exposure_zones]\npath = 'zones.gpkg'\n"), "exposure_zone"), "D B D C");
    EXPECT_EQ(all(screen(job + "[defaults]\nexposure_zone = 'B'\n"), "exposure_zone"), "D B B B");
    EXPECT_EQ(all(screen(job + "[overrides]\nexposure_zone = 'B'\n"), "exposure_zone"), "B B B B");
}

TEST_F(Coastline, AParcelIsInZoneBOnlyIfAllOfItIsMappedSo) {
    FeatureFile(path("zones.gpkg"), 2193, {"$zone"})
        .add(land({{1000, -100}, {2000, 100}}), {"B"})
        .add(land({{3000, -100}, {4000, 100}}), {"D"});
    FeatureFile(path("sites.gpkg"), 2193, {})
        .add(land({{1900, 0}, {2000, 30}}))
        .add(land({{1990, 0}, {2090, 30}}))
        .add(land({{1910, 0}, {2010, 30}}))
        .add(land({{3990, 0}, {4090, 30}}));
    const std::string job = "[sites]\npath = 'sites.gpkg'\n[layers.exposure_zones]\npath = 'zones.gpkg'\n";
    EXPECT_EQ(all(screen(job + straight_coast()), "exposure_zone"), "B C C D");
}

TEST_F(Coastline, ALayerOfPointsIsRefused) {
    EXPECT_THAT(refusal(east({0}) + coast({point_wkt(home)})), HasSubstr("has no lines or polygons"));
}

TEST_F(Coastline, ANewCoastIsTheCauseOfAChange) {
    for (const auto& [name, x] : {std::pair{"old.gpkg", 0.0}, {"new.gpkg", 200.0}}) {
        write("job.toml", east({600}) + coast({line({{x, -9000}, {x, 9000}})}));
        ASSERT_EQ(program({"run", "job.toml", "--output", name}).code, 0);
    }
    const Outcome outcome = program({"diff", "old.gpkg", "new.gpkg", "--output", "changes.csv"});
    EXPECT_THAT(read_file(path("changes.csv")), AllOf(HasSubstr("exposure_zone"), HasSubstr(",coast,"))) << outcome.log;
}

} // namespace
} // namespace sitehazard::testing
