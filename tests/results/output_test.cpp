#include "results/publishing/output.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard::testing {
namespace {

class Outputs : public Workspace {
protected:
    nlohmann::json record() { return nlohmann::json::parse(read_file(path("out.gpkg.run.json"))); }
};

TEST_F(Outputs, RowsKeepTheirOrderGeometryAndCrs) {
    const std::vector<std::string> shapes{box_wkt(home + Point{9000, 0}, 20, 20), box_wkt(home, 20, 20),
                                          box_wkt(home, 20, 20)};
    FeatureFile(path("sites.shp"), 2193, {"$id", "$status", "area"})
        .add(shapes[0], {"007", "old", 1.5})
        .add(shapes[1], {"b"})
        .add(shapes[2], {"b"});
    screen("[sites]\npath = 'sites.shp'\nkeep = ['status', 'area']\n");
    const Table result = read_table(path("out.gpkg"));
    const Table input = read_table(path("sites.shp"));
    EXPECT_EQ(result.crs, "2193");
    ASSERT_EQ(result.rows.size(), 3U);
    for (std::size_t i = 0; i < 3; ++i) {
        EXPECT_EQ(result.rows[i].fid, static_cast<long>(i) + 1);
        EXPECT_EQ(result.rows[i].wkt, input.rows[i].wkt);
        EXPECT_EQ(result.rows[i].text("site_id"), input.rows[i].text("id"));
    }
    EXPECT_EQ(result.rows[0].text("input_status"), "old");
    EXPECT_EQ(result.rows[0]["area"], 1.5);
    EXPECT_EQ(result.metadata.at("SITEHAZARD_FORMAT_VERSION"), "1");
    EXPECT_EQ(result.metadata.at("SITEHAZARD_RUN_ID"), record()["run_id"]);
}

TEST_F(Outputs, CsvKeepsFourDecimalsAndTextStaysText) {
    write("sites.csv", "id,lon,lat,note\n=1+1,175.6,-40.35,\"@a, \"\"b\"\"\"\n-7,175.6,-40.35,-2+3\n");
    write("job.toml", "[sites]\npath = 'sites.csv'\nkeep = ['note']\n[output]\npath = 'new/out.csv'\n");
    const Outcome outcome = program({"run", "job.toml"});
    ASSERT_EQ(outcome.code, 0);
    EXPECT_THAT(read_file(path("new/out.csv")),
                AllOf(HasSubstr("\n'=1+1,partial,"), HasSubstr(",175.6000000,-40.3500000,,,8.0000,"),
                      HasSubstr(",\"'@a, \"\"b\"\"\"\n-7,"), HasSubstr(",'-2+3\n")));
    EXPECT_THAT(outcome.log, AllOf(HasSubstr("2 of 2 sites"), HasSubstr("ok 0, partial 2, failed 0"),
                                   HasSubstr("no_elevation 2"), Not(HasSubstr("\r")), Not(HasSubstr("\x1b"))));
}

TEST_F(Outputs, TheRecordHoldsCountsSettingsFingerprintsAndCredits) {
    const std::string sites = points({{0, 0}, {1400, 0}});
    const std::string job = sites + typed_inputs + grass() + level_ground() + "credit = 'A survey'\n";
    screen(job, {"--set", "height=5"});
    const nlohmann::json first = record();
    EXPECT_EQ(first["format_version"], 1);
    for (const auto& [key, count] :
         {std::pair{"sites", 2}, {"ok", 1}, {"partial", 1}, {"failed", 0}, {"computed", 2}, {"reused", 0}}) {
        EXPECT_EQ(first[key], count) << key;
    }
    EXPECT_EQ(first["settings"]["set"]["height"], 5);
    EXPECT_EQ(first["settings"]["standards"]["wind"], "AS/NZS 1170.2:2021");
    EXPECT_EQ(first["inputs"]["elevation"]["credit"], "A survey");
    EXPECT_THAT(first["notices"].dump(), HasSubstr(R"("code":"no_buildings_layer")"));

    (void)ground([](Point) { return 21.0; }); // the same size
    screen(job);
    EXPECT_NE(record()["run_id"], first["run_id"]);
    EXPECT_NE(record()["inputs"]["elevation"]["fingerprint"], first["inputs"]["elevation"]["fingerprint"]);
    EXPECT_EQ(record()["inputs"]["land_cover"]["fingerprint"], first["inputs"]["land_cover"]["fingerprint"]);
}

TEST_F(Outputs, NeitherAnExistingResultNorAnInputIsReplacedUnasked) {
    write("job.toml", points());
    write("out.csv", "precious");
    const Outcome outcome = program({"run", "job.toml", "--output", "out.csv"});
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(outcome.log, HasSubstr("--overwrite"));
    EXPECT_EQ(read_file(path("out.csv")), "precious");
    EXPECT_THAT(program({"run", "job.toml", "--output", "./sites.gpkg", "--overwrite"}).log,
                HasSubstr("one of the job's inputs"));
}

TEST_F(Outputs, AKeptCopyHasEveryPartAndTheRecord) {
    for (const char* name : {"a.shp", "a.dbf", "a.fields.csv", "a.shp.run.json"}) {
        write(name, name);
    }
    EXPECT_EQ(Output(path("a.shp"), true, {}).keep_copy("2026"), path("a.2026.shp"));
    for (const std::string ending : {".shp", ".dbf", ".fields.csv", ".shp.run.json"}) {
        EXPECT_EQ(read_file(path("a.2026" + ending)), "a" + ending);
    }
}

} // namespace
} // namespace sitehazard::testing
