#include "commands/map/map_fixture.hpp"
#include "model/geometry/direction.hpp"

#include <ogr_srs_api.h>

#include <set>

namespace sitehazard::testing {
namespace {

class Maps : public MapWorkspace {
protected:
    /// The ridge, with houses, two soils and a gap in the elevation model, as the part of a job below its sites.
    [[nodiscard]] std::string varied_ground() const {
        FeatureFile houses(path("houses.gpkg"), 2193, {"height"});
        for (int i = 0; i < 60; ++i) {
            const int street = i / 15;
            houses.add(box_wkt(home + Point{-700.0 + i % 15 * 23, -70.0 + street * 47}, 14, 12), {9.0});
        }
        write_raster(path("vs30.tif"), {Box{home, home}.grown({2000, 2000}), 100},
                     [](Point p) { return p.x < home.x ? 240.0 : 600.0; });
        const std::string layers = ridge();
        const std::string holed =
            ground([](Point p) { return p.x > 700 && p.x < 760 ? no_value : 20 + 90 * std::exp(-p.x * p.x / 60'000); });
        EXPECT_THAT(layers, HasSubstr(holed));
        return layers + "[layers.buildings]\npath = 'houses.gpkg'\nheight = 'height'\ncredit = 'Synthetic houses'\n"
                        "[layers.soil]\npath = 'vs30.tif'\nkind = 'vs30'\n"
                        "[defaults]\nhazard_factor = 0.3\nsnow_region = 'N1'\n";
    }
    [[nodiscard]] std::string epsg_of(const std::string& name) const {
        const MapRaster file = raster(name);
        return OSRGetAuthorityCode(GDALGetSpatialRef(file.file()), nullptr);
    }
    std::string refused(const std::string& job, const std::vector<std::string>& arguments = {}) {
        const Outcome outcome = map(job, arguments);
        EXPECT_EQ(outcome.code, 2) << outcome.log;
        EXPECT_FALSE(std::filesystem::exists(path("out")));
        return outcome.log;
    }

    const Box across_two_blocks{{-875, -25}, {875, 25}};
    const std::vector<std::string> quick{"--layers", "soil_class", "--no-pictures"};
};

void expect_cells_equal(const std::vector<double>& cells, const std::vector<Row>& rows, const std::string& name) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        ASSERT_EQ(known(cells[i]), known(rows[i][name])) << name << " at cell " << i;
        if (known(cells[i])) {
            ASSERT_EQ(cells[i], static_cast<float>(rows[i][name])) << name << " at cell " << i;
        }
    }
}

TEST_F(Maps, ACellEqualsAPointSiteAtItsCentre) {
    const std::string layers = varied_ground();
    draw(layers + over(across_two_blocks), {"--no-pictures"});
    const MapRaster flags = raster("flags");
    ASSERT_EQ(flags.width(), 70);
    ASSERT_EQ(flags.height(), 2);
    std::vector<Point> centres;
    for (int row = 0; row < 2; ++row) {
        for (int col = 0; col < 70; ++col) {
            centres.push_back({-862.5 + 25 * col, 12.5 - 25 * row});
            ASSERT_EQ(flags.centre(centres.size() - 1), home + centres.back());
        }
    }
    const std::vector<Row> rows = screen(points(centres) + layers);
    for (const std::string name : {"mz", "ms", "mt", "vsit", "tc"}) {
        for (std::size_t d = 0; d < direction_count; ++d) {
            expect_cells_equal(raster(name).cells(d), rows, column(name, d));
        }
    }
    for (const std::string name : {"vsit_max", "c_elastic", "snow_load"}) {
        expect_cells_equal(raster(name).cells(), rows, name);
    }
    for (const std::string name : {"wind_zone", "wind_class", "soil_class"}) {
        const MapRaster classes = raster(name);
        const std::vector<double> codes = classes.cells();
        std::set<std::string> seen;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            ASSERT_EQ(classes.class_name(codes[i]), rows[i].text(name)) << name << " at cell " << i;
            seen.insert(rows[i].text(name));
        }
        EXPECT_GE(seen.size(), 2U) << name;
    }
    const std::vector<double> bits = flags.cells();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const auto value = static_cast<unsigned>(bits[i]);
        for (unsigned bit = 0; bit < 31; ++bit) {
            const std::string code = flags.item(fmt::format("BIT_{:02}", bit));
            ASSERT_EQ((value >> bit & 1U) == 1, !code.empty() && rows[i].flagged(code)) << code << " at cell " << i;
        }
        EXPECT_EQ(value >= 65536, rows[i].text("status") == "partial");
    }
    EXPECT_TRUE(std::any_of(rows.begin(), rows.end(), [](const Row& row) { return row["ms_n"] < 1; }));
    EXPECT_TRUE(std::any_of(rows.begin(), rows.end(), [](const Row& row) { return row.flagged("no_elevation"); }));
}

TEST_F(Maps, MissingCoverIsCategoryOneAndFlagged) {
    const std::string west_missing = cover([](Point p) { return p.x < -100 ? no_value : 30; });
    draw(level_ground() + west_missing + typed_inputs + over({{0, 0}, {25, 25}}), {"--no-pictures"});
    EXPECT_THAT(raster("tc").cells(6), ElementsAre(1));
    EXPECT_THAT(raster("tc").cells(2), ElementsAre(2));
    EXPECT_EQ(raster("flags").item("BIT_19"), "land_cover_gap");
    EXPECT_THAT(raster("flags").cells(), ElementsAre(1 << 19));
}

TEST_F(Maps, LevelGrassHasTheSpeedOfTheTables) {
    // AS/NZS 1170.2:2021, region NZ2: V_500 = 45 m/s, and M_z,cat is 1 at 10 m in category 2.
    draw(level_ground() + grass() + typed_inputs + over({{0, 0}, {50, 50}}),
         {"--set", "height=10", "--set", "md=1", "--layers", "vsit_max,wind_zone", "--no-pictures"});
    EXPECT_THAT(raster("vsit_max").cells(), ElementsAre(45, 45, 45, 45));
    EXPECT_THAT(raster("wind_zone").cells(), ElementsAre(4, 4, 4, 4));
    const Table zones = read_table(path("out/wind_zones.gpkg"));
    ASSERT_EQ(zones.rows.size(), 1U);
    EXPECT_EQ(zones.crs, "2193");
    EXPECT_EQ(zones.rows[0].text("wind_zone"), "Very high");
    EXPECT_EQ(zones.rows[0]["area"], 2500);
    EXPECT_EQ(bounds(zones.rows[0].rings).max, (home + Point{50, 50}));
}

TEST_F(Maps, FilesDescribeThemselves) {
    draw(varied_ground() + "[overrides]\nms = 1\nheight = 6\n" + over({{0, 0}, {300, 1}}) +
         "resolution = 1\ntitle = 'Tawa <&>'\nnote = 'Draft for consultation.'\n");
    for (const std::string name : {"mz", "ms", "mt", "vsit", "tc", "vsit_max", "wind_zone", "wind_class", "soil_class",
                                   "c_elastic", "snow_load", "flags"}) {
        SCOPED_TRACE(name);
        const MapRaster file = raster(name);
        EXPECT_EQ(file.item("LAYOUT", "IMAGE_STRUCTURE"), "COG");
        EXPECT_EQ(GDALGetOverviewCount(file.band()), 1);
        EXPECT_EQ(epsg_of(name), "2193");
        EXPECT_THAT(file.item("SITEHAZARD_BASIS"),
                    AllOf(HasSubstr("height 6 m; no shielding;"), HasSubstr("Draft for consultation.")));
        EXPECT_EQ(file.item("TIFFTAG_COPYRIGHT"), "buildings (Synthetic houses)");
        EXPECT_EQ(nlohmann::json::parse(file.item("SITEHAZARD_SETTINGS"))["overrides"]["height"], 6);
        EXPECT_THAT(read_file(path("out/" + name + ".qml")), HasSubstr("<rasterrenderer"));
    }
    const MapRaster speeds = raster("vsit");
    EXPECT_EQ(GDALGetRasterDataType(speeds.band()), GDT_Float32);
    EXPECT_EQ(GDALGetRasterNoDataValue(speeds.band(), nullptr), -9999);
    EXPECT_STREQ(GDALGetRasterUnitType(speeds.band(7)), "m/s");
    EXPECT_STREQ(GDALGetDescription(speeds.band(7)), "NW");
    const MapRaster zones = raster("wind_zone");
    EXPECT_EQ(GDALGetRasterDataType(zones.band()), GDT_Byte);
    EXPECT_STREQ(GDALGetMetadataItem(zones.band(), "CLASS_6", nullptr), "Specific design");
    EXPECT_EQ(GDALGetColorEntry(GDALGetRasterColorTable(zones.band()), 2)->c2, 0xd3);
    EXPECT_THAT(read_table(path("out/wind_zones.gpkg")).metadata.at("SITEHAZARD_BASIS"), HasSubstr("no shielding"));
    for (const std::string name :
         {"mt", "vsit_max", "wind_zone", "wind_class", "soil_class", "c_elastic", "snow_load"}) {
        EXPECT_GT(MapRaster(path("out/" + name + ".png")).width(), 900) << name;
    }
    EXPECT_EQ(record()["sites"], 300);
    EXPECT_EQ(record()["map"]["columns"], 300);
}

TEST_F(Maps, FewerLayersHaveTheSameCellsAndNeedFewerInputs) {
    const std::string job = varied_ground() + over({{-750, 0}, {-250, 25}}) + "pictures = false\n";
    draw(job, {}, "all");
    for (const std::string name : {"tc", "ms", "mt", "soil_class", "snow_load"}) {
        draw(job, {"--layers", name, "--overwrite"});
        EXPECT_EQ(raster(name).cells(), raster(name, "all").cells()) << name;
        EXPECT_FALSE(record()["flags"].contains("no_elevation")) << name;
        EXPECT_FALSE(record()["flags"].contains("land_cover_gap")) << name;
        EXPECT_TRUE(record()["wind_zones"].empty()) << name;
    }
    EXPECT_THAT(names_in(), ElementsAre("snow_load.qmd", "snow_load.qml", "snow_load.sld", "snow_load.tif"));
    // Level grass without soil data: partial for earthquakes alone.
    const std::string no_soil = level_ground() + grass() + over({{0, 0}, {25, 25}}) + "pictures = false\n";
    draw(no_soil, {"--layers", "wind_zone,flags", "--overwrite"});
    EXPECT_LT(raster("flags").cells()[0], 65536);
    draw(no_soil, {"--layers", "flags", "--overwrite"});
    EXPECT_GE(raster("flags").cells()[0], 1 << 25);
    write("cover.tif", "not a raster");
    write("houses.gpkg", "not a layer");
    EXPECT_EQ(map(job, {"--layers", "mt,soil_class", "--overwrite"}).code, 0);
    EXPECT_EQ(map(job, {"--layers", "tc", "--overwrite"}).code, 1);
}

TEST_F(Maps, OverviewsHoldMeansOfCellsWithDataAndRealClasses) {
    // Snow load rises with the ground, and the first cell has none.
    write_raster(path("soil.tif"), {Box{home, home}.grown({700, 700}), 20},
                 [](Point p) { return std::fmod(p.x, 60) < 20 ? 150.0 : 600.0; });
    draw(ground([](Point p) { return p.x < 0 ? no_value : 1000 + p.x; }) +
             "[layers.soil]\npath = 'soil.tif'\nkind = 'vs30'\n[defaults]\nsnow_region = 'N1'\n" +
             over({{-3, 0}, {597, 4}}),
         {"--resolution", "2", "--layers", "snow_load,soil_class", "--no-pictures"});
    const auto overview = [](const MapRaster& file) {
        std::vector<double> cells(150);
        EXPECT_EQ(GDALRasterIO(GDALGetOverview(file.band(), 0), GF_Read, 0, 0, 150, 1, cells.data(), 150, 1,
                               GDT_Float64, 0, 0),
                  CE_None);
        return cells;
    };
    const std::vector<double> snow = raster("snow_load").cells();
    const std::vector<double> means = overview(raster("snow_load"));
    ASSERT_FALSE(known(snow[0]));
    EXPECT_NEAR(means[0], snow[1], 1e-4);
    EXPECT_NEAR(means[100], (snow[200] + snow[201]) / 2, 1e-4);
    const std::vector<double> soils = overview(raster("soil_class"));
    EXPECT_THAT(std::set(soils.begin(), soils.end()), ElementsAre(3, 5));
}

TEST_F(Maps, AMaskInAnotherCrsKeepsTheCellsWhoseCentresItCovers) {
    const Reprojection to_degrees("EPSG:2193", "EPSG:4326");
    const auto corner = [&](double x, double y) { return to_degrees(home + Point{x, y}); };
    FeatureFile(path("mask.gpkg"), 4326, {})
        .add(polygon_wkt({corner(1500, 1500), corner(1805, 1500), corner(1500, 1805)}));
    draw(typed_inputs + over({{0, 0}, {6400, 3200}}) + "mask = 'mask.gpkg'\n", quick);
    const MapRaster soil = raster("soil_class");
    const std::vector<double> cells = soil.cells();
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const Point p = soil.centre(i) - home - Point{1500, 1500};
        ASSERT_EQ(known(cells[i]), p.x > 0 && p.y > 0 && p.x + p.y < 305) << p.x << " " << p.y;
    }
    EXPECT_EQ(record()["sites"], 12 * 13 / 2);

