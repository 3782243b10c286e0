#include "support/workspace.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

class DistrictAssessments : public Workspace {
protected:
    /// The rows of a job of configs/, by id.
    std::map<std::string, Row> example(const std::string& name) {
        const Outcome outcome = program({"run", project_path("configs/" + name + ".toml"), "--output", name + ".gpkg"});
        EXPECT_EQ(outcome.code, 0) << outcome.log;
        last_log = outcome.log;
        std::map<std::string, Row> rows;
        for (const Row& row : read_table(path(name + ".gpkg")).rows) {
            rows[row.text("site_id")] = row;
        }
        return rows;
    }

    /// Sites at one place, with these further columns.
    [[nodiscard]] std::string listed(const std::string& header, const std::vector<std::string>& rows) const {
        std::string text = "longitude,latitude," + header + "\n";
        for (const std::string& row : rows) {
            text += "175.4,-39.9," + row + "\n";
        }
        write("sites.csv", text);
        return typed_inputs + "[sites]\npath = 'sites.csv'\n";
    }
};

const std::string priority_job = "[[assessments]]\ncalculator = 'priority'\n"
                                 "columns = { construction = 'c', use = 'u', year = 'y', storeys = 'n' }\n";

TEST_F(DistrictAssessments, IepExampleFollowsAPlainCalculation) {
    const auto rows = example("iep");
    // 1988, chart value 20 %, Z = 0.4, R = 1, S_p = 1; on liquefiable ground, with no neighbour.
    EXPECT_NEAR(rows.at("B04")["iep_nbs"], 20 / 0.4 * 0.7, 1e-6);
    EXPECT_EQ(rows.at("B04").text("iep_grade"), "C");
    // Concrete of 1976 to 1984 gains 1.2.
    EXPECT_NEAR(rows.at("B07")["iep_nbs"], 16 * 1.2 / 0.4 * 0.7, 1e-6);
    // 20 mm from a neighbour whose floors may not align: 0.4.
    EXPECT_NEAR(rows.at("B02")["footprint_gap"], 0.02, 1e-3);
    EXPECT_NEAR(rows.at("B02")["iep_nbs"], 4.5 / 0.4 * 0.4, 1e-6);
    EXPECT_EQ(rows.at("B01").text("iep_basis"), "estimated chart value");
    EXPECT_THAT(rows.at("B01").text("iep_message"), HasSubstr("not an earthquake rating"));
    for (const auto& [id, missing] : {std::pair{"B08", "year"}, {"B12", "year"}, {"B06", "chart_value"}}) {
        const Row& row = rows.at(id);
        EXPECT_EQ(row.text("iep_status"), "incomplete");
        EXPECT_EQ(row.text("iep_missing"), missing);
        EXPECT_FALSE(known(row["iep_nbs"]));
        EXPECT_EQ(row.text("iep_grade"), "");
        EXPECT_TRUE(row.flagged("assessment_incomplete"));
    }
    EXPECT_EQ(rows.at("B10").text("iep_status"), "skipped");
    EXPECT_EQ(rows.at("B10").text("year_built"), "1955");
    EXPECT_THAT(last_log, HasSubstr("earthquake rating"));
}

TEST_F(DistrictAssessments, ForceExamplesFollowPlainCalculations) {
    // Soil D at 0.4 s: C_h = 3. mu = 1.25: S_p = 0.925 and k_mu = 1 + 0.25 x 0.4 / 0.7.
    const double c_d = 3 * 0.4 * 0.925 / (1 + 0.25 * 0.4 / 0.7);
    EXPECT_NEAR(example("base_shear").at("B04")["static_base_shear"], c_d * 30 * 18 * 2 * 6, 5);
    // C_h(0) = 1.12, C_Hi = 1 + 7.5 / 6 and C_i = 2.
    EXPECT_NEAR(example("parts").at("B04")["parapet_horizontal_force"], 1.12 * 0.4 * 2.25 * 2 * 4, 1e-6);

    const auto houses = example("bracing");
    EXPECT_NEAR(houses.at("B09")["bracing_earthquake"], 1.0 * 24 * 10.6 * 5, 1);
    EXPECT_EQ(houses.at("B01").text("bracing_status"), "skipped");
    const std::map<std::string, double> k_w{{"Low", 0.5}, {"Medium", 0.7}, {"High", 1.0}};
    EXPECT_NEAR(houses.at("B09")["bracing_wind_across"], k_w.at(houses.at("B09").text("wind_zone")) * 150 * 11.2, 1);

    const auto cyprus = example("ec8_check");
    EXPECT_NEAR(cyprus.at("C1")["ec8_demand"], 655.8, 0.5);
    EXPECT_NEAR(cyprus.at("C1")["ec8_resistance_y"], 172.6, 0.1); // the links govern every column
    EXPECT_EQ(cyprus.at("C1").text("ec8_finding"), "does not meet");
    EXPECT_EQ(cyprus.at("C2").text("ec8_finding"), "not inspected");
    EXPECT_EQ(cyprus.at("C3").text("ec8_finding"), "full assessment");
    EXPECT_THAT(cyprus.at("C4").text("ec8_missing"), AllOf(HasSubstr("column_count"), HasSubstr("side_x")));
}

