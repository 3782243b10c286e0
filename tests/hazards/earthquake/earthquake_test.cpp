#include "support/workspace.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

class Earthquake : public Workspace {
protected:
    const std::string class_c = "[defaults]\nsoil_class = 'C'\n";

    /// Synthetic TS 1170.5 tables. Sa,s peaks in class III, and Tc grows with the class.
    std::string ts_tables() {
        std::string header = "apoe,M,D";
        const auto row = [](double scale) {
            std::string text = " 1/500,7.5,>20";
            for (int i = 0; i < 6; ++i) {
                text += fmt::format(",{},{},{},3", scale * 0.5, scale * (1.5 - 0.1 * std::abs(i - 2)), 0.5 + 0.1 * i);
            }
            return text + "\n";
        };
        for (const char* name : {"I", "II", "III", "IV", "V", "VI"}) {
            header += fmt::format(",{0}-PGA,{0}-Sas,{0}-Tc,{0}-Td", name);
        }
        write("grid.csv", "\ufefflocation,latitude,longitude," + header + "\nnw,-40.3,175.6," + row(1) +
                              "ne,-40.3,175.7," + row(2) + "sw,-40.4,175.6," + row(3) + "se,-40.4,175.7," + row(4));
        write("places.csv", "location,location_ascii," + header + "\nT\u014dwn,Town," + row(5));
        return "[layers.ts1170_5]\npath = ['grid.csv', 'places.csv']\n";
    }
};

TEST_F(Earthquake, AListedTownGivesZAndTheFaultDistance) {
    const Row wellington = screen_one(at(174.777, -41.29) + class_c + "period = 3\nweight = 1000\n");
    EXPECT_EQ(wellington.text("quake_standard"), "NZS 1170.5:2004");
    EXPECT_EQ(wellington["hazard_factor"], 0.4);
    EXPECT_NEAR(wellington["c_elastic"], 0.44 * 0.4 * 1.36, 1e-12);
    EXPECT_NEAR(wellington["base_shear"], 1000 * 0.44 * 0.4 * 1.36 * 0.925 / 1.25, 1e-9);
    EXPECT_EQ(wellington.text("eq_zone"), "3");
    EXPECT_EQ(wellington.text("quake_status"), "ok");
    const Row auckland = screen_one(at(174.763, -36.852) + class_c + "period = 3\n");
    EXPECT_EQ(auckland["near_fault_factor"], 1);
    EXPECT_FALSE(known(auckland["fault_distance"]));
    // Lower Hutt's published serviceability coefficient.
    EXPECT_NEAR(screen_one(at(174.9, -41.21) + "[defaults]\nsoil_class = 'D'\nperiod = 0.17\nductility = 3\n")["c_sls"],
                0.1838, 0.0001);
}

TEST_F(Earthquake, BetweenTownsZIsEstimatedAndWithNoBasisItIsEmpty) {
    const Row tawa = screen_one(at(174.83, -41.17) + class_c);
    EXPECT_EQ(tawa["hazard_factor"], 0.4);
    EXPECT_THAT(tawa.text("sources"), HasSubstr("hazard_factor=assumed"));
    EXPECT_TRUE(screen_one(at(175.33, -39.73) + class_c).flagged("hazard_factor_estimated"));
    const Row chathams = screen_one(at(-176.56, -43.95) + class_c);
    EXPECT_TRUE(chathams.flagged("no_hazard_factor"));
    EXPECT_FALSE(known(chathams["c_design"]));
}

TEST_F(Earthquake, BeyondTheListedTownsAustraliaHasItsFloorAndSaysSo) {
    for (const Point place : {Point{126, -27}, Point{152.76, -27.61}}) { // the desert, and Ipswich
        const Row row = screen_one(at(place.x, place.y) + class_c);
        EXPECT_EQ(row["hazard_factor"], 0.08);
        EXPECT_TRUE(row.flagged("hazard_factor_floor"));
        EXPECT_EQ(row.text("quake_status"), "partial");
    }
    EXPECT_FALSE(screen_one(at(126, -27) + class_c + "hazard_factor = 0.09\n").flagged("hazard_factor_floor"));
}