    draw(typed_inputs + "[map.mask]\npath = 'mask.gpkg'\n", quick, "own");
    EXPECT_EQ(record("own")["sites"], 12 * 13 / 2);
    EXPECT_LT(raster("soil_class", "own").width(), 17);
    std::filesystem::remove_all(path("out"));
    EXPECT_THAT(refused(typed_inputs + over({{-9000, 0}, {-8000, 100}}), {"--mask", "mask.gpkg"}),
                HasSubstr("the mask covers no part of the map"));
}

TEST_F(Maps, TheExtentIsThatOfTheSitesOnARoundGrid) {
    draw(points({{10, 10}, {260, -40}}) + typed_inputs, quick);
    const MapRaster soil = raster("soil_class");
    EXPECT_THAT(soil.transform, ElementsAre(home.x, 25, 0, home.y + 25, 0, -25));
    EXPECT_EQ(soil.width(), 11);
    EXPECT_EQ(soil.height(), 3);
}

TEST_F(Maps, TheCrsSuitsThePlace) {
    for (const auto& [place, code] :
         {std::pair{Point{174.78, -41.29}, "2193"}, {{144.96, -37.81}, "7855"}, {{-176.56, -43.95}, "32701"}}) {
        draw(at(place.x, place.y), {"--layers", "soil_class", "--no-pictures", "--overwrite"});
        EXPECT_EQ(epsg_of("soil_class"), code);
        EXPECT_EQ(record()["sites"], 1);
    }
}