TEST_F(DistrictAssessments, PriorityExampleTranslatesTheRegister) {
    std::string found;
    for (const auto& [id, row] : example("priority")) {
        found += row.text("priority") + row.text("priority_category") + ",";
    }
    EXPECT_EQ(found, "highA,highB,mediumC,low,low,highB,low,unknown,set aside,set aside,set aside,unknown,");
}

TEST_F(DistrictAssessments, PriorityFollowsTheProfileCategoriesAtTheirLimits) {
    const std::vector<std::array<std::string, 3>> cases{
        // construction, use, year, storeys, Z; then the priority with its category, and what is missing
        {"urm,commercial,1990,1,0.15", "highA", ""},
        {"urm,commercial,1910,1,0.149", "mediumA", ""},
        {"concrete,commercial,1975,3,0.3", "mediumB", ""},
        {"concrete,commercial,1976,3,0.3", "low", ""},
        {"concrete,commercial,1975,2,0.3", "low", ""},
        {"concrete,hospital,1975,3,0.15", "highB", ""},
        {"steel,industrial,1934,2,0.15", "mediumC", ""},
        {"steel,industrial,1935,2,0.15", "low", ""},
        {"steel,industrial,1934,2,0.13", "low", ""},
        {"timber,,,,0.4", "set aside", ""},
        {",house,1920,1,0.4", "low", ""},
        {",commercial,2001,1,0.4", "low", ""},
        {",commercial,1960,4,0.4", "mediumB", "construction"},
        {",commercial,1960,1,0.4", "unknown", "construction"},
        {"steel,commercial,,1,0.4", "unknown", "year"},
        {"urm,commercial,Edwardian,1,0.4", "highA", ""}};
    std::vector<std::string> lines;
    lines.reserve(cases.size());
    for (const auto& one : cases) {
        lines.push_back(one[0]);
    }
    const auto rows = screen(listed("c,u,y,n,z", lines) + "columns = { hazard_factor = 'z' }\n" + priority_job);
    for (std::size_t i = 0; i < cases.size(); ++i) {
        EXPECT_EQ(rows[i].text("priority") + rows[i].text("priority_category"), cases[i][1]) << cases[i][0];
        EXPECT_EQ(rows[i].text("priority_missing"), cases[i][2]) << cases[i][0];
        EXPECT_NE(rows[i].text("priority_reasons"), "");
        EXPECT_EQ(known(rows[i]["priority_score"]), cases[i][1] != "unknown");
    }
    EXPECT_EQ(rows.back().text("priority_status"), "invalid");
    EXPECT_THAT(rows.back().text("priority_message"), HasSubstr("year (column 'y'): 'Edwardian' is not a number"));
}

