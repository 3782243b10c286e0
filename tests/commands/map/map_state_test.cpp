#include "commands/map/map_fixture.hpp"

#include <csignal>
#include <thread>

namespace sitehazard::testing {
namespace {

class MapState : public MapWorkspace {
protected:
    /// One row of five blocks. With these layers each takes 168 kB of the state.
    void SetUp() override {
        job = ridge() + typed_inputs + over({{-800, 0}, {800, 5}}) +
              "resolution = 5\nlayers = ['vsit', 'vsit_max', 'wind_zone']\npictures = false\n";
        write("job.toml", job);
    }
    /// Runs out of room after two blocks.
    Outcome fill_the_disk() {
        return finish(start({"map", "job.toml", "--output", "out", "--overwrite", "--threads", "1"}, 400'000));
    }
    Outcome merge(std::vector<std::string> parts) {
        parts.insert(parts.begin(), "merge");
        parts.insert(parts.end(), {"--output", "merged"});
        return program(parts);
    }

    std::string job;
};

TEST_F(MapState, AFailedRunLeavesTheOldLayersAndTheNextGoesOn) {
    draw(job, {}, "unbroken");
    draw(job, {"--set", "height=4"});
    const auto before = contents("out");
    const Outcome full = fill_the_disk();
    EXPECT_EQ(full.code, 1) << full.log;
    EXPECT_THAT(full.log, HasSubstr("cannot be written"));
    EXPECT_EQ(contents("out"), before);

    draw(job, {"--overwrite"});
    EXPECT_EQ(record()["reused"], 128);
    EXPECT_EQ(record()["computed"], 192);
    EXPECT_EQ(record()["wind_zones"], record("unbroken")["wind_zones"]);
    EXPECT_EQ(contents("out"), contents("unbroken"));
    EXPECT_NE(contents("out"), before);
    EXPECT_FALSE(std::filesystem::exists(path("out.state")));
}

TEST_F(MapState, WorkForOtherSettingsOrInputsIsNotReused) {
    ASSERT_EQ(fill_the_disk().code, 1);
    draw(job, {"--extent", "1799205,5580000,1799600,5580005"});
    EXPECT_EQ(record()["reused"], 0);
    ASSERT_EQ(fill_the_disk().code, 1);
    EXPECT_THAT(job, HasSubstr(level_ground()));
    draw(job, {"--overwrite"});
    EXPECT_EQ(record()["reused"], 0);
}

TEST_F(MapState, AKilledRunLeavesNoLayersAndNoLock) {
    draw(job, {}, "unbroken");
    const int process = start({"map", "job.toml", "--output", "out", "--threads", "1"});
    const auto has_begun = [this] {
        std::error_code absent;
        const auto size = std::filesystem::file_size(path("out.state/pieces"), absent);
        return (!absent && size > 200'000) || std::filesystem::exists(path("out.run.json"));
    };
    for (int i = 0; i < 60'000 && !has_begun(); ++i) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    kill(process, SIGKILL);
    EXPECT_THAT(finish(process).code, ::testing::AnyOf(128 + SIGKILL, 0));
    if (!std::filesystem::exists(path("out"))) { // unless the run was too quick for the kill
        draw(job);
        EXPECT_GE(record()["reused"], 64);
    }
    EXPECT_EQ(contents("out"), contents("unbroken"));
}

TEST_F(MapState, OnlyOurOwnFilesAreReplacedAndOnlyWhenAsked) {
    std::filesystem::create_directory(path("out"));
    draw(job, {"--layers", "snow_load"}, "out/");
    write("out/project.qgz", "the user's");
    write("out/snow_load.tif.aux.xml", "stale statistics");
    const Outcome kept = map(job, {"--layers", "tc"});
    EXPECT_EQ(kept.code, 2);
    EXPECT_THAT(kept.log, HasSubstr("--overwrite"));
    draw(job, {"--layers", "c_elastic", "--overwrite"});
    EXPECT_THAT(names_in(),
                ElementsAre("c_elastic.qmd", "c_elastic.qml", "c_elastic.sld", "c_elastic.tif", "project.qgz"));

    FeatureFile(path("out/wind_zones.gpkg"), 2193, {}).add(box_wkt(home, 100, 100));
    const Outcome lost = map(job, {"--mask", "out/wind_zones.gpkg", "--overwrite"});
    EXPECT_EQ(lost.code, 2);
    EXPECT_THAT(lost.log, HasSubstr("would be lost"));
}

TEST_F(MapState, ShardsMergeToTheWholeMap) {
    draw(job, {"--threads", "1"});
    draw(job, {"--shard", "0/2"}, "a");
    draw(job, {"--shard", "1/2"}, "b");
    EXPECT_EQ(record("a")["sites"], 128);
    EXPECT_EQ(record("b")["sites"], 192);
    draw(job, {"--shard", "1/2", "--set", "height=4"}, "other");
    for (const auto& [parts, words] :
         std::vector<std::pair<std::vector<std::string>, std::string>>{{{"a"}, "missing"},
                                                                       {{"a", "b", "b"}, "repeated"},
                                                                       {{"a", "other"}, "do not match"},
                                                                       {{"a", "out"}, "not the part of a map"}}) {
        const Outcome outcome = merge(parts);
        EXPECT_EQ(outcome.code, 2) << words;
        EXPECT_THAT(outcome.log, HasSubstr(words));
    }
    const std::string part = read_file(path("b/map.part"));
    std::string damaged = part;
    damaged[damaged.size() / 2] ^= 1;
    write("b/map.part", damaged);
    EXPECT_THAT(merge({"a", "b"}).log, HasSubstr("damaged"));
    EXPECT_FALSE(std::filesystem::exists(path("merged")));

    write("b/map.part", part);
    std::filesystem::remove(path("ground.tif"));
    const Outcome outcome = merge({"b", "b.run.json", "a"});
    ASSERT_EQ(outcome.code, 0) << outcome.log;
    EXPECT_EQ(contents("merged"), contents("out"));
    for (const char* key : {"sites", "flags", "wind_zones", "notices", "map", "inputs"}) {
        EXPECT_EQ(record("merged")[key], record()[key]) << key;
    }
}

TEST_F(MapState, AShardMayHaveNothingToDo) {
    const std::string one_block = typed_inputs + over({{0, 0}, {50, 50}}) + "layers = ['soil_class']\n";
    draw(one_block);
    draw(one_block, {"--shard", "0/2"}, "a");
    draw(one_block, {"--shard", "1/2"}, "b");
    EXPECT_EQ(record("a")["sites"], 0);
    ASSERT_EQ(merge({"a", "b"}).code, 0);
    EXPECT_EQ(contents("merged"), contents("out"));
}

} // namespace
} // namespace sitehazard::testing