TEST_F(Maps, WrongRequestsAreRefusedWithTheirRemedy) {
    const std::string job = typed_inputs + over({{0, 0}, {40'000, 30'000}});
    // At 1 m this is 1,200 million cells, and at 2 m 300 million.
    EXPECT_THAT(refused(job, {"--resolution", "1"}),
                AllOf(HasSubstr("40000 by 30000 = 1200000000 cells"), HasSubstr("--resolution 2 "),
                      HasSubstr("among 3 or more with --shard")));
    EXPECT_THAT(refused(job, {"--resolution", "0.001"}), AllOf(HasSubstr("--resolution 2 "), Not(HasSubstr("shard"))));
    EXPECT_THAT(refused(job, {"--resolution", "0"}), HasSubstr("--resolution"));
    EXPECT_THAT(refused(job, {"--extent", "174.7,-41.3,174.8,-41.2"}), HasSubstr("seems to be in degrees"));
    EXPECT_THAT(refused(job, {"--extent", "5580000,1800000,5580100,1800100"}), HasSubstr("lies outside the area of"));
    EXPECT_THAT(refused(job, {"--extent", "5,5,1,9"}), HasSubstr("XMIN, YMIN, XMAX, YMAX"));
    EXPECT_THAT(refused(job, {"--crs", "EPSG:4326"}), HasSubstr("Give a projected CRS"));
    EXPECT_THAT(refused(job, {"--layers", "mt,wind_zoen"}), HasSubstr("wind_zone"));
    EXPECT_THAT(refused(job, {"--mask", "nowhere.gpkg"}), HasSubstr("--mask: there is no file"));
    EXPECT_THAT(refused(job + "resolutoin = 5\n"), AllOf(HasSubstr("job.toml:8"), HasSubstr("resolution")));
    EXPECT_THAT(refused(typed_inputs), HasSubstr("nothing says where the map is"));
    EXPECT_THAT(refused(typed_inputs, {"--extent", "1800000,5580000,1800100,5580100"}), HasSubstr("--crs"));
}

