#include "support/grids.hpp"
#include "support/workspace.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

/// One parcel, 40 m square, whose centre is `home`. Z is 0.4.
class WorstCase : public Workspace {
protected:
    WorstCase() { FeatureFile(path("sites.gpkg"), 2193, {}).add(box_wkt(home, 40, 40)); }

    /// Strips of soil that run north and south, each from so many metres east of `home` to so many.
    struct Strip {
        double west;
        double east;
        std::string soil;
    };
    void polygons(const std::string& name, const std::vector<Strip>& strips, const std::string& field = "$class") {
        FeatureFile file(path(name), 2193, {field});
        for (const Strip& strip : strips) {
            file.add(box_wkt(home + Point{(strip.west + strip.east) / 2, 0}, strip.east - strip.west, 200),
                     {strip.soil});
        }
    }
    void raster(const std::string& name, const std::vector<Strip>& strips) {
        write_raster(path(name), {.box = Box{home, home}.grown({100, 100}), .cell = 5}, [&](Point p) {
            for (const Strip& strip : strips) {
                if (p.x - home.x > strip.west && p.x - home.x < strip.east) {
                    return strip.soil[0] - 'A' + 1.0;
                }
            }
            return no_value;
        });
    }
    Row on_soil(const std::string& paths, const std::string& more = "") {
        return screen_one(job + "[layers.soil]\npath = " + paths +
                          "\nclasses = {1 = 'A', 2 = 'B', 3 = 'C', 4 = 'D', 5 = 'E'}\n" + more);
    }

    const std::string job = "[sites]\npath = 'sites.gpkg'\n[overrides]\nhazard_factor = 0.4\n";
};

TEST_F(WorstCase, EachPartOfAParcelTakesItsOwnFirstLayer) {
    const std::vector<Strip> corner{{15, 100, "B"}};
    const std::vector<Strip> national{{-100, 15, "D"}, {15, 100, "E"}}; // the local map knows better than this E
    polygons("local.gpkg", corner);
    polygons("national.gpkg", national);
    raster("local.tif", corner);
    raster("national.tif", national);
    for (const char* paths : {"['local.gpkg', 'national.gpkg']", "['local.tif', 'national.tif']",
                              "['local.tif', 'national.gpkg']", "['local.gpkg', 'national.tif']"}) {
        const Row row = on_soil(paths);
        EXPECT_EQ(row.text("soil_class"), "D") << paths;
        EXPECT_EQ(row.text("quake_status"), "ok") << paths;
        EXPECT_FALSE(row.flagged("soil_gap")) << paths;
    }
}

TEST_F(WorstCase, AHouseInAGapDoesNotTakeTheSoilOfACorner) {
    polygons("local.gpkg", {{15, 100, "B"}});
    raster("local.tif", {{15, 100, "B"}});
    polygons("unreadable.gpkg", {{15, 100, "B"}, {-100, 15, "peat?"}});
    for (const char* paths : {"'local.gpkg'", "'local.tif'", "'unreadable.gpkg'"}) {
        const Row row = on_soil(paths);
        EXPECT_EQ(row.text("soil_class"), "D") << paths;
        EXPECT_TRUE(row.flagged("soil_assumed")) << paths;
        EXPECT_EQ(on_soil(paths, "[defaults]\nsoil_class = 'C'\n").text("soil_class"), "C") << paths;
    }
    const std::string measured = "[defaults]\nvs30 = 500\n";
    EXPECT_EQ(on_soil("'local.gpkg'", measured).text("soil_class"), "C");
    EXPECT_EQ(on_soil("'local.gpkg'", measured + "site_period = 0.9\n").text("soil_class"), "D") << "over 0.6 s";
    polygons("most.gpkg", {{-15, 100, "B"}});
    const Row row = on_soil("'most.gpkg'");
    EXPECT_EQ(row.text("soil_class"), "B");
    EXPECT_TRUE(row.flagged("soil_gap"));
}

