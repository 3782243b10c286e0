#include "support/grids.hpp"
#include "support/workspace.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace sitehazard::testing {
namespace {

/// At 10 m in region NZ2, level grass has 45 m/s from the west and north-west, and M_z is 1.08 over water and 0.83 over
/// a suburb.
class WindDoubts : public Workspace {
protected:
    const std::string inputs = typed_inputs + "height = 10\n";

    /// Grass, but for a gap.
    [[nodiscard]] std::string grass_but(const std::function<bool(Point)>& is_gap) const {
        return level_ground() + cover([&](Point p) { return is_gap(p) ? no_value : 30; });
    }
};

TEST_F(WindDoubts, AGapInTheCoverSaysWhatASuburbThereWouldGive) {
    const std::string job = points() + inputs + level_ground();
    const Row row = screen_one(job);
    // 45 x 1.08 and 45 x 0.83
    EXPECT_THAT(row.text("doubts"), ::testing::ContainsRegex("^land_cover_gap: wind_zone=Very high \\(or High\\), "
                                                             "vsit_max=48.6 \\(or 37.[34]\\)$"));
    const std::string words = "The wind zone could be High, not Very high; the largest site speed could be 37.";
    write("job.toml", job);
    ASSERT_EQ(program({"site", "job.toml", "--id", row.text("site_id"), "--html", "site.html"}).code, 0);
    EXPECT_THAT(read_file(path("site.html")), HasSubstr(words));
    EXPECT_THAT(program({"site", "job.toml", "--id", row.text("site_id")}).log, HasSubstr("could be High"));
    const std::string printed = program({"site", "job.toml", "--id", row.text("site_id"), "--json"}).log;
    const auto doubt = nlohmann::json::parse(printed.substr(printed.find('{')))["working"]["doubts"]["land_cover_gap"];
    EXPECT_EQ(doubt["wind_zone"]["other"], "High");
    EXPECT_NEAR(doubt["vsit_max"]["other"].get<double>(), 45 * 0.83, 1e-9);
}

TEST_F(WindDoubts, AGapThatChangesNothingIsSaidOnceAndNotFlagged) {
    const auto is_gap = [](Point p) { return length(p - Point{-400, 0}) < 40; };
    const auto rows = screen(points({{0, 0}, {450, 0}}) + inputs + grass_but(is_gap));
    EXPECT_LT(rows[0]["tc_w"], 2); // the safe side is still taken
    EXPECT_GT(rows[0]["vsit_max"], 45);
    EXPECT_EQ(rows[0].text("flags"), "");
    EXPECT_EQ(rows[0].text("status"), "ok");
    EXPECT_THAT(last_log, HasSubstr("At 1 of the 2 sites (50 %) gaps in the land cover"));
}

TEST_F(WindDoubts, ASmallGapIsFlaggedIfItTipsTheZone) {
    const std::string job = points() + inputs + "v_r = 44\n" + level_ground() + cover([](Point p) {
                                return length(p - Point{-400, 0}) < 40 ? no_value : 30;
                            });
    EXPECT_EQ(screen_one(job).text("doubts"), "land_cover_gap: wind_zone=Very high (or High)");
    FeatureFile(path("least.gpkg"), 2193, {"$zone"}).add(box_wkt(home, 100, 100), {"Very high"});
    EXPECT_EQ(screen_one(job + "[layers.least_zone]\npath = 'least.gpkg'\n").text("flags"), "");
}

TEST_F(WindDoubts, AGapIsFlaggedWhereFillingItChangesTheAnswer) {
    const auto is_gap = [](Point p) { return std::abs(p.y) < 300 && p.x < -200 && p.x > -500; };
    std::vector<Point> places;
    for (int x = -150; x <= 600; x += 50) {
        places.push_back({static_cast<double>(x), 0});
    }
    // Only the west wind counts, since the gap lies to the west.
    const std::string job = points(places) + inputs + "md = 0.7\nmd_w = 1\n";
    const auto open = screen(job + grass_but(is_gap));
    const auto filled = screen(job + level_ground() + cover([&](Point p) { return is_gap(p) ? 50 : 30; }));
    std::size_t flagged = 0;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const bool differs = open[i]["vsit_max"] - filled[i]["vsit_max"] >= 1 ||
                             open[i].text("wind_zone") != filled[i].text("wind_zone");
        EXPECT_EQ(open[i].flagged("land_cover_gap"), differs) << places[i].x;
        flagged += differs ? 1 : 0;
    }
    EXPECT_GT(flagged, 2U);
    EXPECT_LT(flagged, places.size() - 2);
}