TEST_F(DistrictAssessments, TheBillKeepsTwoTypesInTwoZonesAndSaysThatItIsNotLaw) {
    const std::vector<std::array<std::string, 3>> cases{
        // construction, use, year, storeys, Z, zone, urban centre; then the priority and its type, and what is missing
        {"urm,commercial,1910,3,0.4,,yes", "high masonry", ""},
        {"urm,commercial,1910,2,0.4,,yes", "high masonry", ""},
        {"urm,commercial,1910,2,0.4,,", "high masonry", ""},
        {"urm,commercial,1910,,0.4,,yes", "high masonry", ""},
        {"urm,commercial,1910,3,0.4,,no", "medium masonry", ""},
        {"urm,commercial,1910,2,0.4,,no", "low masonry", ""},
        {"urm,commercial,1910,3,0.13,medium,yes", "high masonry", ""}, // Dunedin
        {"urm,commercial,1910,3,0.13,low,yes", "set aside ", ""},      // Auckland
        {"urm,commercial,1910,3,0.13,,yes", "unknown ", "seismic_zone"},
        {"concrete,commercial,1975,3,0.15,,", "high heavy", ""},
        {"concrete,commercial,1976,3,0.15,,", "set aside ", ""},
        {"concrete,commercial,1920,2,0.4,,", "set aside ", ""},
        {"concrete,commercial,,3,0.4,,", "unknown ", "year"},
        {"steel,,1990,1,0.4,,", "set aside ", ""}};
    std::vector<std::string> lines;
    lines.reserve(cases.size());
    for (const auto& one : cases) {
        lines.push_back(one[0]);
    }
    const std::string job = listed("c,u,y,n,z,zone,town", lines) +
                            "columns = { hazard_factor = 'z' }\n[[assessments]]\ncalculator = 'priority'\n"
                            "columns = { construction = 'c', use = 'u', year = 'y', storeys = 'n', "
                            "seismic_zone = 'zone', urban_centre = 'town' }\n";
    const auto rows = screen(job + "rules = 'bill_2025'\n");
    for (std::size_t i = 0; i < cases.size(); ++i) {
        EXPECT_EQ(rows[i].text("priority") + " " + rows[i].text("priority_category"), cases[i][1]) << cases[i][0];
        EXPECT_EQ(rows[i].text("priority_missing"), cases[i][2]) << cases[i][0];
        EXPECT_EQ(rows[i].text("priority_flags"), "not_yet_law");
        EXPECT_THAT(rows[i].text("priority_reasons"), HasSubstr("not yet law"));
    }
    EXPECT_THAT(refusal(job + "rules = 'bill_2026'\n"), HasSubstr("methodology_2017 or bill_2025"));
}

TEST_F(DistrictAssessments, BuildingsOfOneScoreAreOrderedByHazardSizeAndAge) {
    const auto rows =
        screen(listed("y,n,a", {"1926,2,200", "1926,3,200", "1906,2,200", "1926,2,150", "1990,2,200", ",,"}) +
               "[[assessments]]\ncalculator = 'priority'\nconstants = { construction = 'urm', use = 'commercial' }\n"
               "columns = { year = 'y', storeys = 'n', plan_area = 'a' }\n");
    const std::array expected{2 * 200 * 1.5, 3 * 200 * 1.5, 2 * 200 * 1.7,
                              2 * 150 * 1.5, 2 * 200 * 1.0, 3 * 1000 * 1.76};
    for (std::size_t i = 0; i < expected.size(); ++i) {
        EXPECT_EQ(rows[i]["priority_score"], 95);
        EXPECT_NEAR(rows[i]["priority_order"], 0.3 * expected[i], 1e-6) << i;
    }
}

TEST_F(DistrictAssessments, ACouncilCanReplaceTheRules) {
    const std::string job = listed("c,u,y,n,liq", {"steel,,1950,1,High", "steel,,1950,1,low", "steel,,1990,1,"}) +
                            "[[assessments]]\ncalculator = 'priority'\nrules = 'ours.csv'\n"
                            "columns = { year = 'y', liquefaction = 'liq' }\n";
    const std::string header = "\xEF\xBB\xBFPriority;Points;Year;Liquefaction;Reason\r\n";
    write("ours.csv", header + "medium;2,5;<1976;;Old\r\nlow;0;;;Newer\r\n;5;;high;Soft\r\n");
    const auto rows = screen(job);
    EXPECT_EQ(rows[0].text("priority_reasons"), "Old; Soft");
    EXPECT_EQ(rows[0]["priority_score"], 7.5);
    EXPECT_EQ(rows[1]["priority_score"], 2.5);
    EXPECT_EQ(rows[2].text("priority"), "low");
    EXPECT_THAT(read_file(path("out.gpkg.run.json")), HasSubstr("\"assessments[1].rules\""));

    write("ours.csv", header + "medium;1;<old;;Old\nlow;0;;;Newer\n");
    EXPECT_THAT(refusal(job), HasSubstr("ours.csv, line 2, column 'year'"));
    write("ours.csv", header + "medium;1;<1976;;Old\n");
    EXPECT_THAT(refusal(job), HasSubstr("fit no rule"));
    write("ours.csv", "priority,storys,liquefaction,reason\nhigh,>2,,Tall\nlow,,,Short\n");
    EXPECT_THAT(refusal(job), HasSubstr("Did you mean 'storeys'?"));
}