TEST_F(WorstCase, ADetachedPartOffTheRasterTakesTheNextLayer) {
    FeatureFile(path("sites.gpkg"), 2193, {})
        .add("MULTIPOLYGON (((1799980 5579980, 1800020 5579980, 1800020 5580020, 1799980 5579980)), ((1800300 5580000, "
             "1800310 5580000, 1800310 5580010, 1800300 5580000)))");
    raster("local.tif", {{-100, 100, "B"}});
    polygons("national.gpkg", {{200, 400, "E"}});
    EXPECT_EQ(on_soil("['local.tif', 'national.gpkg']").text("soil_class"), "E");
}

TEST_F(WorstCase, ALeastZoneIsTakenPartByPartToo) {
    polygons("local.gpkg", {{15, 100, "Medium"}}, "$zone");
    polygons("national.gpkg", {{-100, 15, "Very high"}, {15, 100, "Extra high"}}, "$zone");
    const Row row = screen_one(job + "mt = 1\nmz = 0.7\n[layers.least_zone]\npath = ['local.gpkg', 'national.gpkg']\n");
    EXPECT_EQ(row.text("wind_zone"), "Very high");
}

TEST_F(WorstCase, TheCoefficientIsTheLargestOverTheClassesPresent) {
    polygons("soil.gpkg", {{-100, 15, "D"}, {15, 100, "E"}});
    const Row row = on_soil("'soil.gpkg'");
    EXPECT_EQ(row.text("soil_class"), "E");
    // Both have C_h = 3, but k_mu is 1 + 0.25 × 0.4 / 0.7 on D, and 1.25 on E.
    EXPECT_NEAR(row["c_design"], 3 * 0.4 * 0.925 / (1 + 0.25 * 0.4 / 0.7), 1e-9);
    EXPECT_NEAR(row["c_sls"], 3 * 0.1 * 0.7 / (1 + 0.25 * 0.4 / 0.7), 1e-9);
    EXPECT_TRUE(row.flagged("soil_mixed"));
    polygons("soil.gpkg", {{-100, 15, "C"}, {15, 100, "D"}});
    EXPECT_FALSE(on_soil("'soil.gpkg'").flagged("soil_mixed"));

    // In EN 1998-1's type 1 spectrum S is 1.2 on B and only 1.15 on C.
    polygons("soil.gpkg", {{-100, 15, "B"}, {15, 100, "C"}});
    EXPECT_NEAR(on_soil("'soil.gpkg'", "[standards]\nearthquake = 'EN 1998-1'\n")["c_elastic"], 0.4 * 1.2 * 2.5, 1e-9);
}

TEST_F(WorstCase, ALayerThatLacksOneOfTheElevenFaultsIsNotBelievedBesideIt) {
    FeatureFile(path("awatere.gpkg"), 4326, {}).add("LINESTRING (173.2 -42.08, 174.15 -41.6)");
    const std::string tall = "[overrides]\nhazard_factor = 0.35\nsoil_class = 'C'\nperiod = 4\n";
    const std::string layer = "[layers.faults]\npath = 'awatere.gpkg'\n";
    const Row on_the_wairau = screen_one(at(173.53, -41.565) + tall + layer);
    EXPECT_NEAR(on_the_wairau["c_elastic"], 3.96 / 16 * 0.35 * 1.6, 1e-9);
    EXPECT_TRUE(on_the_wairau.flagged("fault_assumed"));
    EXPECT_FALSE(known(on_the_wairau["fault_distance"]));
    EXPECT_NEAR(
        screen_one(at(173.53, -41.565) + tall + layer + "[defaults]\nfault_distance = 50\n")["near_fault_factor"], 1.6,
        1e-9);
    EXPECT_FALSE(screen_one(at(173.9, -41.74) + tall + layer).flagged("fault_assumed"));

    const Row west_auckland = screen_one(at(174.63, -36.88) + tall);
    EXPECT_FALSE(known(west_auckland["fault_distance"]));
    EXPECT_EQ(west_auckland["near_fault_factor"], 1);
}

