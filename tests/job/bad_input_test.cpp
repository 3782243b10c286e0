#include "support/grids.hpp"
#include "support/workspace.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace sitehazard::testing {
namespace {

class BadInput : public Workspace {
protected:
    void cut_off(const std::string& name) const {
        std::filesystem::resize_file(path(name), std::filesystem::file_size(path(name)) * 2 / 5);
    }
    const std::string table = "[sites]\npath = 'sites.csv'\n";
};

TEST_F(BadInput, ABadJobNamesItsKeyAndLine) {
    const std::string sites = points();
    for (const auto& [text, parts] : std::vector<std::pair<std::string, std::vector<std::string>>>{
             {"[defaults]\nhieght = 5\n", {"job.toml:4", "defaults.hieght", "Did you mean 'height'?"}},
             {"[defaults]\n\nheight = 500\n", {"job.toml:5", "defaults.height", "0.5 to 200"}},
             {"[defaults]\nheight = nan\n", {"job.toml:4", "not a number"}},
             {"[defaults]\nimportance_level = 2.5\n", {"job.toml:4", "whole"}},
             {"[overrides]\nmt_n = 0\n", {"job.toml:4", "overrides.mt_n", "from 1 to"}},
             {"[overrides]\nwind_region = 'W'\n", {"job.toml:4", "AS/NZS 1170.2:2021", "NZ1, NZ2"}},
             {"[layer.soil]\npath = 'x'\n", {"job.toml:3", "Did you mean 'layers'?"}},
             {"[layers.elevation]\npath = 'dem/*.tif'\n", {"job.toml:4", "layers.elevation.path", "dem/*.tif"}},
             {"[layers.elevation]\n", {"job.toml:3", "layers.elevation.path", "missing"}},
             {"[layers.elevation]\npath = 'sites.gpkg'\n", {"sites.gpkg", "raster is needed"}},
             {"[layers.land_cover]\npath = 'sites.gpkg'\n", {"job.toml:3", "scheme", "worldcover"}},
             {"[layers.buildings]\npath = 'sites.gpkg'\n", {"job.toml:4", "no usable polygons"}},
             {"[standards]\nwind = 'AS/NZS 1170.2:2002'\n", {"job.toml:4", "standards.wind", "2011"}},
             {"position = 'center'\n", {"job.toml:3", "Did you mean 'centre'?"}},
             {"id = 'parcel'\n", {"job.toml:3", "sites.id", "no column 'parcel'"}},
             {"layer = 'lots'\n", {"job.toml:3", "no layer 'lots'"}},
             {"where = 'colour = 1'\n", {"job.toml:3", "sites.where"}},
             {"crs = 'NZTM?'\n", {"job.toml:3", "not a known CRS"}},
             {"[sites.columns]\nheight = 'roof'\n", {"job.toml:4", "sites.columns.height", "no column 'roof'"}},
             {"id = \u201cname\u201d\n", {"job.toml:3", "curly quotes"}},
             {"layer = \"C:\\data\"\n", {"job.toml:3", "forward slashes"}}}) {
        const std::string log = refusal(sites + text);
        for (const std::string& part : parts) {
            EXPECT_THAT(log, HasSubstr(part));
        }
    }
    EXPECT_THAT(refusal(""), HasSubstr("no [sites]"));
    EXPECT_THAT(refusal("format_version = 99\nnew_key = 1\n" + sites), HasSubstr("later sitehazard"));
    EXPECT_THAT(refusal(sites + std::string(2 << 20, '#')), HasSubstr("limit of 1 MB"));
    EXPECT_THAT(files(), Not(::testing::Contains("out.gpkg")));
}

TEST_F(BadInput, WrongArgumentsExitWithTwo) {
    const std::string job = points();
    EXPECT_THAT(refusal(job, 2, {"--set", "hieght=4"}), HasSubstr("Did you mean 'height'?"));
    EXPECT_THAT(refusal(job, 2, {"--set", "height"}), HasSubstr("INPUT=VALUE"));
    EXPECT_THAT(refusal(job, 2, {"--threads", "0"}), HasSubstr("--threads"));
    EXPECT_EQ(program({"run", "job.toml", "--output", "out.docx"}).code, 2);
    EXPECT_EQ(program({"run", "absent.toml"}).code, 2);
    EXPECT_EQ(program({"walk"}).code, 2);
    EXPECT_EQ(program({}).code, 2);
    EXPECT_THAT(program({"--version"}).log, HasSubstr("GDAL"));
}

TEST_F(BadInput, PathsStartFromTheFolderThatALinkLeadsTo) {
    std::filesystem::create_directories(path("releases/5"));
    std::filesystem::create_directory_symlink("releases/5", path("current"));
    write("releases/sites.csv", "id,easting,northing\na,1800000,5580000\n");
    write("releases/logo.png", "");
    write("current/job.toml", "[sites]\npath = '..\\sites.csv'\n[report]\nlogo = '..\\logo.png'\n"
                              "[output]\npath = '..\\out.csv'\n");
    const Outcome outcome = program({"run", "current/job.toml"});
    EXPECT_EQ(outcome.code, 0) << outcome.log;
    EXPECT_TRUE(std::filesystem::exists(path("releases/out.csv")));
}

TEST_F(BadInput, ABadSiteFailsAloneWithItsReason) {
    write("sites.csv",
          "id,lon,lat,h,region\ngood,175.6,-40.35,5,NZ2\nblank,,-40.35,5,\nswapped,-40.35,175.6,5,\n"
          "tall,175.6,-40.35,900,\nold,175.6,-40.35,5,A7\nshifted,175,6,-40,35,5,NZ2\nlast,175.6,-40.35,,NZ2\n");
    const auto rows = screen(table + "columns = { height = 'h', wind_region = 'region' }\n[defaults]\nmt = 1\n", {}, 3);
    ASSERT_EQ(rows.size(), 7U);
    const std::vector<std::string> reasons{"line 3: 'lon' is empty", "axes look swapped",
                                           "line 5: height (column 'h'): '900' is out of range",
                                           "not a wind region of AS/NZS 1170.2:2021", "7 values under 5 column names"};
    for (std::size_t i = 0; i < reasons.size(); ++i) {
        EXPECT_EQ(rows[i + 1].text("status"), "failed");
        EXPECT_THAT(rows[i + 1].text("message"), HasSubstr(reasons[i]));
        EXPECT_FALSE(known(rows[i + 1]["vsit_max"]));
    }
    EXPECT_TRUE(known(rows.front()["vsit_max"]) && known(rows.back()["vsit_max"]));
    EXPECT_THAT(last_log, AllOf(HasSubstr("failed 5"), HasSubstr("site 'tall'")));
}

TEST_F(BadInput, MissingGeometryAndSwappedGridAxesFailTheirSites) {
    FeatureFile(path("sites.gpkg"), 2193, {})
        .add("")
        .add("POLYGON EMPTY")
        .add("POINT (4950000 1320000)")
        .add("POINT (1320000 4950000)");
    const auto rows = screen("[sites]\npath = 'sites.gpkg'\n", {}, 3);
    EXPECT_TRUE(rows[0].flagged("no_position") && rows[1].flagged("no_position"));
    EXPECT_THAT(rows[2].text("message"), HasSubstr("swapped"));
    EXPECT_NEAR(rows[3]["longitude"], 169.4130, 0.0001);
    EXPECT_NEAR(rows[3]["latitude"], -45.5472, 0.0001);
}

TEST_F(BadInput, ACutOffRasterIsAnErrorAndNeverNodata) {
    const RasterSpec plain{Box{home, home}.grown({1500, 1500})};
    RasterSpec packed = plain;
    packed.options = {"COMPRESS=DEFLATE"};
    RasterSpec raw = plain;
    raw.driver = "ENVI";
    raw.options = {};
    for (const auto& [name, spec] :
         {std::pair<std::string, RasterSpec>{"tiled.tif", plain}, {"packed.tif", packed}, {"raw.bin", raw}}) {
        write_raster(path(name), spec, Waves(1));
        cut_off(name);
        for (const std::string layer : {"elevation]", "land_cover]\nscheme = 'worldcover'", "soil]"}) {
            EXPECT_THAT(refusal(points({{0, -1400}}) + fmt::format("[layers.{}\npath = '{}'\n", layer, name), 1),
                        HasSubstr(name));
        }
    }
    write("junk.tif", "not a raster");
    EXPECT_THAT(refusal(points() + "[layers.elevation]\npath = 'junk.tif'\n", 1), HasSubstr("junk.tif"));
}

TEST_F(BadInput, ACutOffVectorLayerIsAnErrorAndNeverFewerFeatures) {
    for (const auto& [name, cut] : {std::pair<std::string, std::string>{"a.gpkg", "a.gpkg"},
                                    {"b.shp", "b.shp"},
                                    {"c.shp", "c.dbf"},
                                    {"d.geojson", "d.geojson"},
                                    {"e.fgb", "e.fgb"}}) {
        {
            FeatureFile file(path(name), 2193, {"h"});
            for (int i = 0; i < 3000; ++i) {
                file.add(box_wkt(home + Point{i * 0.5, 40}, 5, 5), {9.0});
            }
        }
        cut_off(cut);
        EXPECT_THAT(refusal("[sites]\npath = '" + name + "'\n", 1), HasSubstr(name));
        EXPECT_THAT(refusal(points() + "[layers.buildings]\nheight = 'h'\npath = '" + name + "'\n", 1),
                    HasSubstr(name));
    }
    write("sites.csv", "lon,lat,name\n175.6,-40.35,a\n175.6,-40");
    EXPECT_THAT(refusal(table, 1), HasSubstr("sites.csv: line 3 stops short"));
    write("sites.csv", "lon,lat\n");
    EXPECT_THAT(refusal(table, 1), HasSubstr("no sites"));
}

TEST_F(BadInput, ALayerWithoutACrsNamesTheFileAndTheKey) {
    write_raster(path("g.tif"), {.box = Box{home, home}.grown({100, 100}), .epsg = 0}, [](Point) { return 7.0; });
    const std::string job = points() + "[layers.elevation]\npath = 'g.tif'\n";
    EXPECT_THAT(refusal(job), AllOf(HasSubstr("g.tif"), HasSubstr("layers.elevation.crs")));
    EXPECT_EQ(screen_one(job + "crs = 'EPSG:2193'\n")["elevation"], 7);
    EXPECT_THAT(refusal(job + "crs = 'EPSG:4326'\n"), HasSubstr("do not fit WGS 84"));
    write("sites.csv", "x,y\n320000,5812000\n");
    EXPECT_THAT(refusal(table), HasSubstr("sites.crs"));
}

TEST_F(BadInput, AnOldDatumIsShiftedAndSaidSo) {
    // AGD66 lies about 110 m west and 185 m south of the current datum at Melbourne.
    write("sites.csv", "lon,lat\n144.96,-37.81\n");
    const Row row = screen_one(table + "crs = 'EPSG:4202'\n");
    EXPECT_NEAR(row["longitude"], 144.9613, 0.0002);
    EXPECT_NEAR(row["latitude"], -37.8085, 0.0002);
    EXPECT_THAT(last_log, HasSubstr("AGD66"));
    EXPECT_THAT(refusal(table + "crs = '+proj=longlat +ellps=aust_SA'\n"), HasSubstr("no datum shift"));
}

TEST_F(BadInput, ATableAsPeopleSaveItReadsLikeACleanOne) {
    const std::string job = table + "keep = ['name']\nwhere = 'h > 4'\ncolumns = { height = 'h' }\n";
    std::string wide = "\xFF\xFE";
    for (const char c : std::string("id\tname\tlon\tlat\th\r\n007\tCaf\xE9\t175.6\t-40.35\t10.5\r\n")) {
        wide += {c, '\0'};
    }
    for (const std::string& text :
         {std::string("id,name,lon,lat,h\n007,Caf\u00e9,175.6,-40.35,10.5\n8,low,175.6,-40.35,3\n"),
          std::string("\ufeffSites;;;;\r\n\r\n ID ;Name;Lon;LAT;H\r\n007;Caf\u00e9;175,6;-40,35;10,5\r\n;;;;\r\n"),
          std::string("\"id\",\"name\",\"lon\",\"lat\",\"h\"\r007,\"Caf\xE9\", 175.6 ,-40.35,10.5"), wide}) {
        write("sites.csv", text);
        const Row row = screen_one(job);
        EXPECT_EQ(row.text("site_id"), "007");
        EXPECT_EQ(row.text(row.values.contains("name") ? "name" : "Name"), "Caf\u00e9");
        EXPECT_EQ(row["latitude"], -40.35);
        EXPECT_EQ(row["height"], 10.5);
    }
}

} // namespace
} // namespace sitehazard::testing
