#include "support/workspace.hpp"

#include <cpl_conv.h>

#include <filesystem>

namespace sitehazard::testing {
namespace {

namespace fs = std::filesystem;

class Init : public Workspace {
protected:
    Init() { fs::create_directories(path("data")); }

    /// Gives the log, and keeps the job's lines that are not comments in `job`.
    std::string init(std::vector<std::string> arguments = {"data"}, int code = 0) {
        arguments.insert(arguments.begin(), {"init", "--overwrite"});
        const Outcome outcome = program(arguments);
        EXPECT_EQ(outcome.code, code) << outcome.log;
        std::istringstream lines(read_file(path("job.toml")));
        job.clear();
        for (std::string line; std::getline(lines, line);) {
            job += line.starts_with('#') ? "" : line + "\n";
        }
        return outcome.log;
    }
    std::vector<Row> run_written_job(const std::string& name = "job.toml", const std::vector<std::string>& only = {}) {
        const Outcome outcome = program({"run", name, "--output", "out.gpkg", "--overwrite"});
        EXPECT_EQ(outcome.code, 0) << outcome.log;
        return read_table(path("out.gpkg"), only).rows;
    }

    void raster(const std::string& name, const std::function<double(Point)>& value, double cell = 20,
                Point shift = {}) const {
        write_raster(path("data/" + name), {Box{home + shift, home + shift}.grown({1000, 1000}), cell},
                     [&](Point p) { return value(p - home); });
    }
    void level(const std::string& name, double value, double cell = 20, Point shift = {}) const {
        raster(
            name, [value](Point) { return value; }, cell, shift);
    }
    void squares(const std::string& name, double side, const std::vector<std::string>& fields = {},
                 const std::vector<Value>& values = {}, int epsg = 2193) const {
        FeatureFile file(path("data/" + name), epsg, fields);
        for (const double east : {0.0, 50.0, 100.0}) {
            file.add(box_wkt(home + Point{east, 0}, side, side), values);
        }
    }

