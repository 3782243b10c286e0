#include "report/ridge_town.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <filesystem>

namespace sitehazard::testing {
namespace {

class SiteCommand : public RidgeTown {
protected:
    using Json = nlohmann::ordered_json;

    Json json_of(std::vector<std::string> arguments, int code = 0) const {
        arguments.insert(arguments.begin(), {"site", "job.toml", "--json"});
        return Json::parse(printed(arguments, code));
    }

    static void expect_same_row(const Json& result, const Table& table, const Row& row) {
        std::vector<std::string> names;
        for (const auto& item : result.items()) {
            names.push_back(item.key());
            const Json& value = item.value();
            const Value own = value.is_null()     ? Value()
                              : value.is_string() ? Value(value.get<std::string>())
                                                  : Value(value.get<double>());
            EXPECT_EQ(own, row.values.at(item.key())) << item.key() << " of " << row.text("site_id");
        }
        EXPECT_EQ(names, table.columns);
    }

    [[nodiscard]] std::set<std::string> names_in(const std::string& folder) const {
        std::set<std::string> names;
        for (const auto& entry : std::filesystem::directory_iterator(path(folder))) {
            names.insert(entry.path().filename());
        }
        return names;
    }
};

TEST_F(SiteCommand, GivesExactlyTheColumnsOfARun) {
    write_job();
    printed({"run", "job.toml", "--output", "out.gpkg", "--set", "importance_level=3"}, 3);
    const Table table = read_table(path("out.gpkg"));
    ASSERT_EQ(table.rows.size(), 5U);
    for (const Row& row : table.rows) {
        const int code = row.text("site_id") == "bad" ? 3 : 0;
        expect_same_row(json_of({"--id", row.text("site_id"), "--set", "importance_level=3"}, code)["result"], table,
                        row);
    }
}

TEST_F(SiteCommand, TheWorkingIsThatOfTheDrawnGround) {
    write_job();
    Json json = json_of({"--id", "top"});
    Json& from = json["working"]["directions"];

    Json& hill = from["w"]["topography"]["hill"];
    EXPECT_EQ(hill["kind"], "hill");
    EXPECT_NEAR(hill["h"], 60, 0.5);
    EXPECT_NEAR(hill["l_u"], 120, 2);
    EXPECT_NEAR(hill["l_1"], 0.36 * 120, 1);
    EXPECT_NEAR(hill["crest"]["elevation"], 70, 0.1);
    EXPECT_NEAR(hill["toe"]["elevation"], 10, 0.5);
    EXPECT_NEAR(from["w"]["topography"]["mh"], 1 + 60 / (3.5 * (5 + 0.36 * 120)), 0.01);

    Json& north = from["n"]["shielding"];
    EXPECT_EQ(north["n_s"], 2);
    EXPECT_EQ(north["h_s"], 7);
    EXPECT_NEAR(north["s"], 5 * (10.0 / 2 + 5) / std::sqrt(7 * 10.0), 0.1);
    std::multiset<std::string> roles;
    for (Json& direction : from) {
        for (Json& building : direction["shielding"]["buildings"]) {
            roles.insert(building["role"].get<std::string>());
        }
    }
    EXPECT_THAT(roles, ElementsAre("counts", "counts", "no_height", "own", "too_low", "too_steep"));

    // Table 4.1 gives M_z at 5 m as 0.91 on grass and 1.01 on water.
    Json& rings = from["w"]["terrain"];
    ASSERT_EQ(rings.size(), 5U);
    EXPECT_EQ(rings[0]["from"], 100);
    EXPECT_EQ(rings[0]["tc"], 2);
    EXPECT_NEAR(rings[0]["mz"], 0.91, 1e-9);
    EXPECT_EQ(rings[4]["tc"], 1);
    EXPECT_NEAR(rings[4]["mz"], 1.01, 1e-9);

    // NZS 1170.5 Table 3.1 gives C_h(1 s) as 1.19 on class C.
    Json& spectrum = json["working"]["spectrum"];
    const auto one_second = std::find_if(spectrum.begin(), spectrum.end(), [](Json& p) { return p["period"] == 1; });
    ASSERT_NE(one_second, spectrum.end());
    EXPECT_NEAR((*one_second)["c_elastic"], 1.19 * 0.3, 0.002);
    EXPECT_EQ(json["working"]["inputs"]["height"]["source"], "defaults");
    EXPECT_EQ(json["working"]["layers"]["sites"]["credit"], "Synthetic <parcels>");
}

TEST_F(SiteCommand, TheTableShowsSourcesOverridesAndFlags) {
    write_job();
    const std::string text = printed({"site", "job.toml", "--id", "flat", "--set", "tc_n=3"});
    EXPECT_THAT(text,
                AllOf(HasSubstr("3 Plain Place: ok"), HasSubstr("address: 3 Plain Place"), HasSubstr("screening")));
    EXPECT_THAT(text, ::testing::ContainsRegex("Terrain category +3.00 +2.00 .* given: --set, layer\n +was +2.00 +- "));
    EXPECT_THAT(text, ::testing::ContainsRegex("Regional speed V_R +45.0 m/s +built in +3.2"));
    EXPECT_THAT(text, ::testing::ContainsRegex("Spectral shape factor C_h +2.36"));
    // 45 x 0.91 on level grass is 40.95, in the zone that runs to 44.
    EXPECT_THAT(text, ::testing::ContainsRegex("Wind zone High .NZS 3604., 3.[01] m/s below its limit of 44 m/s"));
    EXPECT_THAT(printed({"site", "job.toml", "--id", "bad"}, 3), HasSubstr("parcels.gpkg, feature 4: soil_class"));
}

TEST_F(SiteCommand, APointNeedsNoSitesAndMayLieAnywhere) {
    write("job.toml", "[defaults]\ntc = 2\nmt = 1\nheight = 10\n");
    EXPECT_EQ(json_of({"--at", "174.78,-41.29"})["result"]["v_des"], 53); // NZ3, with every multiplier 1
    EXPECT_EQ(json_of({"--at", "-176.56,-43.95"})["result"], json_of({"--at", "183.44,-43.95"})["result"]);
    EXPECT_THAT(printed({"site", "job.toml", "--at", "151.2,-33.87"}),
                HasSubstr("Wind class N3 (AS 4055), 5.0 m/s below"));
    for (const char* place : {"151.2,-33.87", "-176.56,-43.95", "2.35,48.85"}) {
        printed({"site", "job.toml", "--at", place, "--html", "page.html", "--overwrite"});
        EXPECT_THAT(read_file(path("page.html")), Not(::testing::ContainsRegex("[ >ML\"-](nan|inf)[ <LZ\"]"))) << place;
    }
}

TEST_F(SiteCommand, RefusesAWrongRequestWithItsRemedy) {
    write_job();
    const std::vector<std::pair<std::vector<std::string>, std::string>> requests{
        {{}, "one of --id ID, --find ADDRESS, --at LON,LAT and --where"},
        {{"--id", "top", "--at", "175,-40"}, "one of --id"},
        {{"--id", "TOP"}, "Did you mean"},
        {{"--id", "nowhere"}, "none of the 5 sites has the id"},
        {{"--at", "-41.29,174.78"}, "try --at 174.78,-41.29"},
        {{"--at", "180000,558000"}, "in degrees"},
        {{"--id", "top", "--json", "--html", "a.html"}, "not both"},
        {{"--where", "lot = 'top'"}, "--html DIR"},
        {{"--where", "lot = 'none'", "--html", "pages"}, "none of the job's 5 sites passes"},
        {{"--where", "lott = 'top'", "--html", "pages"}, "--where"},
        {{"--id", "top", "--html", "job.toml", "--overwrite"}, "End its name with .html"}};
    for (auto [arguments, remedy] : requests) {
        arguments.insert(arguments.begin(), {"site", "job.toml"});
        EXPECT_THAT(printed(arguments, 2), HasSubstr(remedy));
    }
    EXPECT_THAT(files(), ElementsAre("buildings.gpkg", "cover.tif", "ground.tif", "job.toml", "log", "parcels.gpkg"));
    write("kept.html", "mine");
    EXPECT_THAT(printed({"site", "job.toml", "--id", "top", "--html", "kept.html"}, 2), HasSubstr("--overwrite"));
    EXPECT_EQ(read_file(path("kept.html")), "mine");
}

TEST_F(SiteCommand, ManyPagesGetSafeAndDistinctNames) {
    write("sites.csv", "id,longitude,latitude,size\n../../up,175,-40,1\na/b,175,-40,1\nA_B,175,-40,1\nindex,175,-40,1\n"
                       "twin,175,-40,1\ntwin,175.1,-40,1\nleft,175,-40,0\n" +
                           std::string(300, 'x') + ",175,-40,1\n");
    write("job.toml", "[sites]\npath = 'sites.csv'\n");
    printed({"site", "job.toml", "--where", "size > 0", "--html", "pages"});
    const std::set<std::string> names = names_in("pages");
    EXPECT_THAT(names,
                ElementsAre("index.html", "site-A_B.2.html", "site-______up.html", "site-a_b.html", "site-index.html",
                            "site-twin.2.html", "site-twin.html", "site-" + std::string(80, 'x') + ".html"));
    const std::string index = read_file(path("pages/index.html"));
    for (const std::string& name : names) {
        EXPECT_EQ(index.find("href=\"" + name + "\"") != std::string::npos, name != "index.html") << name;
    }
    EXPECT_THAT(read_file(path("pages/site-twin.2.html")), HasSubstr("175.100000° E"));
    EXPECT_THAT(printed({"site", "job.toml", "--id", "twin"}, 2),
                AllOf(HasSubstr("2 sites have"), HasSubstr("line 7")));
}

TEST_F(SiteCommand, AFilterKeepsTheRowNumbersOfARun) {
    write("sites.csv", "longitude,latitude,size\n175,-40,0\n175,-40,1\n175,-40,2\n175,-40,3\n");
    write("job.toml", "[sites]\npath = 'sites.csv'\nwhere = 'size > 0'\n");
    printed({"site", "job.toml", "--where", "size <> 1", "--html", "pages"});
    EXPECT_THAT(names_in("pages"), ElementsAre("index.html", "site-2.html", "site-3.html"));

    std::string many = "longitude,latitude,size\n";
    for (int i = 0; i <= 10'000; ++i) {
        many += "175,-40,1\n";
    }
    write("sites.csv", many);
    EXPECT_THAT(printed({"site", "job.toml", "--where", "size = 1", "--html", "more"}, 2),
                HasSubstr("more than 10000"));
}

TEST_F(SiteCommand, ShowsAnAssessmentStepByStep) {
    write_job("[[assessments]]\ncalculator = 'parts'\n[assessments.constants]\nbuilding_height = 5\n");
    Json json = json_of({"--id", "flat"});
    // At roof level C_Hi = 1 + 5/6, and on class C, C(0) = 1.33 Z.
    const double coefficient = 1.33 * 0.3 * (1 + 5.0 / 6) * 2;
    EXPECT_NEAR(json["result"]["parts_horizontal_coefficient"], coefficient, 1e-9);
    EXPECT_TRUE(json["working"]["assessments"].contains("parts"));
    printed({"site", "job.toml", "--id", "flat", "--html", "page.html"});
    EXPECT_THAT(read_file(path("page.html")),
                AllOf(HasSubstr("C<sub>p</sub> = C(0) C<sub>Hi</sub> C<sub>i</sub>"),
                      HasSubstr(fmt::format("<b>{:.3f}</b>", coefficient)), HasSubstr("not an earthquake rating")));
}

TEST_F(SiteCommand, AgreesWithARunOnTawa) {
    SKIP_WITHOUT_REAL_DATA();
    std::string job = read_file(project_path("configs/tawa.toml"));
    const std::string relative = "../../shared/data/";
    for (std::size_t at = job.find(relative); at != std::string::npos;
         at = job.find(relative, at + 1 + real_data("").size())) {
        job.replace(at, relative.size(), real_data(""));
    }
    job.replace(job.find("status = "), 0, "id % 50 = 0 AND ");
    screen(job);
    const Table table = read_table(path("out.gpkg"));
    ASSERT_GT(table.rows.size(), 50U);
    for (const Row& row : {table.rows.front(), table.rows.back()}) {
        expect_same_row(json_of({"--id", row.text("site_id")})["result"], table, row);
    }
}

} // namespace
} // namespace sitehazard::testing