TEST_F(DistrictAssessments, InputsTakeTheirSourcesInOrderAndABadOneGivesNoResult) {
    const std::string job =
        listed("h,w", {"6,10", ",10", "6,", "-6,10"}) +
        "[[assessments]]\ncalculator = 'parts'\ncolumns = { building_height = 'h', part_weight = 'w' }\n"
        "constants = { building_height = 3, hazard_factor = 0.2 }\ndefaults = { part_weight = 1, soil_class = 'A' }\n";
    const auto rows = screen(job);
    const double per_c_hi = 1.33 * 0.2 * 2; // the site's soil C, and the constant Z
    EXPECT_NEAR(rows[0]["parts_horizontal_force"], per_c_hi * 2 * 10, 1e-9);
    EXPECT_NEAR(rows[1]["parts_horizontal_force"], per_c_hi * 1.5 * 10, 1e-9);
    EXPECT_NEAR(rows[2]["parts_horizontal_force"], per_c_hi * 2, 1e-9);
    EXPECT_EQ(rows[2].text("parts_flags"), "defaults_used");
    EXPECT_EQ(rows[3].text("parts_status"), "invalid");
    EXPECT_FALSE(known(rows[3]["parts_horizontal_force"]));
    EXPECT_THAT(rows[3].text("parts_message"), HasSubstr("building_height (column 'h'): '-6' is out of range"));
}

TEST_F(DistrictAssessments, AnOverrideThatFitsNoStepIsFlagged) {
    const std::string job = listed("h", {"6"}) + "[[assessments]]\ncalculator = 'parts'\n"
                                                 "columns = { building_height = 'h' }\n";
    const Row used = screen_one(job + "overrides = { c_hi = 3 }\n");
    EXPECT_NEAR(used["parts_horizontal_coefficient"], 1.33 * 0.3 * 3 * 2, 1e-9);
    EXPECT_EQ(used.text("parts_flags"), "");
    EXPECT_EQ(screen_one(job + "overrides = { c_hj = 3 }\n").text("parts_flags"), "override_unused");
}

TEST_F(DistrictAssessments, AYearThatIsOnlyAnUpperLimitIsNotTakenAsTheYear) {
    const auto rows =
        screen(listed("c,u,y,n", {"concrete,other,\u22641976,4", "concrete,other,\u20131976,4"}) + priority_job);
    EXPECT_EQ(rows[0].text("priority_category"), "B");
    EXPECT_EQ(rows[1].text("priority"), "unknown");
}

TEST_F(DistrictAssessments, ClassesTellACodeFromItsNegative) {
    const auto rows = screen(listed("c,u,y,n", {"steel,other,1950,-1", "steel,other,1950,1", "steel,other,1950,-1.0"}) +
                             priority_job + "classes = { storeys = { '-1' = 'blank' } }\n");
    EXPECT_EQ(rows[0].text("priority_missing"), "storeys");
    EXPECT_EQ(rows[1].text("priority"), "low");
    EXPECT_EQ(rows[2].text("priority_status"), "incomplete");
}

TEST_F(DistrictAssessments, ARefreshSeesAChangedRegister) {
    write("register.csv", "id,c,u,y,n\na,timber,house,1950,1\n");
    const std::string job = listed("id", {"a"}) + "[[joins]]\npath = 'register.csv'\nkey = 'id'\n" + priority_job;
    EXPECT_EQ(screen_one(job).text("priority"), "set aside");
    write("register.csv", "id,c,u,y,n\na,urm,public,1950,1\n");
    const Outcome outcome = program({"run", "job.toml", "--output", "out.gpkg", "--refresh"});
    ASSERT_EQ(outcome.code, 0) << outcome.log;
    EXPECT_EQ(read_table(path("out.gpkg")).rows.at(0).text("priority"), "high");
}

TEST_F(DistrictAssessments, OneSiteShowsItsWorkingOrWhatItLacks) {
    const std::string job = project_path("configs/iep.toml");
    EXPECT_THAT(program({"site", job, "--id", "B02"}).log,
                AllOf(HasSubstr("pounding_d1"), HasSubstr("4 %NBS (IL2), grade E")));
    EXPECT_THAT(program({"site", job, "--id", "B08"}).log, HasSubstr("iep_missing: year"));
}

TEST_F(DistrictAssessments, AFailedSiteOrAForeignStandardGivesNoResult) {
    write("sites.csv", "id,longitude,latitude\na,,\nb,144.96,-37.81\nc,175.4,-39.9\n");
    const auto rows = screen("[sites]\npath = 'sites.csv'\n[[assessments]]\ncalculator = 'iep'\n"
                             "constants = { year = 1980, chart_value = 20, period = 0.4 }\n",
                             {}, 3);
    EXPECT_THAT(rows[0].text("iep_message"), HasSubstr("site failed"));
    EXPECT_THAT(rows[1].text("iep_message"), HasSubstr("AS 1170.4"));
    EXPECT_FALSE(known(rows[0]["iep_nbs"]) || known(rows[1]["iep_nbs"]));
    EXPECT_THAT(rows[2].text("iep_flags"), HasSubstr("neighbour_unknown"));
}