    std::string job;
};

TEST_F(Init, RecognisesFilesByTheirContentsAlone) {
    squares("a.gpkg", 30);
    squares("b.gpkg", 10, {"base_height", "HEIGHT_FT", "max_height", "mean_height", "Storeys"},
            {20.0, 30.0, 12.0, 9.0, 3.0});
    raster("c.tif", [](Point p) { return 100 + p.x / 100; });
    raster("d.tif", [](Point p) { return p.y > 0 ? 80 : (p.x > 900 ? 10 : 30); });
    squares("e.gpkg", 40, {"$Site Class"}, {"E"});
    level("f.tif", 7);
    EXPECT_THAT(init(), AllOf(HasSubstr("A guess from its values"), HasSubstr("Left out       f.tif"),
                              HasSubstr("--use ROLE=FILE")));
    EXPECT_THAT(job, AllOf(HasSubstr("[sites]\npath = \"data/a.gpkg\""),
                           HasSubstr("[layers.buildings]\npath = \"data/b.gpkg\""),
                           HasSubstr("height = \"mean_height\""), HasSubstr("storeys = \"Storeys\"")));
    const std::vector<Row> rows = run_written_job();
    ASSERT_EQ(rows.size(), 3U);
    EXPECT_NEAR(rows[2]["elevation"], 101, 0.01);
    EXPECT_EQ(rows[0]["tc_n"], 1);
    EXPECT_EQ(rows[0]["tc_s"], 2);
    EXPECT_EQ(rows[0].text("soil_class"), "E");
    EXPECT_LT(rows[0]["ms_e"], 1);
}

TEST_F(Init, ListsTheFinestAndLatestGroundFirstAndNothingThatOnlyLooksLikeGround) {
    squares("parcels.gpkg", 30);
    level("dem_2013.tif", 13, 10);
    level("dem_2021.tif", 21, 10);
    level("a_dem_coarse.tif", 50, 40);
    level("a_Copernicus_DSM.tif", 60, 40);
    level("dem_elsewhere.tif", 5, 10, {50'000, 0});
    level("dem_hillshade.tif", 180, 10);
    level("dsm.tif", 30, 10);
    raster(
        "mystery.tif", [](Point p) { return 500 + p.x / 10; }, 10);
    EXPECT_THAT(init(), AllOf(HasSubstr("does not reach the sites"), HasSubstr("--use elevation=FILE")));
    EXPECT_THAT(job,
                HasSubstr("[\n    \"data/dem_2021.tif\",\n    \"data/dem_2013.tif\",\n    \"data/a_dem_coarse.tif\",\n"
                          "    \"data/a_Copernicus_DSM.tif\",\n]"));
    EXPECT_EQ(run_written_job().at(0)["elevation"], 21);

    init({"data", "--use", "elevation=data/dsm.tif"});
    EXPECT_EQ(run_written_job().at(0)["elevation"], 30);
    squares("outlines.gpkg", 10);
    init();
    EXPECT_THAT(job, HasSubstr("surface = \"data/dsm.tif\""));
}

TEST_F(Init, ALevelAboveTheSeaIsNoHeightEvenOnLowGround) {
    squares("parcels.gpkg", 30);
    squares("buildings.gpkg", 10, {"height_asl", "HeightAboveSea", "hgt_amsl", "roof_height"}, {19.0, 19.0, 19.0, 4.0});
    init();
    EXPECT_THAT(job, HasSubstr("height = \"roof_height\""));
}

TEST_F(Init, ACadastresFilterQuotesColumnsThatHoldSpaces) {
    FeatureFile(path("data/parcels.gpkg"), 2193, {"$id", "$Parcel Intent", "$Topology Type"})
        .add(box_wkt(home, 30, 30), {"lot", "DCDB", "Primary"})
        .add(box_wkt(home, 30, 30), {"easement", "DCDB", "Secondary"})
        .add(box_wkt(home + Point{30, 0}, 30, 30), {"road", "Road", "Primary"});
    init();
    const std::vector<Row> rows = run_written_job();
    ASSERT_EQ(rows.size(), 1U);
    EXPECT_EQ(rows[0].text("site_id"), "lot");
}

TEST_F(Init, TilesBecomeOnePatternThatMatchesNothingElse) {
    squares("parcels.gpkg", 30);
    level("DEM_BL32_1000_0101.tif", 11);
    level("DEM_BL32_1000_0102.tif", 12, 20, {2000, 0});
    level("vs30.tif", 300, 100);
    init();
    EXPECT_THAT(job, HasSubstr("path = \"data/DEM_BL32_1000_010*.tif\""));
    EXPECT_EQ(run_written_job().at(0)["vs30"], 300);
}

TEST_F(Init, LooksInsideArchives) {
    squares("parcels.shp", 30, {"lot"}, {1.0});
    squares("building_outlines.shp", 10, {"height"}, {9.0});
    level("dem_1.tif", 11);
    level("dem_2.tif", 12, 20, {2000, 0});
    fs::create_directories(path("zips"));
    for (const auto& entry : fs::directory_iterator(path("data"))) {
        const std::string archive = path(entry.path().extension() == ".tif" ? "zips/lidar.zip/" : "zips/export.zip/");
        ASSERT_EQ(CPLCopyFile(("/vsizip/" + archive + entry.path().filename().string()).c_str(), entry.path().c_str()),
                  0);
    }
    init({"zips"});
    EXPECT_THAT(job, AllOf(HasSubstr("layer = \"parcels.shp\""), HasSubstr("path = \"zips/lidar.zip/*.tif\"")));
    const Row row = run_written_job().at(0);
    EXPECT_EQ(row["elevation"], 11);
    EXPECT_LT(row["ms_e"], 1);
}

TEST_F(Init, AnOpenStreetMapExtractGivesBuildingsAndCover) {
    write("data/town.osm", R"(<osm version="0.6">
        <node id="1" lat="-39.9" lon="175.3"/><node id="2" lat="-39.9" lon="175.3001"/><node id="3" lat="-39.9001" lon="175.3"/>
        <node id="4" lat="-39.8" lon="175.2"/><node id="5" lat="-39.8" lon="175.5"/><node id="6" lat="-40.1" lon="175.2"/>
        <way id="7"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="building" v="house"/></way>
        <way id="8"><nd ref="4"/><nd ref="5"/><nd ref="6"/><nd ref="4"/><tag k="landuse" v="meadow"/></way></osm>)");
    init();
    EXPECT_THAT(job, AllOf(HasSubstr("storeys = \"building_levels\""), HasSubstr("ODbL")));
    const std::vector<Row> rows = run_written_job();
    ASSERT_EQ(rows.size(), 1U);
    EXPECT_EQ(rows[0]["tc_n"], 2);
}

TEST_F(Init, AnUnknownSchemeIsNotGuessed) {
    squares("parcels.gpkg", 30);
    raster("landcover.tif", [](Point p) { return p.x > 0 ? 1 : 2; });
    EXPECT_THAT(init(), HasSubstr("lcdb5 or esri_io or corine"));
    EXPECT_THAT(job, Not(HasSubstr("land_cover")));
}

TEST_F(Init, FootprintsAloneAreAlsoTheSites) {
    squares("buildings.gpkg", 10);
    EXPECT_THAT(init({"data/buildings.gpkg"}), HasSubstr("each building is a site"));
    EXPECT_EQ(run_written_job().size(), 3U);
}

TEST_F(Init, AwkwardNamesStayTextAndTheJobMovesWithItsData) {
    write("data/sites \"Ō\" [1]\n#.csv", "Site list\nID;Latitude;Longitude\n007;-39,9;175,3\n");
    write("data/broken.gpkg", "not a database");
    write("data/README.txt", "Notes");
    EXPECT_THAT(init({"data/", "--output", "data/jobs/mine.toml"}),
                AllOf(HasSubstr("Left out       broken.gpkg"), Not(HasSubstr("README"))));
    fs::rename(path("data"), path("moved"));
    EXPECT_EQ(run_written_job("moved/jobs/mine.toml").at(0).text("site_id"), "007");
}

TEST_F(Init, AMissingCrsIsAskedForAndServesOnlyWhereItIsMissing) {
    write("data/sites.csv", "id,easting,northing\n1,334000,6250000\n");
    write_raster(path("data/dem.tif"), {{{151.1, -34}, {151.3, -33.8}}, 0.002, 4326}, [](Point) { return 33; });
    EXPECT_THAT(init({"data"}, 2), AllOf(HasSubstr("none of these files can be the sites"), HasSubstr("--crs")));
    init({"data", "--crs", "EPSG:7856"});
    EXPECT_EQ(run_written_job().at(0)["elevation"], 33);
}

TEST_F(Init, RefusesWhatItCannotDoAndKeepsAnExistingJob) {
    squares("parcels.gpkg", 30);
    level("dem.tif", 5);
    EXPECT_THAT(init({"dta"}, 2), HasSubstr("no file or folder at 'dta'"));
    EXPECT_THAT(init({"data", "--use", "elevaton=data/dem.tif"}, 2), HasSubstr("Did you mean 'elevation'"));
    EXPECT_THAT(init({"data", "--use", "sites=data/dem.tif"}, 2), HasSubstr("cannot serve"));
    EXPECT_THAT(init({"data", "--output", "data/parcels.gpkg"}, 2), HasSubstr("would be lost"));
    write("job.toml", "mine");
    EXPECT_EQ(program({"init", "data"}).code, 2);
    EXPECT_EQ(read_file(path("job.toml")), "mine");
}

TEST_F(Init, EachRealDistrictGivesAJobThatRuns) {
    SKIP_WITHOUT_REAL_DATA();
    // The counts are those of the data's own notes.
    for (const auto& [district, sites, choices] :
         std::vector<std::tuple<std::string, std::size_t, std::vector<std::string>>>{
             {"wellington",
              5567,
              {"tawa_buildings", "height = \"Approximat\"", "scheme = \"worldcover\"", "vs30_derived"}},
             {"christchurch_ilam",
              178,
              {"elevation/*.tif", "scheme = \"lcdb5\"", "field = \"Class_2018\"", "nz-building-outlines"}},
             {"melbourne", 14'947, {"Property Boundaries.shp", "elevation.tif"}}}) {
        init({real_data("districts/" + district)});
        for (const std::string& choice : choices) {
            EXPECT_THAT(job, HasSubstr(choice));
        }
        EXPECT_EQ(run_written_job("job.toml", {"site_id"}).size(), sites);
    }
}

} // namespace
} // namespace sitehazard::testing