TEST_F(WindDoubts, OneBuildingsShelterIsFlaggedOnlyIfItIsWorthAMetreASecond) {
    const auto behind = [this](double breadth) {
        FeatureFile(path(fmt::format("{}.gpkg", breadth)), 2193, {"h"})
            .add(box_wkt(home + Point{-60, 0}, 10, breadth), {12.0});
        return screen_one(points() + inputs + "md = 0.7\nmd_w = 1\n" + level_ground() + grass() +
                          fmt::format("[layers.buildings]\npath = '{}.gpkg'\nheight = 'h'\n", breadth));
    };
    // s = 150 / sqrt(12 b), and M_s = 0.9 + (s - 6) / 60.
    const Row narrow = behind(15);
    EXPECT_NEAR(narrow["ms_w"], 0.986, 0.002);
    EXPECT_FALSE(narrow.flagged("thin_shielding"));
    EXPECT_EQ(behind(30).text("doubts"), "thin_shielding: wind_zone=High (or Very high), vsit_max=41.9 (or 45.0)");
}

TEST_F(WindDoubts, OneBuildingsShelterOfAFaceIsFlaggedThoughAnotherDirectionGoverns) {
    FeatureFile(path("b.gpkg"), 2193, {"h"}).add(box_wkt(home + Point{-60, 0}, 10, 30), {12.0});
    const std::string job = points() + level_ground() + grass() +
                            "[layers.buildings]\npath = 'b.gpkg'\nheight = 'h'\n" + inputs +
                            "md = 0.7\nmd_w = 1\nmd_e = 1\n";
    EXPECT_FALSE(screen_one(job).flagged("thin_shielding"));
    EXPECT_EQ(screen_one(job + "orientation = 0\n").text("doubts"), "thin_shielding: vsit_w=41.9 (or 45.0)");
}

TEST_F(WindDoubts, AZoneThatWasGivenIsNotInDoubt) {
    const std::string job = points() + inputs + "v_r = 44\n" + level_ground() + cover([](Point p) {
                                return length(p - Point{-400, 0}) < 40 ? no_value : 30;
                            });
    const Row given = screen_one(job, {"--set", "wind_zone=Extra high"});
    EXPECT_EQ(given.text("doubts"), "");
    EXPECT_EQ(given.text("status"), "ok");
}

TEST_F(WindDoubts, ARegionsBoundarySaysWhatTheMilderSideGives) {
    const std::string plain = "[overrides]\nheight = 10\ntc = 2\nmt = 1\n";
    EXPECT_THAT(screen_one(at(175.3, -41.12) + plain).text("doubts"),
                HasSubstr("region_boundary: wind_zone=Extra high (or Very high), vsit_max=53.0 (or 45.0)"));
    EXPECT_FALSE(screen_one(at(175.3, -41.12) + plain + "v_r = 50\nmd = 1\n").flagged("region_boundary"));
}

TEST_F(WindDoubts, ALeeZoneSaysWhatLiesOutsideIt) {
    const Point place{171.55, -43.55};
    write_raster(path("g.tif"), {.box = Box{place, place}.grown({0.03, 0.03}), .cell = 0.0002, .epsg = 4326},
                 [](Point) { return 400.0; });
    const std::string job = at(place.x, place.y) +
                            "[layers.elevation]\npath = 'g.tif'\n[overrides]\nheight = 10\ntc = 2\nv_r = 40\nmd = 1\n";
    EXPECT_THAT(screen_one(job).text("doubts"),
                HasSubstr("lee_zone: wind_zone=Extra high (or High), vsit_max=54.0 (or 40.0)"));
    EXPECT_FALSE(screen_one(job + "mt = 1.1\n").flagged("lee_zone"));
}

TEST_F(WindDoubts, AGivenSpeedThatTheZoneIgnoresIsFlaggedUnlessItIsTheRegions) {
    const std::string job = points() + inputs + "importance_level = 3\ntc = 2\nmt = 1\n";
    const double regional = screen_one(job)["v_r"];
    EXPECT_FALSE(screen_one(job + fmt::format("v_r = {}\n", regional)).flagged("zone_ignores_v_r"));
    EXPECT_EQ(screen_one(job + fmt::format("v_r = {}\n", 1.2 * regional)).text("doubts"),
              "zone_ignores_v_r: wind_zone=Very high (or Extra high), zoning_speed=45.0 (or 54.0)");
}

TEST_F(WindDoubts, WhereTheGroundEndsAHiddenEscarpmentIsWorked) {
    const Row row =
        screen_one(points() + inputs + grass() + ground([](Point p) { return p.x < -200 ? no_value : 100; }));
    // H = 100 at x = 200, whose worst L1 is 44.5 m: 1 + 100 / (3.5 x 54.5) x (1 - 200 / 445) = 1.29.
    EXPECT_THAT(row.text("doubts"), ::testing::ContainsRegex("^elevation_gap: .*vsit_max=45.0 \\(or 5[78]\\.[0-9]\\)"));
}

} // namespace
} // namespace sitehazard::testing
