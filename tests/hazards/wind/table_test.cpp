#include "support/workspace.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace sitehazard::testing {
namespace {

class WindTable : public Workspace {
protected:
    static constexpr double built_up = 50;
    static constexpr double pasture = 30;
    const std::string by_table = "[standards]\nzone_method = 'table'\n";

    /// A suburb that ends this far east of `home`. Beyond it the land cover has another code.
    [[nodiscard]] std::string suburb(double edge = 9000, double beyond = pasture) const {
        return cover([=](Point p) { return p.x < edge ? built_up : beyond; });
    }
    /// Runs north and south through `home`: 60 m high, with sides of 0.25.
    [[nodiscard]] std::string steep_ridge() const {
        return ground([](Point p) { return 20 + std::max(0.0, 60 - 0.25 * std::abs(p.x)); }, 2500);
    }
    static std::string steps(const Row& row) {
        return fmt::format("{} {} {}: {}{}", row.text("table_roughness"), row.text("table_exposure"),
                           row.text("table_topography"), row.text("table_zone"), row.text("table_class"));
    }
};

TEST_F(WindTable, ASuburbIsOpenWithin500MetresOfItsEdgeAndExposedWithin100) {
    const std::string layers = points({{-350, 0}, {-250, 0}, {80, 0}, {130, 0}}) + level_ground() + suburb(200);
    const auto a = screen(layers + typed_inputs);
    EXPECT_EQ(steps(a[0]), "urban sheltered T1: Low");
    EXPECT_EQ(steps(a[1]), "open sheltered T1: Medium");
    EXPECT_EQ(steps(a[2]), "open sheltered T1: Medium");
    EXPECT_EQ(steps(a[3]), "open exposed T1: High");
    EXPECT_EQ(screen(layers, {"--set", "wind_region=NZ3"})[3].text("table_zone"), "Very high");
}

TEST_F(WindTable, TheJobChoosesWhichZoneIsPublishedAndNothingElse) {
    const std::string job = points() + level_ground() + suburb() + typed_inputs + "height = 5\n";
    const Row speed = screen_one(job);
    EXPECT_NEAR(speed["vsit_max"], 45 * 0.83, 1e-9);
    EXPECT_EQ(speed.text("wind_zone"), "High");
    EXPECT_THAT(last_log, HasSubstr("by table  Low 1"));
    const Row table = screen_one(job + by_table);
    EXPECT_EQ(table.text("wind_zone"), "Low");
    EXPECT_FALSE(known(table["zone_margin"]));
    EXPECT_FALSE(table.flagged("speed_above_table")); // 0.8 x 37.35 is under 32
    for (const Row& row : {speed, table}) {
        EXPECT_EQ(row.text("speed_zone") + " " + row.text("table_zone") + " " + row.text("wind_class"), "High Low N2");
        EXPECT_EQ(row["vsit_max"], speed["vsit_max"]);
    }
    EXPECT_THAT(refusal(job + "[standards]\nzone_method = 'tables'\n"), HasSubstr("zone_method"));
}

TEST_F(WindTable, ASpeedThatShelterCannotExplainIsFlaggedWhereTheTableIsPublished) {
    const std::string job = points() + level_ground() + suburb() + typed_inputs + "height = 5\n";
    // Low ends at 32 m/s, which a suburb's shelter brings 40 m/s down to. 37.35 x 1.07 is just under that.
    EXPECT_FALSE(screen_one(job + by_table, {"--set", "mt=1.07"}).flagged("speed_above_table"));
    EXPECT_TRUE(screen_one(job + by_table, {"--set", "mt=1.08"}).flagged("speed_above_table"));
    EXPECT_TRUE(screen_one(job + by_table, {"--set", "mt=1.08", "--set", "ms=0.85"}).flagged("speed_above_table"));
    EXPECT_FALSE(screen_one(job, {"--set", "mt=1.08"}).flagged("speed_above_table"));
    EXPECT_TRUE(screen_one(job + by_table, {"--set", "height=11"}).flagged("taller_than_table"));
}

TEST_F(WindTable, OpenAndExposedGroundHasNoShelterToExplainAHigherSpeed) {
    // High ends at 44 m/s, and 45 x 0.91 x 0.95 = 38.9 m/s passes that at a multiplier of 1.131.
    const std::string job = points() + level_ground() + grass() + typed_inputs + "height = 5\n" + by_table;
    EXPECT_FALSE(screen_one(job, {"--set", "mt=1.12"}).flagged("speed_above_table"));
    EXPECT_TRUE(screen_one(job, {"--set", "mt=1.14"}).flagged("speed_above_table"));
}

TEST_F(WindTable, SteepGroundIsExposedInTheMiddleOfASuburb) {
    const auto rows = screen(points({{0, 0}, {110, 0}, {400, 0}}) + steep_ridge() + suburb() + typed_inputs);
    EXPECT_EQ(steps(rows[0]), "urban exposed T4: Very high");
    EXPECT_EQ(steps(rows[1]), "urban exposed T3: High");
    EXPECT_EQ(steps(rows[2]), "urban sheltered T1: Low");
}

TEST_F(WindTable, EachStepCanBeGiven) {
    const std::string job = points() + level_ground() + suburb() + typed_inputs;
    const Row valley = screen_one(job, {"--set", "table_topography=T4"});
    EXPECT_EQ(steps(valley), "urban sheltered T4: High");
    EXPECT_THAT(valley.text("overridden"), HasSubstr("table_topography=T4 (was T1)"));
    EXPECT_EQ(steps(screen_one(job + "[overrides]\ntable_roughness = 'Open'\ntable_exposure = 'exposed'\n")),
              "open exposed T1: High");
    EXPECT_THAT(screen(job, {"--set", "table_topography=T0"}, 3).front().text("message"),
                HasSubstr("NZS 3604 does not have. Choose from: T1, T2, T3, T4."));
}

TEST_F(WindTable, MissingLandCoverIsOpenAndIsFlaggedOnlyWhereItCouldChangeTheZone) {
    const std::string job = points({{-400, 0}, {0, 0}}) + level_ground() + typed_inputs + by_table;
    const auto rows = screen(job + suburb(200, no_value));
    EXPECT_FALSE(rows[0].flagged("table_cover_gap"));
    EXPECT_EQ(steps(rows[1]), "open sheltered T1: Medium");
    EXPECT_TRUE(rows[1].flagged("table_cover_gap"));
    const auto pasture_too = cover([](Point p) { return p.x > 200 ? no_value : p.y > 200 ? pasture : built_up; });
    EXPECT_FALSE(screen(job + pasture_too)[1].flagged("table_cover_gap"));
    const Row none = screen(job).front();
    EXPECT_EQ(steps(none), "open exposed T1: High");
    EXPECT_TRUE(none.flagged("table_cover_gap"));
}

TEST_F(WindTable, MappedHousingWithoutFootprintsIsRoughButOtherBuiltUpLandIsNot) {
    FeatureFile(path("b.gpkg"), 2193, {}).add(box_wkt(home + Point{900, 900}, 10, 10));
    const auto on = [this](const std::string& use) {
        FeatureFile(path(use + ".gpkg"), 2193, {"$class"}).add(box_wkt(home, 3000, 3000), {use});
        return steps(screen_one(points() + level_ground() + typed_inputs + "[layers.buildings]\npath = 'b.gpkg'\n" +
                                "[layers.land_cover]\nscheme = 'osm'\nfield = 'class'\npath = '" + use + ".gpkg'\n"));
    };
    EXPECT_EQ(on("residential"), "urban sheltered T1: Low");
    EXPECT_EQ(on("industrial"), "open exposed T1: High");
}

TEST_F(WindTable, WithoutElevationThereIsNoZoneUnlessTheClassIsGiven) {
    const std::string job = points() + suburb() + typed_inputs + "mt = 1\n" + by_table;
    const Row none = screen_one(job);
    EXPECT_EQ(none.text("wind_zone"), "");
    EXPECT_NE(none.text("speed_zone"), "");
    EXPECT_TRUE(none.flagged("no_table_topography"));
    EXPECT_EQ(none.text("wind_status"), "partial");
    EXPECT_FALSE(none.flagged("elevation_gap")) << "the speeds rest on the given M_t";
    EXPECT_EQ(steps(screen_one(job, {"--set", "table_topography=T1"})), "urban sheltered T1: Low");
    EXPECT_EQ(steps(screen_one(job, {"--set", "table_topography=T2"})), "urban exposed T2: High");
}

TEST_F(WindTable, ALeeZoneRaisesTheZone) {
    const std::string job =
        at(171.55, -43.55) + by_table +
        "[overrides]\ntable_roughness = 'urban'\ntable_exposure = 'sheltered'\ntable_topography = 'T1'\n";
    const Row row = screen_one(job);
    EXPECT_EQ(row.text("wind_zone"), "High");
    EXPECT_TRUE(row.flagged("lee_zone"));
    EXPECT_EQ(screen_one(job + "mlee = 1\n").text("wind_zone"), "Low");
}

TEST_F(WindTable, AustraliaTakesAs4055AndSaysThatItIsRecalled) {
    // A suburb near Ballarat with a lake from 300 m east of the origin, and a park 120 m wide from 1000 m west.
    const Point origin{750'000, 5'840'000};
    const RasterSpec spec{.box = Box{origin, origin}.grown({2500, 1200}), .epsg = 28354};
    write_raster(path("g.tif"), spec, [](Point) { return 400.0; });
    write_raster(path("c.tif"), spec, [&](Point p) {
        const double east = p.x - origin.x;
        return east > 300 ? 80 : east < -1000 && east > -1120 ? pasture : built_up;
    });
    {
        FeatureFile file(path("s.gpkg"), 28354, {});
        for (const double east : {-400, 0, -930, -975}) {
            file.add(point_wkt(origin + Point{east, 0}));
        }
    }
    const std::string job = "[sites]\npath = 's.gpkg'\n[layers.elevation]\npath = 'g.tif'\n"
                            "[layers.land_cover]\npath = 'c.tif'\nscheme = 'worldcover'\n";
    const auto rows = screen(job + by_table);
    EXPECT_THAT(last_log, HasSubstr("only recalled"));
    EXPECT_EQ(steps(rows[0]), "TC3 FS T0: N1");
    EXPECT_EQ(steps(rows[1]), "TC1 FS T0: N2");
    EXPECT_EQ(steps(rows[2]), "TC3 PS T0: N1");
    EXPECT_EQ(steps(rows[3]), "TC3 NS T0: N1");
    EXPECT_EQ(rows[0].text("wind_class"), "N1");
    EXPECT_EQ(rows[0].text("wind_zone"), rows[0].text("speed_zone"));
    EXPECT_TRUE(rows[0].flagged("table_recalled"));
    EXPECT_EQ(steps(screen(job, {"--set", "table_topography=T4", "--set", "table_exposure=FS"})[0]), "TC3 NS T4: N3");
}

TEST_F(WindTable, AParcelTakesItsWorstZoneAndItsWorstSpeedWhereverEachLies) {
    // A given M_z and M_t make the speed the same everywhere, so the centre is the position that is reported.
    FeatureFile(path("p.gpkg"), 2193, {}).add(box_wkt(home, 400, 40));
    const std::string job =
        level_ground() + suburb(600) + typed_inputs + "[overrides]\ntc = 3\n" + by_table + "[sites]\npath = 'p.gpkg'\n";
    const Row centre = screen_one(job + "position = 'centre'\n");
    const Row worst = screen_one(job + "position = 'worst'\n");
    EXPECT_EQ(centre.text("wind_zone"), "Low");
    EXPECT_EQ(steps(worst), "open sheltered T1: Medium");
    EXPECT_EQ(worst.text("wind_zone"), "Medium");
    EXPECT_EQ(worst["longitude"], centre["longitude"]);
}

TEST_F(WindTable, TheReportsShowEachStep) {
    write("job.toml", points({{110, 0}}) + steep_ridge() + suburb(400) + typed_inputs + by_table);
    const Outcome text = program({"site", "job.toml", "--id", "1"});
    EXPECT_THAT(text.log, AllOf(HasSubstr("by the standard's table"), HasSubstr("in the outer zone")));
    ASSERT_EQ(program({"site", "job.toml", "--id", "1", "--html", "s.html"}).code, 0);
    const std::string json = program({"site", "job.toml", "--id", "1", "--json"}).log;
    const auto table = nlohmann::json::parse(json.substr(json.find('{')))["working"]["table"];
    EXPECT_NEAR(table["hill"]["h"].get<double>(), 60, 2);
    EXPECT_NEAR(table["hill"]["gradient"].get<double>(), 0.25, 0.01);
    EXPECT_EQ(table["hill"]["part"], "outer zone");
    EXPECT_NEAR(table["open_ground"][0]["distance"].get<double>(), 290, 10);
    EXPECT_THAT(read_file(path("s.html")),
                AllOf(HasSubstr("The open ground round the site"), HasSubstr("The profile that sets the class"),
                      HasSubstr("m to the E"), HasSubstr("The calculated speed gives")));
}

TEST_F(WindTable, AMapCellHasTheZoneOfASiteAtItsCentre) {
    write("job.toml", level_ground() + suburb(200) + typed_inputs + by_table);
    const std::string extent = fmt::format("{},{},{},{}", home.x - 400, home.y - 50, home.x + 200, home.y + 50);
    const Outcome map =
        program({"map", "job.toml", "--output", "map", "--crs", "EPSG:2193", "--extent", extent, "--resolution", "100",
                 "--layers", "wind_zone,table_zone,table_exposure", "--no-pictures"});
    ASSERT_EQ(map.code, 0) << map.log;
    const std::vector<Point> cells{home + Point{-350, 10}, home + Point{-250, 10}, home + Point{150, 10}};
    EXPECT_THAT(sample_raster(path("map/table_zone.tif"), cells), ElementsAre(1, 2, 3));
    EXPECT_THAT(sample_raster(path("map/wind_zone.tif"), cells), ElementsAre(1, 2, 3));
    EXPECT_THAT(sample_raster(path("map/table_exposure.tif"), cells), ElementsAre(1, 1, 2));
}

TEST_F(WindTable, BracingIsGivenThePublishedZone) {
    const std::string job =
        points() + level_ground() + suburb() + typed_inputs + "height = 5\n" +
        "[[assessments]]\ncalculator = 'bracing'\nconstants = { storeys = 1, plan_length = 12, "
        "plan_width = 8, apex_height = 5, roof_pitch = 25, roof_cladding = 'light', wall_cladding = 'light' }\n";
    // NZS 3604 takes the demand of the Low zone as half that of the High.
    EXPECT_NEAR(screen_one(job + by_table)["bracing_wind_across"] / screen_one(job)["bracing_wind_across"], 0.5, 0.01);
}

TEST_F(WindTable, AChangeOfZoneNamesItsStep) {
    const std::string job = points() + level_ground() + typed_inputs + "[overrides]\ntc = 3\n" + by_table;
    write("job.toml", job + suburb());
    ASSERT_EQ(program({"run", "job.toml", "--output", "old.gpkg"}).code, 0);
    write("job.toml", job + suburb(300));
    ASSERT_EQ(program({"run", "job.toml", "--output", "new.gpkg"}).code, 0);
    const Outcome diff = program({"diff", "old.gpkg", "new.gpkg", "--output", "changes.gpkg"});
    const Table changes = read_table(path("changes.gpkg"));
    ASSERT_EQ(changes.rows.size(), 1) << diff.log;
    EXPECT_EQ(changes.rows[0].text("cause"), "terrain");
    EXPECT_EQ(changes.rows[0].text("new_wind_zone"), "Medium");
}

} // namespace
} // namespace sitehazard::testing