TEST_F(Earthquake, APeakGroundAccelerationIsNeverTakenForZ) {
    const RasterSpec spec{.box = {{138, -35.5}, {139, -34.5}}, .cell = 0.01, .epsg = 4326};
    const std::string adelaide = at(138.6, -34.93) + class_c + "[layers.hazard_factor]\n";
    write_raster(path("NSHA18_PGA.tif"), spec, [](Point) { return 0.036; });
    EXPECT_THAT(refusal(adelaide + "path = 'NSHA18_PGA.tif'\n"), HasSubstr("not Z"));
    write_raster(path("hazard.tif"), spec, [](Point) { return 0.036; });
    const Row row = screen_one(adelaide + "path = 'hazard.tif'\n");
    EXPECT_EQ(row["hazard_factor"], 0.10);
    EXPECT_TRUE(row.flagged("hazard_factor_raised"));
}

TEST_F(Earthquake, FloorsApplyEvenToAGivenZ) {
    const Row row = screen_one(at(172.38, -43.59) + class_c + "hazard_factor = 0.22\n");
    EXPECT_EQ(row["hazard_factor"], 0.3);
    EXPECT_TRUE(row.flagged("hazard_factor_raised"));
    EXPECT_EQ(row.text("overridden"), "hazard_factor=0.3 (was 0.22)");
    EXPECT_EQ(screen_one(at(174.3, -35.7) + class_c + "hazard_factor = 0.1\n")["hazard_factor"], 0.13);
    EXPECT_EQ(screen_one(at(153, -27.5) + class_c + "hazard_factor = 0.05\n")["hazard_factor"], 0.08);
}

TEST_F(Earthquake, LayersRefineZAndTheFaultDistanceButNotBelowAListedTown) {
    write("sites.csv", "lon,lat\n175.6183,-40.3622\n175.6183,-40.45\n"); // Palmerston North, and 10 km south
    const RasterSpec spec{.box = {{175, -41}, {176, -40}}, .cell = 0.01, .epsg = 4326};
    write_raster(path("z.tif"), spec, [](Point) { return 0.35; });
    FeatureFile(path("f.gpkg"), 4326, {}).add("LINESTRING (175 -40.55, 176 -40.55)");
    const std::string job = "[sites]\npath = 'sites.csv'\n" + class_c +
                            "period = 3\n[layers.faults]\npath = 'f.gpkg'\n[layers.hazard_factor]\n";
    const auto rows = screen(job + "path = 'z.tif'\n");
    EXPECT_EQ(rows[0]["hazard_factor"], 0.38);
    EXPECT_EQ(rows[0]["fault_distance"], 8);
    EXPECT_EQ(rows[1]["hazard_factor"], 0.35);
    EXPECT_NEAR(rows[1]["fault_distance"], 11.10, 0.01);
    EXPECT_NEAR(rows[1]["near_fault_factor"], 1 + 0.36 * 8.9 / 18, 0.001);
    EXPECT_EQ(rows[1].text("quake_status"), "ok");
    FeatureFile(path("z.gpkg"), 4326, {"Z"}).add(box_wkt({175.6, -40.4}, 1, 1), {0.45});
    EXPECT_EQ(screen(job + "path = 'z.gpkg'\n")[0]["hazard_factor"], 0.45);
    write_raster(path("z.tif"), spec, [](Point) { return 350.0; });
    EXPECT_THAT(refusal(job + "path = 'z.tif'\n"), AllOf(HasSubstr("z.tif"), HasSubstr("scale")));
}

