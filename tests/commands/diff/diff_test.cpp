#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>

namespace sitehazard::testing {
namespace {

class Diff : public Workspace {
protected:
    void run_to(const std::string& output, const std::string& job, std::vector<std::string> more = {}) {
        write("job.toml", job);
        more.insert(more.begin(), {"run", "job.toml", "--output", output, "--overwrite"});
        const Outcome outcome = program(more);
        ASSERT_THAT(outcome.code, ::testing::AnyOf(0, 3)) << outcome.log;
    }

    /// The listed sites by id. The summary is kept in `last_log`.
    std::map<std::string, Row> changes(std::vector<std::string> arguments = {"old.gpkg", "new.gpkg"}) {
        arguments.insert(arguments.begin(), {"diff", "--output", "changes.gpkg", "--overwrite"});
        const Outcome outcome = program(arguments);
        EXPECT_EQ(outcome.code, 0) << outcome.log;
        last_log = outcome.log;
        std::map<std::string, Row> rows;
        for (const Row& row : read_table(path("changes.gpkg")).rows) {
            EXPECT_TRUE(rows.emplace(row.text("site_id"), row).second);
        }
        return rows;
    }

    static std::map<std::string, std::string> column_of(const std::map<std::string, Row>& rows,
                                                        const std::string& name) {
        std::map<std::string, std::string> values;
        for (const auto& [id, row] : rows) {
            values[id] = row.text(name);
        }
        return values;
    }

    /// Sites at one place, whose inputs follow their id.
    std::string typed_sites(const std::vector<std::string>& rows) {
        std::string text = "lon,lat,id,tc,ms,mt,soil,region,z,height\n";
        for (const std::string& row : rows) {
            text += "175.3,-39.9," + row + "\n";
        }
        write("sites.csv", text);
        return "[sites]\npath = 'sites.csv'\nid = 'id'\n[sites.columns]\ntc = 'tc'\nms = 'ms'\nmt = 'mt'\nsoil_class = "
               "'soil'\n"
               "wind_region = 'region'\nhazard_factor = 'z'\nheight = 'height'\n";
    }

    /// Stored results need not come from a run.
    void write_results(const std::string& columns, const std::string& before, const std::string& after) {
        write("old.csv", "site_id,status," + columns + "\n" + before);
        write("new.csv", "site_id,status," + columns + "\n" + after);
    }

