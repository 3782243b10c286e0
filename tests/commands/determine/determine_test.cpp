#include "commands/determine/determined.hpp"
#include "support/database.hpp"

namespace sitehazard::testing {
namespace {

class Determine : public Determined {
protected:
    void SetUp() override { write("job.toml", job = deliver(street(6)) + inputs + layer); }
};

TEST_F(Determine, ItMakesTheFileAndNeverChangesAnEarlierRow) {
    set_day("2026-03-01");
    EXPECT_THAT(determine({"--id", "p1", "--set", "mt=1.2345678", "--reference", "RC-1"}),
                AllOf(HasSubstr("RC-1 by A. Engineer, 2026-03-01: mt = 1.2346 (was 1)."), HasSubstr("wind_zone High")));
    const Row first = read_table(path("found.gpkg")).rows.at(0);
    EXPECT_EQ(first["mt"], 1.2345678);
    const std::string awkward = "O'Brien's \"Kāpiti\"; DROP TABLE determinations";
    EXPECT_THAT(determine({"--id", "p1", "--set", "ms=0.9", "--reference", awkward, "--expires", "1 March 2031"}),
                HasSubstr("RC-1 by A. Engineer, 2026-03-01, is superseded"));
    determine({"--at", place({62, 3}), "--set", "wind_zone=very high", "--reference", "RC-3", "--note", "A funnel"});
    std::vector<Row> rows = read_table(path("found.gpkg")).rows;
    ASSERT_EQ(rows.size(), 3);
    EXPECT_EQ(rows[0].wkt, first.wkt);
    for (const auto& [name, value] : first.values) {
        EXPECT_TRUE(rows[0].values[name] == value) << name;
    }
    publish(job);
    EXPECT_EQ(sites()["p1"].text("determination"), awkward);
    EXPECT_EQ(sites()["p2"].text("wind_zone"), "Very high");
}

TEST_F(Determine, SeveralAtOnceAreAllRecorded) {
    const Words values{"mt=1.1", "mt=1.2", "ms=0.9", "ms=0.8", "soil_class=D", "wind_zone=Low"};
    std::vector<int> processes;
    for (std::size_t i = 0; i < values.size(); ++i) {
        processes.push_back(start({"determine", "job.toml", "--id", fmt::format("p{}", i), "--set", values[i],
                                   "--author", "A. Engineer", "--reference", fmt::format("RC-{}", i)}));
    }
    for (const int process : processes) {
        const Outcome outcome = finish(process);
        EXPECT_EQ(outcome.code, 0) << outcome.log;
    }
    const std::vector<Row> rows = screen(job);
    for (std::size_t i = 0; i < values.size(); ++i) {
        EXPECT_EQ(rows[i].text("determination"), fmt::format("RC-{}", i));
    }
}

TEST_F(Determine, WhatIsWrongWritesNothing) {
    EXPECT_THAT(determine({"--id", "p9", "--set", "mt=1.1", "--reference", "R"}, 2), HasSubstr("'p9'"));
    EXPECT_THAT(determine({"--id", "p1", "--set", "wind_zone=gale", "--reference", "R"}, 2), HasSubstr("Very high"));
    EXPECT_THAT(determine({"--id", "p1", "--set", "mt=1.1", "--reference", " "}, 2), HasSubstr("no reference"));
    EXPECT_THAT(determine({"--id", "p1", "--set", "table_roughness=TC3", "--reference", "R"}, 2),
                HasSubstr("NZS 3604"));
    EXPECT_THAT(determine({"--id", "p1", "--set", "mt=1.1", "--reference", "R", "--expires", "2001-01-01"}, 2),
                HasSubstr("before its date"));
    EXPECT_FALSE(exists("found.gpkg"));

    const Words sound{"--id", "p1", "--set", "mt=1.1", "--reference", "R"};
    const std::string parcels = text_of("parcels.gpkg");
    edit("job.toml", "found.gpkg", "parcels.gpkg");
    EXPECT_THAT(determine(sound, 2), HasSubstr("left alone"));
    EXPECT_TRUE(text_of("parcels.gpkg") == parcels);
    write("job.toml", job.substr(0, job.find(layer)));
    EXPECT_THAT(determine(sound, 2), HasSubstr("[layers.determinations]"));
}

TEST_F(Determine, AFullDiskLeavesTheFileAsItWas) {
    determine({"--id", "p1", "--set", "mt=1.1", "--reference", "RC-1"});
    const Words second{"determine", "job.toml", "--id", "p2",          "--set",
                       "ms=0.9",    "--author", "B",    "--reference", "RC-2"};
    EXPECT_NE(finish(start(second, 8192)).code, 0);
    expect(0, second);
    EXPECT_EQ(read_table(path("found.gpkg")).rows.size(), 2);
}

TEST_F(Determine, ACouncilsOwnLayerKeepsItsCrsAndItsNames) {
    { const FeatureFile empty = anew("found.gpkg", {"$Reference", "$Author", "$Date", "Wind_Zone"}); }
    EXPECT_THAT(determine({"--id", "p1", "--set", "wind_zone=Low", "--reference", "R"}, 2), HasSubstr("cannot hold"));
    determine({"--id", "p1", "--set", "mt=1.1", "--reference", "RC-1"});
    const Table table = read_table(path("found.gpkg"));
    EXPECT_EQ(table.crs, "2193");
    ASSERT_EQ(table.rows.size(), 1);
    EXPECT_EQ(table.rows[0].text("Reference"), "RC-1");
    EXPECT_NEAR(bounds(table.rows[0].rings).min.x, home.x + 15, 1e-3);
}

class DetermineInDatabase : public DatabaseWorkspace {
protected:
    std::string job_for(const std::string& table) {
        FeatureFile(path("parcels.gpkg"), 2193, {"$id"}).add(box_wkt(home, 30, 30), {"p0"});
        std::string job = fmt::format("[sites]\npath = 'parcels.gpkg'\nid = 'id'\n{}tc = 2\nmt = 1\n"
                                      "[layers.determinations]\npath = \"{}\"\nlayer = '{}'\n",
                                      typed_inputs, connection(), table);
        write("job.toml", job);
        return job;
    }
    static std::vector<std::string> words(const std::string& value, const std::string& reference) {
        return {"determine", "job.toml", "--id", "p0", "--set", value, "--author", "O'Brien", "--reference", reference};
    }
};

TEST_F(DetermineInDatabase, SeveralAtOnceMakeOneTable) {
    const std::string job = job_for("public.findings");
    std::vector<int> processes;
    for (const char* value : {"mt=1.1", "mt=1.2", "soil_class=E", "ms=0.9"}) {
        processes.push_back(start(words(value, value)));
    }
    for (const int process : processes) {
        const Outcome outcome = finish(process);
        EXPECT_EQ(outcome.code, 0) << outcome.log;
    }
    EXPECT_EQ(program(words("mt=1.3", "last")).code, 0);
    EXPECT_EQ(sql("SELECT count(*), count(mt), min(author) FROM findings"), "5|3|O'Brien");
    const Row row = screen_one(job);
    EXPECT_EQ(row.text("determination"), "last");
    EXPECT_EQ(row["mt_n"], 1.3);
    EXPECT_EQ(row.text("soil_class"), "E");
}

TEST_F(DetermineInDatabase, AValueThatWouldBeRoundedRollsAllBack) {
    sql("CREATE TABLE own (id serial PRIMARY KEY, reference text, author text, date date, mt numeric(2,1), "
        "shape geometry(MultiPolygon, 2193))");
    const std::string job = job_for("own");
    const Outcome outcome = program(words("mt=1.14", "RC-1"));
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(outcome.log, HasSubstr("would hold 1.14 as '1.1'"));
    EXPECT_EQ(sql("SELECT count(*) FROM own"), "0");
    EXPECT_EQ(sql("SELECT count(*) FROM information_schema.columns WHERE table_name = 'own'"), "6");
    EXPECT_EQ(program(words("mt=1.2", "RC-2")).code, 0);
    EXPECT_EQ(sql("SELECT round(ST_Area(shape)) FROM own"), "900");
    EXPECT_EQ(screen_one(job)["mt_n"], 1.2);
}

} // namespace
} // namespace sitehazard::testing