TEST_F(Earthquake, AustraliaTakesItsOwnStandard) {
    const Row row = screen_one(at(151.78, -32.92) +
                               "[defaults]\nsoil_class = 'Ce'\nperiod = 0.5\nductility = 2\nimportance_level = 3\n");
    EXPECT_EQ(row.text("quake_standard"), "AS 1170.4");
    EXPECT_EQ(row.text("soil_class"), "Ce");
    EXPECT_NEAR(row["c_elastic"], 1.3 * 0.11 * 2.5, 1e-12);
    EXPECT_NEAR(row["c_design"], 1.3 * 0.11 * 2.5 * 0.77 / 2, 1e-12);
    EXPECT_EQ(row.text("design_category"), "II");
    EXPECT_EQ(row.text("eq_zone"), "");
    EXPECT_EQ(row.text("quake_status"), "ok"); // it is in Newcastle itself
}

TEST_F(Earthquake, ContradictoryInputsListWhatIsAllowed) {
    const std::string job = at(174.78, -41.29) + "[defaults]\n";
    EXPECT_THAT(screen(job + "soil_class = 'Ce'\n", {}, 3)[0].text("message"), HasSubstr("Choose from: A, B, C, D, E"));
    EXPECT_THAT(refusal(job + "soil_class = 'Ce'\n[standards]\nearthquake = 'NZS 1170.5:2004'\n"),
                AllOf(HasSubstr("job.toml:4"), HasSubstr("A, B, C, D, E")));
    EXPECT_THAT(screen(job + "snow_region = 'AS'\n", {}, 3)[0].text("message"), HasSubstr("Choose from: N0, N1"));
}

TEST_F(Earthquake, Eurocode8TakesAGivenAccelerationAnywhere) {
    const std::string job = at(33.36, 35.17) + "[standards]\nearthquake = 'EN 1998-1'\n[defaults]\nvs30 = 300\n";
    EXPECT_TRUE(screen_one(job).flagged("no_hazard_factor"));
    const Row row = screen_one(job + "hazard_factor = 0.09\nimportance_level = 3\n");
    EXPECT_EQ(row.text("soil_class"), "C");
    EXPECT_NEAR(row["c_elastic"], 1.2 * 0.09 * 1.15 * 2.5, 1e-12);
    EXPECT_NEAR(row["c_design"], 1.2 * 0.09 * 1.15 * 2.5 / 1.5, 1e-12);
    EXPECT_EQ(row.text("quake_status"), "ok");
    EXPECT_EQ(row.text("snow_region") + row.text("wind_region"), "");
    EXPECT_NEAR(screen_one(job + "hazard_factor = 0.1\nsoil_factor = 1.4\nperiod_c = 0.2\n")["c_elastic"],
                0.1 * 1.4 * 2.5 / 2, 1e-12);
}

TEST_F(Earthquake, AShorelineSiteTakesTheSoftestSoilNearby) {
    write_raster(path("v.tif"), {.box = Box{home, home}.grown({1500, 1500}), .cell = 100},
                 [](Point p) { return p.x < home.x ? no_value : (p.y > home.y + 100 ? 180 : 600); });
    const auto rows = screen(points({{-50, 0}, {-900, 0}}) + "[layers.soil]\npath = 'v.tif'\n");
    EXPECT_EQ(rows[0].text("soil_class"), "E");
    EXPECT_TRUE(rows[0].flagged("soil_nearby"));
    EXPECT_EQ(rows[1].text("soil_source"), "default");
}