TEST_F(WorstCase, TheWholeListOfFaultsIsBelievedEverywhere) {
    SKIP_WITHOUT_REAL_DATA();
    std::string table = "lon,lat\n";
    Dice dice(1);
    for (int i = 0; i < 400; ++i) { // along the faults, from Haast to Hawke's Bay
        const double along = dice(0, 1);
        table += fmt::format("{},{}\n", 170 + 6.5 * along + dice(-0.5, 0.5), -43.7 + 4.2 * along + dice(-0.4, 0.4));
    }
    write("sites.csv", table);
    for (const Row& row :
         screen("[sites]\npath = 'sites.csv'\n[overrides]\nhazard_factor = 0.3\nperiod = 4\n[layers.faults]\npath = '" +
                real_data("seismic/nzs1170_5_major_faults.geojson") + "'\n")) {
        EXPECT_FALSE(row.flagged("fault_assumed")) << row["longitude"] << ", " << row["latitude"];
    }
}

TEST_F(WorstCase, TheTableGovernsAcrossTheHuttValley) {
    write_raster(path("z.tif"), {.box = {{174.5, -41.5}, {175.5, -41}}, .cell = 0.01, .epsg = 4326},
                 [](Point) { return 0.42; });
    const std::string layer = "[layers.hazard_factor]\npath = 'z.tif'\n";
    const Row petone = screen_one(at(174.872, -41.225) + layer);
    EXPECT_EQ(petone["hazard_factor"], 0.4);
    EXPECT_THAT(petone.text("sources"), HasSubstr("hazard_factor=built_in"));
    EXPECT_FALSE(petone.flagged("hazard_factor_tabled"));
    write_raster(path("high.tif"), {.box = {{174.5, -41.5}, {175.5, -41}}, .cell = 0.01, .epsg = 4326},
                 [](Point) { return 0.44; });
    EXPECT_TRUE(screen_one(at(174.872, -41.225) + "[layers.hazard_factor]\npath = 'high.tif'\n")
                    .flagged("hazard_factor_tabled"));
    EXPECT_EQ(screen_one(at(175.0, -41.3) + layer)["hazard_factor"], 0.42);
}

TEST_F(WorstCase, AGivenInputIsUsedOrSaidNotToBe) {
    const Row row =
        screen_one(job + "mt = 1\nv_r = 70\nimportance_level = 3\nsnow_terrain = 1.3\ndamping = 10\nperiod = 1\n");
    EXPECT_TRUE(row.flagged("zone_ignores_v_r"));
    EXPECT_THAT(last_log, AllOf(HasSubstr("snow_terrain was given"), HasSubstr("damping was given")));
    EXPECT_THAT(last_log, AllOf(Not(HasSubstr("period was given")), Not(HasSubstr("mt was given"))));
    EXPECT_FALSE(screen_one(job + "mt = 1\nv_r = 70\n").flagged("zone_ignores_v_r"));
}

TEST_F(WorstCase, InitPrefersFineGeologyAndLeavesTheFaultsOfTheTs) {
    const Box box = Box{home, home}.grown({20'000, 20'000});
    write_raster(path("vs30.tif"), {.box = box, .cell = 1000}, [](Point p) { return p.x > home.x ? 150 : 400; });
    write_raster(path("geology.tif"), {.box = box, .cell = 100}, [](Point p) { return p.x > home.x ? 15 : 6; });
    FeatureFile(path("TS1170-5_MajorFaults_2025.geojson"), 4326, {}).add("LINESTRING (175.3 -39.95, 175.4 -39.85)");
    const Outcome outcome = program({"init", ".", "--output", "made.toml"});
    ASSERT_EQ(outcome.code, 0) << outcome.log;
    const std::string made = read_file(path("made.toml"));
    EXPECT_THAT(made, AllOf(HasSubstr("\npath = \"geology.tif\""), Not(HasSubstr("\npath = \"vs30.tif\"")),
                            Not(HasSubstr("\n[layers.faults]"))));
}

} // namespace
} // namespace sitehazard::testing