    using Texts = std::map<std::string, std::string>;
};

TEST_F(Diff, EachChangeHasItsCause) {
    std::vector<std::string> before;
    for (const char* id :
         {"same", "slight", "cover", "shelter", "hill", "ground", "region", "z", "tall", "both", "bad", "gone"}) {
        before.push_back(std::string(id) + ",2,1,1,C,NZ2,0.3,10");
    }
    run_to("old.gpkg", typed_sites(before));
    run_to("new.gpkg",
           typed_sites({"new,2,1,1,C,NZ2,0.3,10", "same,2,1,1,C,NZ2,0.3,10", "slight,2,1,1.002,C,NZ2,0.3,10",
                        "cover,3,1,1,C,NZ2,0.3,10", "shelter,2,0.8,1,C,NZ2,0.3,10", "hill,2,1,1.2,C,NZ2,0.3,10",
                        "ground,2,1,1,D,NZ2,0.3,10", "region,2,1,1,C,NZ3,0.3,10", "z,2,1,1,C,NZ2,0.4,10",
                        "tall,2,1,1,C,NZ2,0.3,20", "both,2.1,1,1.3,C,NZ2,0.3,10", "bad,2,1,1,Q,NZ2,0.3,10"}));
    const auto rows = changes();
    EXPECT_EQ(column_of(rows, "cause"), (Texts{{"cover", "terrain"},
                                               {"shelter", "shielding"},
                                               {"hill", "topography"},
                                               {"ground", "soil"},
                                               {"region", "region"},
                                               {"z", "region"},
                                               {"tall", "settings"},
                                               {"both", "topography"},
                                               {"bad", "site"},
                                               {"new", ""},
                                               {"gone", ""}}));
    EXPECT_EQ(rows.at("both").text("other_causes"), "terrain");
    EXPECT_EQ(rows.at("new").text("change") + rows.at("gone").text("change") + rows.at("z").text("change"),
              "addedremovedchanged");
    // V_500 is 45 m/s in NZ2, and M_z is 1 at 10 m in category 2.
    const Row& hill = rows.at("hill");
    EXPECT_NEAR(hill["old_vsit_max"], 45, 1e-9);
    EXPECT_NEAR(hill["new_vsit_max"], 54, 1e-9);
    EXPECT_NEAR(hill["vsit_change"], 9, 1e-9);
    EXPECT_EQ(hill.text("old_wind_zone") + ", " + hill.text("new_wind_zone"), "Very high, Extra high");
    EXPECT_THAT(hill.text("details"), AllOf(HasSubstr("vsit_max: 45 -> 54"), HasSubstr("mt_n: 1 -> 1.2")));
    EXPECT_THAT(last_log, AllOf(HasSubstr("1 added, 1 removed, 9 changed, 2 the same"), HasSubstr("topography (2)"),
                                HasSubstr("C -> D (1)"), Not(HasSubstr("row numbers"))));

    // 0.002 of 45 m/s is 0.09 m/s.
    EXPECT_TRUE(changes({"old.gpkg", "new.gpkg", "--tolerance", "0.08"}).contains("slight"));
    EXPECT_NEAR(changes({"old.gpkg", "new.gpkg", "--tolerance", "mt_n=0.001"}).at("slight")["new_mt_n"], 1.002, 1e-9);
}

TEST_F(Diff, CausesBesideWindAndEarthquakeHaveTheirOwnColours) {
    write_results("coast_distance,exposure_zone,nearest_fault,nearest_fault_distance,liquefaction_category",
                  "a,ok,900,C,North,5,Low\nb,ok,900,C,North,5,Low\nc,ok,900,C,North,5,Low\n",
                  "a,ok,100,D,North,5,Low\nb,ok,900,C,South,1,Low\nc,ok,900,C,North,5,High\n");
    const Texts causes = column_of(changes({"old.csv", "new.csv"}), "cause");
    EXPECT_EQ(causes, (Texts{{"a", "coast"}, {"b", "faults"}, {"c", "hazard_map"}}));
    const std::string layer = read_file(path("changes.gpkg"));
    for (const auto& [id, cause] : causes) {
        EXPECT_TRUE(layer.find("<category value=\"" + cause + "\"") != std::string::npos) << cause;
    }
}

TEST_F(Diff, EditionsAndSettingsAreNamed) {
    const std::string job = at(174.8, -41.2) + "[defaults]\ntc = 2\nmt = 1\n";
    run_to("old.gpkg", job + "[standards]\nwind = 'AS/NZS 1170.2:2011'\n");
    run_to("new.gpkg", job);
    EXPECT_EQ(changes().at("1").text("cause"), "settings");
    EXPECT_THAT(last_log, AllOf(HasSubstr("standards.wind: AS/NZS 1170.2:2011 -> AS/NZS 1170.2:2021"),
                                HasSubstr("only row numbers")));
    run_to("old.gpkg", job, {"--set", "ductility=3"});
    const Row row = changes().at("1");
    EXPECT_EQ(row.text("cause") + " " + row.text("columns"), "settings c_design");
}

TEST_F(Diff, ParcelsAreLinkedToTheirParentsAcrossFormatsAndCrss) {
    struct Parcel {
        std::string id;
        double west;
        double east;
    };
    const auto parcels = [&](const std::string& name, int epsg, const std::vector<Parcel>& list) {
        const Reprojection place("EPSG:2193", "EPSG:" + std::to_string(epsg));
        FeatureFile file(path(name), epsg, {"$id"});
        for (const auto& [id, west, east] : list) {
            file.add(polygon_wkt({place(home + Point{west, 0}), place(home + Point{east, 0}),
                                  place(home + Point{east, 30}), place(home + Point{west, 30})}),
                     {id});
        }
        return "[sites]\npath = '" + name + "'\n" + typed_inputs + "tc = 2\nmt = 1\n";
    };
    run_to("old.shp", parcels("a.gpkg", 4326,
                              {{"big", 0, 40},
                               {"m1", 40, 70},
                               {"m2", 70, 80},
                               {"named", 80, 100},
                               {"keeps", 100, 140},
                               {"flats", 140, 160},
                               {"lost", 200, 220}}));
    run_to("new.gpkg", parcels("b.gpkg", 2193,
                               {{"s1", 0, 20},
                                {"s2", 20, 40.2},
                                {"joined", 40.2, 80},
                                {"renamed", 80, 100},
                                {"keeps", 100, 120},
                                {"rear", 120, 140},
                                {"flats", 140, 160},
                                {"unit", 145, 150}}));
    const auto rows = changes({"old.shp", "new.gpkg"});
    Texts links;
    for (const auto& [id, row] : rows) {
        links[id] = row.text("change") + " " + row.text("link") + " " + row.text("parents") + row.text("children");
    }
    EXPECT_EQ(links, (Texts{{"s1", "added subdivided big"},
                            {"s2", "added subdivided big"},
                            {"big", "removed subdivided s1;s2"},
                            {"joined", "added merged m1;m2"},
                            {"m1", "removed merged joined"},
                            {"m2", "removed merged joined"},
                            {"renamed", "added renumbered named"},
                            {"named", "removed renumbered renamed"},
                            {"rear", "added subdivided keeps"},
                            {"unit", "added  "},
                            {"lost", "removed  "}}));
    EXPECT_EQ(rows.at("s1").text("old_wind_zone"), rows.at("big").text("old_wind_zone"));
    EXPECT_TRUE(contains(rows.at("lost").rings, home + Point{210, 15})) << "in the CRS of the new result";
    for (const std::string format : {"csv", "shp", "xlsx", "gdb", "fgb", "geojson"}) {
        ASSERT_EQ(program({"diff", "old.shp", "new.gpkg", "--output", "list." + format}).code, 0) << format;
        EXPECT_EQ(read_table(path("list." + format)).rows.size(), rows.size()) << format;
        ASSERT_EQ(program({"diff", "new.gpkg", "new.gpkg", "--output", "none." + format}).code, 0) << format;
    }
}

TEST_F(Diff, AZoneCountsHoweverSmallTheStepAndAToleranceIsInclusive) {
    write_results("vsit_max,wind_zone,c_design",
                  "a,ok,43.99,High,1\nb,ok,45,Very high,1\nc,ok,45,Very high,1\nd,ok,45,Very high,1\n",
                  "a,ok,44.01,Very high,1\nb,ok,45.1,Very high,1.005\nc,ok,45,Very high,1.006\nd,ok,,Very high,1\n");
    EXPECT_EQ(column_of(changes({"old.csv", "new.csv"}), "columns"),
              (Texts{{"a", "wind_zone"}, {"c", "c_design"}, {"d", "vsit_max"}}));
    EXPECT_FALSE(changes({"old.csv", "new.csv", "--tolerance", "1%"}).contains("c"));
}

TEST_F(Diff, GradesCountAndKeptColumnsDoNot) {
    write_results("iep_status,iep_missing,iep_message,iep_nbs,iep_grade,address",
                  "a,ok,ok,,,35,C,x\nb,ok,ok,,,70,B,x\n", "a,ok,ok,,,30,D,x\nb,ok,ok,,words,70.0,B,y\n");
    const auto rows = changes({"old.csv", "new.csv"});
    EXPECT_EQ(column_of(rows, "new_iep_grade"), (Texts{{"a", "D"}}));
    EXPECT_EQ(rows.at("a")["old_iep_nbs"], 35);
    const auto summary = nlohmann::json::parse(program({"diff", "old.csv", "new.csv", "--json", "-o", "c.csv"}).log);
    EXPECT_EQ(summary["changed"], 1);
    EXPECT_EQ(summary["moves"]["iep_grade"]["C -> D"], 1);
}

TEST_F(Diff, AResultSavedAgainByASpreadsheetIsTheSame) {
    write("old.csv", "site_id,status,vsit_max,eq_zone,iep_status,iep_missing,iep_nbs\n'=a,ok,45.1234,3,ok,,35.5000\n");
    write("new.csv",
          "\ufeffSite ID;STATUS;vsit_max;eq_zone;iep_status;iep_missing;iep_nbs\r\n=a;OK;45,1234;3,0;ok;;35,5\r\n");
    EXPECT_TRUE(changes({"old.csv", "new.csv"}).empty());
    EXPECT_THAT(last_log, AllOf(HasSubstr("1 the same"), Not(HasSubstr("not compared"))));
}

TEST_F(Diff, RepeatedIdsArePairedByPosition) {
    write_results("longitude,latitude,vsit_max", "a,ok,175,-40,30\na,ok,176,-40,40\na,ok,177,-40,50\n",
                  "a,ok,177,-40,50\na,ok,175,-40,30\n");
    const auto rows = changes({"old.csv", "new.csv"});
    EXPECT_EQ(rows.at("a").text("change"), "removed");
    EXPECT_EQ(rows.at("a")["old_vsit_max"], 40);
    EXPECT_THAT(last_log, HasSubstr("paired by position"));
}

TEST_F(Diff, WhatCannotBeComparedIsRefusedWithItsReason) {
    write_results("vsit_max", "a,ok,40\n", "a,ok,41\n");
    write("list.csv", "site_id,lon\na,1\n");
    write("words.csv", "site_id,status,vsit_max\na,ok,fast\n");
    for (const auto& [name, record] : {std::pair<std::string, std::string>{"later", R"({"format_version": 99})"},
                                       {"short", R"({"format_version": 1, "sites": 2})"},
                                       {"broken", "{"}}) {
        write(name + ".csv", read_file(path("old.csv")));
        write(name + ".csv.run.json", record);
    }
    using Case = std::tuple<std::vector<std::string>, int, std::string>;
    for (auto [arguments, code, words] :
         std::vector<Case>{{{"absent.gpkg"}, 2, "absent.gpkg does not exist"},
                           {{"list.csv"}, 2, "not a result"},
                           {{"words.csv"}, 1, "row 1, vsit_max"},
                           {{"later.csv"}, 2, "format 99"},
                           {{"short.csv"}, 0, "cut off"},
                           {{"broken.csv"}, 1, "record of broken.csv is damaged"},
                           {{"new.csv", "-o", "old.csv", "--overwrite"}, 2, "would be lost"},
                           {{"new.csv", "-o", "list.csv"}, 2, "--overwrite"},
                           {{"new.csv", "--tolerance", "vsit_mx=1"}, 2, "Did you mean 'vsit_max'"},
                           {{"new.csv", "--tolerance", "wide"}, 2, "--tolerance"}}) {
        arguments.insert(arguments.begin(), {"diff", "old.csv"});
        const Outcome outcome = program(arguments);
        EXPECT_EQ(outcome.code, code) << outcome.log;
        EXPECT_THAT(outcome.log, HasSubstr(words));
    }
}

} // namespace
} // namespace sitehazard::testing
