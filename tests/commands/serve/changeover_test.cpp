#include "commands/serve/district/redaction.hpp"
#include "commands/serve/district/watched_inputs.hpp"
#include "commands/serve/served.hpp"
#include "support/database.hpp"

#include <atomic>

namespace sitehazard::testing {
namespace {

namespace fs = std::filesystem;

class ChangingOver : public Serving<Workspace> {
protected:
    /// Too far from the site for the server to have read the ground there beforehand.
    static constexpr Point far{9000, 0};

    /// Ground at one height, under one kind of cover. `name` is the file that the ground is written to.
    void write_layers(double height, double code, const std::string& name = "ground.tif") const {
        const Box box{home - Point{1500, 1500}, home + far + Point{1500, 1500}};
        write_raster(path(name), {.box = box, .cell = 12, .options = {}}, [height](Point) { return height; });
        static_cast<void>(cover([code](Point) { return code; }));
    }
    void start_serving() {
        write("job.toml", points() + typed_inputs + level_ground() + grass());
        write_layers(20, 30);
        ASSERT_EQ(program({"run", "job.toml"}).code, 0);
        serve();
    }
    static std::string at_far() { return fmt::format("at={},{}", home.x + far.x, home.y + far.y); }
    [[nodiscard]] bool has_data_state(const std::string& state) const {
        return comes_true([&] { return answer("/health")["data"] == state; });
    }
};

TEST_F(ChangingOver, ThroughARefreshEveryAnswerIsWhollyOldOrWhollyNew) {
    start_serving();
    const nlohmann::json old_answer = answer("/api/site?id=1");
    std::atomic<bool> is_done = false;
    std::array<std::vector<ServedReply>, 3> replies;
    std::vector<std::jthread> clients;
    clients.reserve(replies.size());
    for (std::vector<ServedReply>& own : replies) {
        clients.emplace_back([&] {
            for (bool is_last = false; !is_last; std::this_thread::sleep_for(std::chrono::milliseconds(100))) {
                is_last = is_done;
                own.push_back(get("/api/site?id=1"));
            }
        });
    }
    write_layers(35, 80, "next.tif");
    fs::rename(path("next.tif"), path("ground.tif"));
    EXPECT_EQ(program({"run", "job.toml", "--refresh", "--force"}).code, 0);
    const std::string run = nlohmann::json::parse(read_file(path("job_results.gpkg.run.json")))["run_id"];
    EXPECT_TRUE(comes_true([&] { return answer("/health")["run_id"] == run; }));
    is_done = true;
    clients.clear();

    const nlohmann::json new_answer = answer("/api/site?id=1");
    EXPECT_EQ(old_answer["result"]["elevation"], 20);
    EXPECT_EQ(new_answer["result"]["elevation"], 35);
    EXPECT_EQ(new_answer["result"]["tc_n"], 1);
    for (const std::vector<ServedReply>& own : replies) {
        bool has_changed = false;
        for (const ServedReply& reply : own) {
            ASSERT_EQ(reply.status, 200) << reply.body;
            const nlohmann::json json = reply.json();
            has_changed = has_changed || json["result"] != old_answer["result"];
            const nlohmann::json& expected = has_changed ? new_answer : old_answer;
            EXPECT_EQ(json["result"], expected["result"]);
            EXPECT_EQ(json["working"]["layers"], expected["working"]["layers"]);
        }
        EXPECT_TRUE(has_changed);
    }
    EXPECT_NE(get("/").body.find(run), std::string::npos);
    EXPECT_EQ(answer("/health")["result_outdated"], false);
}

TEST_F(ChangingOver, ARequestThatNeedsAReplacedFileWaitsForTheNewData) {
    start_serving();
    const nlohmann::json old_layers = answer("/api/site?id=1")["working"]["layers"];
    write_layers(35, 30);
    const nlohmann::json fresh = answer("/api/site?" + at_far());
    EXPECT_EQ(fresh["result"]["elevation"], 35);
    EXPECT_NE(fresh["working"]["layers"]["elevation"]["fingerprint"], old_layers["elevation"]["fingerprint"]);
    EXPECT_EQ(result_of("id=1")["elevation"], 35);
    EXPECT_EQ(answer("/health")["result_outdated"], true);
}

TEST_F(ChangingOver, DamagedInputsLeaveTheOldDataServedUntilTheyAreMended) {
    start_serving();
    fs::resize_file(path("ground.tif"), fs::file_size(path("ground.tif")) / 3);
    ASSERT_TRUE(has_data_state("stuck"));
    EXPECT_THAT(server_log(), AllOf(HasSubstr("Still serving the earlier data"), HasSubstr("ground.tif")));
    EXPECT_EQ(result_of("id=1")["elevation"], 20);
    const ServedReply unread = get("/api/site?" + at_far());
    EXPECT_EQ(unread.status, 503);
    EXPECT_THAT(unread.error(), Not(HasSubstr("ground.tif")));

    write_layers(35, 30);
    write("job.toml", read_file(path("job.toml")) + "[overrides]\nheight = 11\n");
    ASSERT_TRUE(has_data_state("steady"));
    EXPECT_EQ(result_of(at_far())["elevation"], 35);
    EXPECT_EQ(result_of("id=1")["height"], 11);
}

TEST_F(ChangingOver, ItKeepsNoAveragedBlocksBesideTheResult) {
    write_raster(path("lidar.tif"), {.box = Box{home, home}.grown({300, 300}), .cell = 2}, [](Point) { return 20.0; });
    write("job.toml", points() + typed_inputs + "[layers.elevation]\npath = 'lidar.tif'\n");
    serve();
    EXPECT_EQ(result_of("id=1")["elevation"], 20);
    EXPECT_THAT(files(), ElementsAre("job.toml", "lidar.tif", "server.log", "sites.gpkg"));
}

TEST_F(ChangingOver, LookingAtANewCheckOfTheTablesDoesNotPutItToUse) {
    ASSERT_EQ(program({"tables", "--export", "own"}).code, 0);
    ASSERT_EQ(program({"tables", "own", "--sign", "all", "--by", "A. Engineer"}).code, 0);
    write("job.toml", points());
    const WatchedInputs inputs(read_job(path("job.toml")), {}, path("out.gpkg"), "");
    EXPECT_EQ(inputs.state(), inputs.first_state());

    write("job.toml", read_file(path("job.toml")) + "[standards]\ntables = 'own'\n");
    EXPECT_NE(inputs.state(), inputs.first_state());
    EXPECT_TRUE(tables_in_use().are_built_in());
}

class ServedDatabase : public Serving<DatabaseWorkspace> {};

TEST_F(ServedDatabase, ItFollowsItsTablesAndShowsNoConnection) {
    sql("CREATE TABLE lots (id text PRIMARY KEY, soil text, geom geometry(Point, 2193));"
        "INSERT INTO lots VALUES ('a', 'B', ST_SetSRID(ST_MakePoint(1800000, 5580000), 2193))");
    const std::string address = connection() + " password=" + password;
    write("job.toml", fmt::format("[sites]\npath = '{0}'\nlayer = 'lots'\nid = 'id'\ncolumns.soil_class = 'soil'\n"
                                  "[output]\npath = '{0}'\ntable = 'zones'\n{1}{2}",
                                  address, typed_inputs, level_ground()));
    ASSERT_EQ(program({"run", "job.toml"}).code, 0);
    serve();
    for (const char* target : {"/", "/health", "/api/site?id=a", "/site?id=a", "/api/what-if?id=a&set=height=3"}) {
        const std::string body = get(target).body;
        for (const std::string& hidden : {std::string(password), database(), std::string("dbname")}) {
            EXPECT_EQ(body.find(hidden), std::string::npos) << target << " shows " << hidden;
        }
    }
    sql("UPDATE lots SET soil = 'E'");
    EXPECT_EQ(program({"run", "job.toml", "--refresh"}).code, 0);
    EXPECT_TRUE(comes_true([&] { return result_of("id=a")["soil_class"] == "E"; }));
    EXPECT_THAT(server_log(), Not(HasSubstr(password)));
}

TEST(Redacting, FoldersConnectionsAndAddressesGoAndTheRestStays) {
    Job job;
    job.path = "/srv/our jobs/district.toml";
    job.sites.source.files = {{"PG:host=db user=gis password=secret", "https://maps.example.org/wfs?key=secret"}};
    const Redaction redact(job, "/srv/out/zones.gpkg");
    EXPECT_EQ(redact("/srv/our jobs/district.toml:3: see /mnt/dem/a.tif, and/or 37 m/s"),
              "district.toml:3: see a.tif, and/or 37 m/s");
    EXPECT_EQ(redact("PG:host=db user=gis password=secret and https://maps.example.org/wfs?key=secret"),
              "a database table and a web service");
}

} // namespace
} // namespace sitehazard::testing
