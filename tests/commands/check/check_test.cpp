#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard::testing {
namespace {

class Check : public Workspace {
protected:
    /// Expects this exit code, and keeps the JSON in `found`.
    void check(const std::string& job, int code = 0) {
        write("job.toml", job);
        const Outcome outcome = program({"check", "job.toml", "--json"});
        ASSERT_EQ(outcome.code, code) << outcome.log;
        found = nlohmann::json::parse(outcome.log);
    }

    /// The text and remedy of a finding, which must have both. Empty if there is none.
    [[nodiscard]] std::string finding(const std::string& layer, const std::string& code) const {
        for (const nlohmann::json& one : found.at("layers").at(layer).at("findings")) {
            if (one["code"] == code) {
                EXPECT_NE(one["remedy"], "") << one;
                return one["text"].get<std::string>() + " | " + one["remedy"].get<std::string>();
            }
        }
        return {};
    }
    /// "3/4" for each distance.
    [[nodiscard]] std::vector<std::string> coverage(const std::string& layer) const {
        std::vector<std::string> all;
        for (const nlohmann::json& one : found.at("layers").at(layer).at("coverage")) {
            all.push_back(one["covered"].dump() + "/" + one["tried"].dump());
        }
        return all;
    }

    nlohmann::json found;
};

TEST_F(Check, ASoundJobIsReadyAndNothingIsWritten) {
    write("job.toml", points() + ground([](Point) { return 20.0; }, 5100) + grass() + typed_inputs);
    const Outcome outcome = program({"check", "job.toml"});
    EXPECT_EQ(outcome.code, 0);
    EXPECT_THAT(outcome.log,
                AllOf(HasSubstr("ground.tif: NZGD2000 / New Zealand Transverse Mercator 2000, 10 m cells"),
                      HasSubstr("100 % of the sites; 100 % at 1000 m; 100 % at 5000 m"), HasSubstr("ready to run")));
    EXPECT_THAT(files(), ElementsAre("cover.tif", "ground.tif", "job.toml", "log", "sites.gpkg"));
}

TEST_F(Check, WhatIsSaidOfAnAssessmentIsTheJobs) {
    write("register.csv", "id,lon,lat,c\nA,174.78,-41.29,gingerbread\n");
    check("[sites]\npath = 'register.csv'\n" + typed_inputs +
          "[[assessments]]\ncalculator = 'priority'\ncolumns = { construction = 'c' }\n");
    EXPECT_THAT(finding("job", "unknown_words"), HasSubstr("gingerbread"));
    EXPECT_THAT(found["layers"]["job"].dump(), HasSubstr("assessment_caveat"));
    EXPECT_THAT(found["layers"]["sites"]["findings"].dump(), Not(HasSubstr("priority")));
}

TEST_F(Check, CountsTheSitesAndMarginsThatHaveGround) {
    // The model ends 1500 m from home. Of the points 1 km round the second site three are beyond it, and round the
    // third five.
    const std::string job = points({{0, 0}, {1200, 0}, {1700, 0}}) + level_ground();
    check(job);
    EXPECT_THAT(coverage("layers.elevation"), ElementsAre("2/3", "16/24", "0/24"));
    EXPECT_THAT(finding("layers.elevation", "no_elevation"), HasSubstr("1 of the 3 sites"));
    EXPECT_THAT(finding("layers.elevation", "elevation_gap"), HasSubstr("33 %"));
    const std::vector<Row> rows = screen(job);
    EXPECT_EQ(std::count_if(rows.begin(), rows.end(), [](const Row& row) { return row.flagged("no_elevation"); }), 1);
}

TEST_F(Check, NamesUnknownClassesInTheMarginButNotTheSea) {
    const std::string land = cover([](Point p) { return p.x > 100 ? 0 : (p.x < -600 ? 215 : 30); });
    check(points() + land + ground([](Point p) { return p.x > 50 ? 0 : 20; }));
    EXPECT_THAT(coverage("layers.land_cover"), ElementsAre("1/1", "8/8", "7/8"));
    EXPECT_THAT(finding("layers.land_cover", "unknown_land_cover"),
                AllOf(HasSubstr("215"), HasSubstr("layers.land_cover.classes")));
    check(points() + land);
    EXPECT_THAT(coverage("layers.land_cover"), ElementsAre("1/1", "5/8", "4/8"));
}

TEST_F(Check, FindsMissingAndDoubtfulHeights) {
    FeatureFile(path("roofs.gpkg"), 2193, {"top"})
        .add(box_wkt(home + Point{30, 0}, 10, 10), {126.0})
        .add(box_wkt(home + Point{60, 0}, 10, 10), {Value{}});
    check(points({{0, 0}, {900, 0}}) + "[layers.buildings]\npath = 'roofs.gpkg'\nheight = 'top'\n");
    EXPECT_EQ(coverage("layers.buildings").front(), "1/2");
    EXPECT_THAT(finding("layers.buildings", "heights_missing"), HasSubstr("1 of the 2"));
    EXPECT_THAT(finding("layers.buildings", "heights_doubtful"), HasSubstr("above the sea"));
}

TEST_F(Check, WarnsOfAnOldDatumTheSeaFloorAndUnreadableSoil) {
    const Point old_home = Reprojection("EPSG:2193", "EPSG:27200")(home);
    FeatureFile(path("soil.gpkg"), 27200, {"$class"}).add(box_wkt(old_home, 500, 500), {"swamp"});
    check(points() + ground([](Point p) { return p.x > 500 ? -80 : 20; }) + "[layers.soil]\npath = 'soil.gpkg'\n");
    EXPECT_THAT(finding("layers.soil", "datum_shift"), AllOf(HasSubstr("old datum"), HasSubstr("projsync")));
    EXPECT_THAT(finding("layers.soil", "unknown_soil"), HasSubstr("swamp"));
    EXPECT_THAT(coverage("layers.soil"), ElementsAre("0/1"));
    EXPECT_THAT(finding("layers.elevation", "sea_floor"), HasSubstr("more than 10 m below sea level"));
    EXPECT_EQ(finding("layers.elevation", "datum_shift"), "");
}

TEST_F(Check, ForetellsFailingSitesWithTheExitCodeOfARun) {
    write("sites.csv", "id,longitude,latitude,h\na,175.3,-39.9,5\na,175.3,-39.9,tall\nc,10,50,5\n");
    const std::string job = "[sites]\npath = 'sites.csv'\ncolumns.height = 'h'\n";
    check(job, 3);
    EXPECT_EQ(found["failing_sites"], 1);
    EXPECT_THAT(found["layers"]["sites"].dump(),
                AllOf(HasSubstr("line 3"), HasSubstr("repeated_ids"), HasSubstr("sites_abroad")));
    EXPECT_EQ(run(job).code, 3);
}

TEST_F(Check, ReportsEveryBrokenLayerAtOnce) {
    const std::string sound = points() + level_ground() + grass();
    write("ground.tif", read_file(path("ground.tif")).substr(0, 5000));
    check(sound, 1);
    FeatureFile(path("roofs.gpkg"), 2193, {"top"}).add(box_wkt(home, 10, 10), {6.0});
    check(sound + "[layers.buildings]\npath = 'roofs.gpkg'\nheight = 'tip'\n", 2);
    EXPECT_EQ(found["will_run"], false);
    EXPECT_THAT(finding("layers.elevation", "unreadable"), HasSubstr("ground.tif"));
    EXPECT_THAT(finding("layers.buildings", "job_refused"), HasSubstr("Did you mean 'top'"));
    EXPECT_THAT(coverage("layers.land_cover"), ElementsAre("1/1", "8/8", "8/8"));
}

TEST_F(Check, CoversTheLightLayersAndJoinedTables) {
    FeatureFile(path("regions.gpkg"), 2193, {"$region"}).add(box_wkt(home, 100, 100), {"NZ3"});
    write("sites.csv", "id,x,y\na,1800000,5580000\nb,1800500,5580000\n");
    write("heights.csv", "id,roof\na,20\nb,5\n");
    check("[sites]\npath = 'sites.csv'\ncrs = 'EPSG:2193'\ncolumns.height = 'roof'\n[[joins]]\npath = "
          "'heights.csv'\nkey = 'id'\n"
          "[layers.wind_region]\npath = 'regions.gpkg'\n" +
          grass());
    EXPECT_THAT(coverage("layers.wind_region"), ElementsAre("1/2"));
    // The rings of the 20 m roof end at 20 z + 40 z, and a run reads 1 % beyond them.
    EXPECT_EQ(found["layers"]["layers.land_cover"]["coverage"][2]["distance"], 1212);
}

TEST_F(Check, LooksAtTheOutput) {
    check(points() + "[output]\npath = 'out.doc'\n", 2);
    write("out.csv", "");
    check(points() + "[output]\npath = 'out.csv'\n");
    EXPECT_THAT(finding("output", "output_exists"), HasSubstr("--overwrite"));
}

TEST_F(Check, AgreesWithTheNotesOnMelbourne) {
    SKIP_WITHOUT_REAL_DATA();
    const std::string folder = real_data("districts/melbourne/");
    check("[sites]\npath = '" + folder + "Property Boundaries.shp'\n[layers.elevation]\npath = '" + folder +
          "elevation.tif'\n");
    EXPECT_EQ(coverage("layers.elevation").front(), "14833/14947"); // 114 lie south of the model
}

} // namespace
} // namespace sitehazard::testing
