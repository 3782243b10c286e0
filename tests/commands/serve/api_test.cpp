#include "commands/serve/served.hpp"

#include <set>

namespace sitehazard::testing {
namespace {

class ServedApi : public Serving<RidgeTown> {
protected:
    void run_and_serve(const std::vector<std::string>& arguments = {}) {
        write_job();
        printed({"run", "job.toml"}, 3);
        serve(arguments);
    }

    /// Without what differs by design: the id of the run, the folders of the files, and the notices, which a server
    /// gives for the whole district.
    static nlohmann::json comparable(nlohmann::json json) {
        json.erase("run_id");
        json["working"].erase("notices");
        for (auto& layer : json["working"]["layers"]) {
            for (auto& file : layer["files"]) {
                file = std::filesystem::path(file.get<std::string>()).filename().string();
            }
        }
        return json;
    }
};

TEST_F(ServedApi, EverySiteHasExactlyTheValuesOfARun) {
    run_and_serve();
    const Table table = read_table(path("job_results.gpkg"));
    ASSERT_EQ(table.rows.size(), 5);
    for (const Row& row : table.rows) {
        const nlohmann::json result = result_of("id=" + escaped_for_query(row.text("site_id")));
        EXPECT_EQ(result.size(), table.columns.size());
        for (const auto& [name, value] : result.items()) {
            if (value.is_number()) {
                EXPECT_EQ(value.get<double>(), row[name]) << name;
            } else {
                EXPECT_EQ(value.is_null() ? "" : value.get<std::string>(), row.text(name)) << name;
            }
        }
    }
}

TEST_F(ServedApi, ItGivesWhatTheSiteCommandPrints) {
    run_and_serve();
    const nlohmann::json top = result_of("id=top");
    const std::string at = fmt::format("{},{}", top["longitude"].get<double>() + 0.002, top["latitude"].get<double>());
    const std::vector<std::pair<std::string, std::vector<std::string>>> questions{
        {"id=top", {"--id", "top"}},
        {"at=" + at, {"--at", at}},
        {"id=flat&set=height=40&set=soil_class%3DE", {"--id", "flat", "--set", "height=40", "--set", "soil_class=E"}}};
    for (auto [query, arguments] : questions) {
        arguments.insert(arguments.begin(), {"site", "job.toml", "--json"});
        EXPECT_EQ(nlohmann::json::diff(comparable(nlohmann::json::parse(printed(arguments))),
                                       comparable(answer("/api/site?" + query))),
                  nlohmann::json::array())
            << query;
    }
}

TEST_F(ServedApi, ItTakesTheSettingsThatTheResultWasRunWith) {
    write_job();
    printed({"run", "job.toml", "--set", "height=10", "--set", "soil_class=D", "-o", "tall.csv"}, 3);
    serve({"--result", "tall.csv"});
    EXPECT_EQ(result_of("id=top")["height"], 10);
    EXPECT_EQ(result_of("id=top")["soil_class"], "D");
    EXPECT_EQ(result_of("id=top&set=height=6")["height"], 6);
    EXPECT_EQ(answer("/health")["result_outdated"], false);
}

TEST_F(ServedApi, SearchGivesTheBestFirstWithItsPlace) {
    run_and_serve();
    const nlohmann::json found = answer("/api/search?q=2+beach+st");
    EXPECT_EQ(found["total"], 1);
    EXPECT_EQ(found["matches"][0]["site_id"], "shore");
    EXPECT_EQ(found["matches"][0]["label"], "2 Beach Street");
    EXPECT_EQ(found["matches"][0]["longitude"], result_of("id=shore")["longitude"]);
    EXPECT_EQ(found["matches"][0]["latitude"], result_of("id=shore")["latitude"]);
    EXPECT_EQ(answer("/api/search?q=otaki")["matches"][0]["site_id"], markup_id);
    EXPECT_EQ(answer("/api/search?q=nowhere+lane")["matches"], nlohmann::json::array());
}

TEST_F(ServedApi, SitesThatShareAnIdAreToldApartByPosition) {
    write("sites.csv", "id,longitude,latitude,height\ntwin,175.3,-39.9,4\ntwin,175.31,-39.9,9\n");
    write("job.toml",
          "[sites]\npath = 'sites.csv'\nid = 'id'\ncolumns.height = 'height'\n" + typed_inputs + "mt = 1\n");
    serve();
    EXPECT_THAT(get("/api/site?id=twin").error(), HasSubstr("2 sites have the id"));
    EXPECT_EQ(result_of("id=twin&near=175.301,-39.9")["height"], 4);
    EXPECT_EQ(result_of("id=twin&near=175.309,-39.9")["height"], 9);
    EXPECT_THAT(answer("/api/what-if?id=twin&near=175.309,-39.9&set=height=5")["determine"].get<std::string>(),
                HasSubstr(" --at=175.31,-39.9 "));
    EXPECT_THAT(get("/api/site?id=twin&near=175.3,-39.9&remove=175.3,-39.9").error(), HasSubstr("no buildings"));
}

TEST_F(ServedApi, OfParcelsThatShareAnIdTheOneThatHoldsThePositionIsMeant) {
    write("sites.csv",
          "id,height,wkt\n"
          "twin,4,\"POLYGON((175.3 -39.9,175.31 -39.9,175.31 -39.89,175.3 -39.89,175.3 -39.9))\"\n"
          "twin,9,\"POLYGON((175.31 -39.9,175.311 -39.9,175.311 -39.899,175.31 -39.899,175.31 -39.9))\"\n");
    write("job.toml", "[sites]\npath = 'sites.csv'\ncrs = 'EPSG:4326'\nid = 'id'\ncolumns.height = 'height'\n" +
                          typed_inputs + "mt = 1\n");
    serve();
    EXPECT_EQ(result_of("id=twin&near=175.3099,-39.8995")["height"], 4);
    EXPECT_EQ(result_of("id=twin&near=175.3101,-39.8995")["height"], 9);
}

TEST_F(ServedApi, ABadRequestIsToldWhatIsWrong) {
    run_and_serve();
    const nlohmann::json top = result_of("id=top");
    const std::string own = fmt::format("{},{}", top["longitude"].get<double>(), top["latitude"].get<double>());
    std::string many_inputs;
    for (int i = 0; i <= 100; ++i) {
        many_inputs += "&set=height=5";
    }
    const std::vector<std::tuple<std::string, int, std::string>> queries{
        {"", 400, "id=ID"},
        {"id=", 400, "empty"},
        {"id=nobody", 404, "none of the 5 sites"},
        {"id=top%00", 404, "none of the 5 sites"},
        {"id=%FF%FE", 404, "none of the 5 sites"},
        {"id=top&id=flat", 400, "2 times"},
        {"id=top&at=" + own, 400, "one of"},
        {"at=175", 400, "longitude and latitude"},
        {"at=nan,inf", 400, "longitude and latitude"},
        {"at=-39.9,175.3", 400, "try at=175.3,-39.9"},
        {"at=151.2,-33.9", 404, "outside the district"},
        {"id=top&sets=height=5", 400, "Did you mean"},
        {"id=top&set=height", 400, "INPUT=VALUE"},
        {"id=top&set=heigth=5", 400, "Did you mean"},
        {"id=top&set=height=900", 400, "200"},
        {"id=top&set=wind_region=W", 400, "wind_region"},
        {"id=top&set=life_hazard=low", 400, "public_impact"},
        {"id=top" + many_inputs, 400, "the limit is 100"},
        {"id=top&remove=" + own, 400, "the site's own"},
        {"id=flat&remove=" +
             fmt::format("{},{}", top["longitude"].get<double>() + 0.003, top["latitude"].get<double>()),
         400, "no building"},
        {"id=top&clear=" + own + "," + own, 400, "3 to 100 corners"},
        {"id=top&plant=1,2,3,4,5,6", 400, "km from the site"}};
    for (const char* route : {"/api/site?", "/site?", "/statement.pdf?", "/api/what-if?"}) {
        for (const auto& [query, status, words] : queries) {
            const ServedReply reply = get(route + query);
            ASSERT_EQ(reply.status, status) << route << query;
            EXPECT_THAT(reply.error(), AllOf(HasSubstr(words), Not(HasSubstr("--set")), Not(HasSubstr("--at"))));
        }
    }
    for (const std::string& query : {std::string(), std::string("q=a&limit=0"), "q=" + std::string(300, 'a')}) {
        EXPECT_EQ(get("/api/search?" + query).status, 400) << query;
    }
}

TEST_F(ServedApi, ItServesNoFileShowsNoPathAndWritesNothing) {
    write_job("[[joins]]\nname = 'notes'\npath = 'notes.csv'\nkey = 'lot'\n");
    write("notes.csv", "lot,note\ntop,a\nstray,b\n");
    printed({"run", "job.toml"}, 3);
    const auto stamps = [this] {
        std::map<std::string, std::filesystem::file_time_type> all;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(path(""))) {
            if (!entry.path().string().ends_with("log")) {
                all[entry.path()] = entry.last_write_time();
            }
        }
        return all;
    };
    const auto before = stamps();
    serve({"--result", path("job_results.gpkg")});
    for (const char* target :
         {"/job.toml", "/job_results.gpkg", "/../job.toml", "/api/../job.toml", "/%2e%2e/job.toml"}) {
        EXPECT_EQ(get(target).status, 404) << target;
    }
    const std::string folder = std::filesystem::path(path("")).parent_path().filename();
    for (const char* target :
         {"/", "/health", "/api/openapi.json", "/api/site?id=top", "/api/site?id=bad", "/site?id=top", "/site?id=bad",
          "/api/what-if?id=top&set=height=9", "/api/site?id=none"}) {
        EXPECT_EQ(get(target).body.find(folder), std::string::npos) << target;
    }
    const std::string statement = get("/statement.pdf?id=top").body;
    EXPECT_EQ(stop(), 0);
    EXPECT_EQ(stamps(), before);
    EXPECT_THAT(text_of_pdf(statement) + statement, Not(HasSubstr(folder)));
}

TEST_F(ServedApi, WithoutAResultItScreensTheDistrictForThePage) {
    write_job();
    EXPECT_THAT(printed({"serve", "job.toml", "--port", "0", "--result", "absent.gpkg"}, 2), HasSubstr("absent.gpkg"));
    serve();
    EXPECT_THAT(server_log(), HasSubstr("no result"));
    EXPECT_NE(get("/").body.find("2 Beach Street"), std::string::npos);
    EXPECT_EQ(get("/").body.find(path("")), std::string::npos);
    EXPECT_EQ(answer("/health")["run_id"], nullptr);
    EXPECT_FALSE(std::filesystem::exists(path("job_results.gpkg")));
}

TEST_F(ServedApi, ItsDescriptionListsEachRouteAndTheKeysOfItsAnswer) {
    run_and_serve();
    const nlohmann::json api = answer("/api/openapi.json");
    EXPECT_EQ(api["info"]["version"], answer("/health")["version"]);
    EXPECT_EQ(api["paths"].size(), 9);
    const auto keys_of = [](const nlohmann::json& object) {
        std::set<std::string> keys;
        for (const auto& item : object.items()) {
            keys.insert(item.key());
        }
        return keys;
    };
    for (const auto& [route, methods] : api["paths"].items()) {
        const bool takes_site = methods["get"].contains("parameters") && route != "/api/search";
        const ServedReply reply = get(route + (takes_site ? "?id=top" : "?q=ridge"));
        const nlohmann::json content = methods["get"]["responses"]["200"]["content"];
        EXPECT_THAT(reply.head, AllOf(HasSubstr(" 200 "), HasSubstr("Content-Type: " + content.begin().key())))
            << route;
        if (const std::string schema = content.front()["schema"].value("$ref", ""); !schema.empty()) {
            EXPECT_EQ(keys_of(reply.json()),
                      keys_of(api[nlohmann::json::json_pointer(schema.substr(1))]["properties"]));
        }
    }
}

} // namespace
} // namespace sitehazard::testing