TEST_F(DistrictAssessments, BentFootprintsAsSitesKeepTheirOwnMeasures) {
    const auto at_home = [](std::vector<Point> corners) {
        for (Point& corner : corners) {
            corner = home + corner;
        }
        return polygon_wkt(corners);
    };
    // A U whose centroid lies in the shed that it encloses; and a 10 x 5 rectangle, turned, 2 m from a large hall.
    FeatureFile(path("b.gpkg"), 2193, {"h"})
        .add(at_home({{0, 0}, {30, 0}, {30, 20}, {26, 20}, {26, 4}, {4, 4}, {4, 20}, {0, 20}}), {12.0})
        .add(at_home({{10, 5}, {20, 5}, {20, 12}, {10, 12}}), {3.0})
        .add(at_home({{100, 0}, {108, 6}, {105, 10}, {97, 4}}), {5.0})
        .add(at_home({{110, -90}, {300, -90}, {300, 90}, {110, 90}}), {9.0})
        .add(at_home({{0, 100}, {9, 100}, {9, 109}, {0, 109}}), {1.0});
    const std::string rest = "[layers.buildings]\npath = 'b.gpkg'\nheight = 'h'\n[[assessments]]\ncalculator = 'iep'\n"
                             "[[assessments]]\ncalculator = 'bracing'\n";
    const auto rows = screen(typed_inputs + "height = 'building'\n[sites]\npath = 'b.gpkg'\n" + rest);
    const std::vector<std::array<double, 5>> expected{
        {30, 20, 12, 1, 3}, {10, 7, 3, 1, 12}, {10, 5, 5, 2, 9}, {190, 180, 9, 2, 5}};
    for (std::size_t i = 0; i < expected.size(); ++i) {
        std::size_t k = 0;
        for (const std::string name : {"plan_length", "plan_width", "building_height", "gap", "neighbour_height"}) {
            EXPECT_NEAR(rows[i]["footprint_" + name], expected[i][k], 0.001 * expected[i][k]) << i << name;
            ++k;
        }
        EXPECT_EQ(rows[i]["height"], expected[i][2]);
    }
    EXPECT_EQ(rows[4]["footprint_gap"], 3);
    EXPECT_FALSE(known(rows[4]["footprint_building_height"]) || known(rows[4]["footprint_neighbour_height"]));
    EXPECT_THAT(last_log, HasSubstr("nothing in the job gives year"));

    const auto pointed = screen(typed_inputs + points({{2, 10}, {115, -85}, {50, 50}}) + rest);
    EXPECT_NEAR(pointed[0]["footprint_plan_area"], 30 * 4 + 2 * 4 * 16, 0.5);
    EXPECT_EQ(pointed[1]["footprint_building_height"], 9);
    EXPECT_FALSE(known(pointed[2]["footprint_gap"]));
}

TEST_F(DistrictAssessments, FaultsOfTheJobNameTheirKey) {
    const std::string sites = listed("c,u,y,n", {"urm,,,"});
    const std::string iep = sites + "[[assessments]]\ncalculator = 'iep'\n";
    for (const auto& [job, words] : std::vector<std::pair<std::string, std::string>>{
             {sites + "[[assessments]]\ncalculator = 'iop'\n", "Did you mean 'iep'?"},
             {iep + "columns = { yaer = 'y' }\n", "Did you mean 'year'?"},
             {iep + "columns = { year = 'built' }\n", "has no column 'built'"},
             {iep + "constants = { storeys = -1 }\n", "constants.storeys"},
             {iep + "site = { gap = 'gap' }\n", "needs [layers.buildings]"},
             {iep + "classes = { system = { RC = 'concrete_frame' } }\n", "this input has none"},
             {iep + "name = 'quake'\n", "second column 'quake_status'"},
             {iep + "rules = 'sites.csv'\n", "belongs to calculator"},
             {fmt::format("{0}{1}{1}", sites, priority_job), "a name of its own"},
             {sites + priority_job + "classes = { use = { Shop = 'retail' } }\n", "'retail' is not known"}}) {
        EXPECT_THAT(refusal(job), HasSubstr(words));
    }
}

} // namespace
} // namespace sitehazard::testing