TEST_F(Maps, PolygonsTileTheCellsAndOnlyRaiseSpecks) {
    // Open grass is High at 5 m. A square of 2 by 2 cells lies in a ring of Extra high; one cell is Specific design.
    FeatureFile(path("least.gpkg"), 2193, {"$zone"})
        .add(box_wkt(home + Point{100, 37.5}, 200, 75), {"Extra high"})
        .add(box_wkt(home + Point{100, 162.5}, 200, 75), {"Extra high"})
        .add(box_wkt(home + Point{37.5, 100}, 75, 50), {"Extra high"})
        .add(box_wkt(home + Point{162.5, 100}, 75, 50), {"Extra high"})
        .add(box_wkt(home + Point{262.5, 112.5}, 25, 25), {"Specific design"});
    const std::string job = typed_inputs + "tc = 2\nmt = 1\nheight = 5\n[layers.least_zone]\npath = 'least.gpkg'\n" +
                            over({{0, 0}, {300, 200}}) + "layers = ['wind_zone']\npictures = false\n";
    const auto areas = [this] {
        std::multiset<std::pair<std::string, double>> all;
        for (const Row& row : read_table(path("out/wind_zones.gpkg")).rows) {
            all.emplace(row.text("wind_zone"), row["area"] / 625);
        }
        return all;
    };
    using ::testing::Pair;
    draw(job);
    EXPECT_THAT(areas(),
                ElementsAre(Pair("Extra high", 60), Pair("High", 4), Pair("High", 31), Pair("Specific design", 1)));
    const std::vector<double> before = raster("wind_zone").cells();
    draw(job, {"--min-area", "2500", "--overwrite"});
    EXPECT_EQ(areas().size(), 4U);
    draw(job, {"--min-area", "2501", "--overwrite"});
    EXPECT_THAT(areas(), ElementsAre(Pair("Extra high", 64), Pair("High", 31), Pair("Specific design", 1)));
    EXPECT_EQ(raster("wind_zone").cells(), before);
    EXPECT_THAT(raster("wind_zone").item("SITEHAZARD_BASIS"), HasSubstr("least zone"));
}