TEST_F(Earthquake, TheTsTakesTheClassThatGovernsAtThePeriod) {
    const std::string job = at(175.61, -40.31) + ts_tables() + "[defaults]\n";
    const Row stiff = screen_one(job + "vs30 = 350\nperiod = 0.05\n"); // 269 to 455
    EXPECT_EQ(stiff.text("ts_site_class"), "II;III;IV");
    EXPECT_DOUBLE_EQ(stiff["ts_sa"], 1.5);
    EXPECT_DOUBLE_EQ(stiff["ts_c_design"], 1.5 * 0.925 / 1.25);
    EXPECT_THAT(last_log, HasSubstr("come from its grid"));
    const Row tall = screen_one(job + "vs30 = 350\nperiod = 4\n");
    EXPECT_DOUBLE_EQ(tall["ts_sa_s"], 1.4);
    EXPECT_DOUBLE_EQ(tall["ts_tc"], 0.8);
    EXPECT_NEAR(tall["ts_sa"], 1.4 * 0.8 / 4 * std::sqrt(0.75), 1e-12);
    EXPECT_EQ(screen_one(job + "vs30 = 350\nvs30_factor = 1.05\n").text("ts_site_class"), "III");
    EXPECT_EQ(screen_one(job).text("ts_site_class"), "I;II;III;IV;V;VI");
    const Row soft = screen_one(job + "vs30 = 110\n");
    EXPECT_EQ(soft.text("ts_site_class"), "VI");
    EXPECT_TRUE(soft.flagged("ts_site_study"));
    EXPECT_TRUE(screen_one(job + "importance_level = 3\n").flagged("no_ts_value"));
}

TEST_F(Earthquake, TheTsUsesAnUrbanAreaOrTheNearestGridPointWithTiesNorthThenWest) {
    write("sites.csv", "lon,lat\n175.65,-40.35\n175.66,-40.35\n175.65,-40.36\n175.72,-40.42\n176.2,-40.35\n");
    FeatureFile(path("u.gpkg"), 4326, {"$Name"}).add(box_wkt({175.72, -40.42}, 0.02, 0.02), {"town"});
    std::vector<std::string> locations;
    for (const Row& row :
         screen("[sites]\npath = 'sites.csv'\n" + ts_tables() + "[layers.urban_areas]\npath = 'u.gpkg'\n")) {
        locations.push_back(row.text("ts_location"));
    }
    EXPECT_THAT(locations, ElementsAre("nw", "ne", "sw", "T\u014dwn", ""));
    EXPECT_THAT(refusal(at(175.6, -40.3) + ts_tables() + "place = 'Twon'\n"), HasSubstr("no place 'Twon'"));
}

TEST_F(Earthquake, TheTsEnvelopeHoldsEverySoilUnderAParcel) {
    const Point corner = Reprojection("EPSG:4326", "EPSG:2193")({175.6, -40.3});
    write_raster(path("v.tif"), {.box = Box{corner, corner}.grown({500, 500}), .cell = 100},
                 [&](Point p) { return p.x < corner.x ? 280 : 700; });
    FeatureFile(path("sites.gpkg"), 2193, {}).add(box_wkt(corner, 40, 40));
    EXPECT_EQ(
        screen_one("[sites]\npath = 'sites.gpkg'\n[layers.soil]\npath = 'v.tif'\n" + ts_tables()).text("ts_site_class"),
        "I;II;III;IV;V");
}

TEST_F(Earthquake, ThePublishedTsTablesAreReadAsTheyCome) {
    SKIP_WITHOUT_REAL_DATA();
    const std::string table = read_file(real_data("seismic/TS1170-5_Table3-2_2025.csv"));
    const auto line_at = [&table](std::size_t start) {
        return table.substr(start, table.find('\n', start) + 1 - start);
    };
    const std::vector<TableRow> expected =
        parse_table(line_at(3) + line_at(table.find(R"("-41.3~174.8","-41.3","174.8"," 1/500")")));
    const Row row = screen_one(at(174.78, -41.29) + "[defaults]\nts_site_class = 'IV'\n[layers.ts1170_5]\npath = '" +
                               real_data("seismic/TS1170-5_Table3-*.csv") + "'\n");
    EXPECT_EQ(row["ts_pga"], expected.at(0).number("IV-PGA"));
    EXPECT_EQ(row["ts_sa"], expected.at(0).number("IV-Sas"));
    EXPECT_EQ(row["ts_td"], expected.at(0).number("IV-Td"));
}

} // namespace
} // namespace sitehazard::testing