TEST_F(Maps, PolygonsOfAdjoiningSheetsMeet) {
    FeatureFile(path("mask.gpkg"), 2193, {}).add(box_wkt(home + Point{2048 * 0.7, 0}, 7, 10));
    draw(typed_inputs + "tc = 2\nmt = 1\n" + over({{0, 0}, {1500, 0.7}}) + "resolution = 0.7\nmask = 'mask.gpkg'\n",
         {"--layers", "wind_zones", "--no-pictures"});
    const std::vector<Row> rows = read_table(path("out/wind_zones.gpkg")).rows;
    ASSERT_EQ(rows.size(), 2U);
    EXPECT_EQ(bounds(rows[0].rings).max.x, bounds(rows[1].rings).min.x);
    EXPECT_NEAR(rows[0]["area"] + rows[1]["area"], 10 * 0.49, 1e-9);
}

TEST_F(Maps, TheZoningJobMapsTawa) {
    SKIP_WITHOUT_REAL_DATA();
    const Outcome outcome = program({"map", project_path("configs/wind_zones.toml"), "--output", "out", "--extent",
                                     "1753000,5440500,1753400,5440900"});
    ASSERT_EQ(outcome.code, 0) << outcome.log;
    EXPECT_THAT(raster("wind_zone").item("SITEHAZARD_BASIS"),
                AllOf(HasSubstr("height 8 m; no shielding"), HasSubstr("worst position")));
    double area = 0;
    for (const Row& row : read_table(path("out/wind_zones.gpkg")).rows) {
        area += row["area"];
    }
    EXPECT_EQ(area, 400 * 400);
}

} // namespace
} // namespace sitehazard::testing
