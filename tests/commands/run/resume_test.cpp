#include "base/text.hpp"
#include "support/unattended.hpp"

#include <csignal>

namespace sitehazard::testing {
namespace {

class Resume : public Unattended {
protected:
    static constexpr int sites = 400;

    Resume() { write_job(sites, 25); } // coarse cover, since each small tile reads its own window

    /// In many small tiles.
    static Words command(const std::string& output = "out.csv") {
        return {"run", "job.toml", "--output", output, "--overwrite", "--threads", "2", "--tile-size", "300"};
    }

    /// The bytes of a run that nothing breaks.
    std::string unbroken(const Words& more = {}) const {
        expect(0, plus(command("whole.csv"), more));
        return text_of("whole.csv");
    }

    /// Leaves the state of a run that filled the disk part of the way through.
    void leave_state() const {
        EXPECT_EQ(finish(start(command(), 150'000)).code, 1);
        EXPECT_GT(text_of(pieces).size(), 100'000U);
    }

    static bool has_ended(int process) {
        siginfo_t ended{};
        return waitid(P_PID, process, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid != 0;
    }

    /// Starts a long run, and freezes it once it has kept some work.
    int start_frozen() {
        strew(20'000);
        const int process = start(command());
        EXPECT_TRUE(wait_until([&] { return text_of(pieces).size() > 20'000 || has_ended(process); }));
        kill(process, SIGSTOP);
        return process;
    }

    const std::string pieces = "out.csv.state/pieces";
};

TEST_F(Resume, FiftyKillsAtRandomMomentsLoseNothingAndLeaveNoHalfOutput) {
    const std::string earlier = unbroken({"--set", "height=3"});
    const auto start_time = std::chrono::steady_clock::now();
    const std::string expected = unbroken();
    auto span = std::chrono::steady_clock::now() - start_time;
    ASSERT_NE(earlier, expected);

    std::mt19937 random(50);
    int resumed = 0;
    write("out.csv", earlier);
    for (int kills = 0; kills < 50;) {
        const int process = start(command());
        std::this_thread::sleep_for(span * (random() % 1000) / 1000);
        kill(process, SIGKILL);
        const Outcome outcome = finish(process);
        const std::string now = text_of("out.csv");
        ASSERT_TRUE(now == expected || (now == earlier && outcome.code != 0)) << "after " << kills << " kills";
        resumed += outcome.log.find("Resuming") != std::string::npos ? 1 : 0;
        if (outcome.code == 128 + SIGKILL) {
            ++kills;
            span += span / 20; // the moments follow the machine's load
        } else {
            ASSERT_EQ(outcome.code, 0) << outcome.log;
            EXPECT_EQ(record()["computed"].get<int>() + record()["reused"].get<int>(), sites);
            write("out.csv", earlier);
            span -= span / 5;
        }
    }
    EXPECT_GT(resumed, 0);
    expect(0, command());
    EXPECT_TRUE(text_of("out.csv") == expected);
    EXPECT_THAT(files(), ElementsAre("cover.tif", "ground.tif", "job.toml", "log", "out.csv", "out.csv.run.json",
                                     "sites.csv", "whole.csv", "whole.csv.run.json"));
}

TEST_F(Resume, AFullDiskKeepsTheOldResultAndTheFinishedTiles) {
    for (const std::string name : {"out.csv", "out.gpkg"}) {
        const std::string whole = "whole" + name;
        expect(0, command(whole));
        expect(0, plus(command(name), {"--set", "height=3"}));
        const std::string before = text_of(name) + text_of(name + ".run.json");
        std::size_t kept = 0;
        for (const std::size_t room : {std::size_t{2'000}, std::size_t{60'000}, text_of(whole).size() - 1'000}) {
            const Outcome full = finish(start(command(name), room));
            EXPECT_EQ(full.code, 1) << full.log;
            EXPECT_THAT(full.log, HasSubstr("free space"));
            EXPECT_TRUE(text_of(name) + text_of(name + ".run.json") == before) << name << ", " << room << " bytes";
            EXPECT_GE(text_of(name + ".state/pieces").size(), kept);
            kept = text_of(name + ".state/pieces").size();
        }
        EXPECT_THAT(expect(0, command(name)), HasSubstr("Resuming"));
        EXPECT_TRUE(name == "out.csv" ? text_of(name) == text_of(whole) : same_rows(name, whole));
        EXPECT_GT(record(name)["reused"], 0);
        for (const char* key : {"sites", "ok", "partial", "flags", "wind_zones", "notices", "fingerprint"}) {
            EXPECT_EQ(record(name)[key], record(whole)[key]) << key;
        }
        EXPECT_FALSE(exists(name + ".state"));
    }
}

TEST_F(Resume, ARealDiskThatFillsAtAnyStageLosesNothing) {
    std::filesystem::create_directory(path("disk"));
    const std::string in_own_disk = "unshare --map-root-user --mount sh -ec 'mount -t tmpfs -o size=2m tmpfs disk; ";
    if (shell(in_own_disk + "'").code != 0) {
        GTEST_SKIP() << "SKIPPED: this user may not mount a small disk in a namespace of its own";
    }
    const std::string expected = unbroken();
    // Room is made a little at a time, so that the disk fills while sites are sorted, computed and written.
    write("fill.sh", fmt::format(R"sh(
        echo earlier >disk/out.csv
        for filled in 2044 2024 1924 1724 1424 1024 0; do
            head -c ${{filled}}k /dev/zero >disk/filler || true
            if '{}' {} 2>log; then break; fi
            grep -c 'No space left' log
            grep -qx earlier disk/out.csv
        done
        cp disk/out.csv* .)sh",
                                 program_path(), join(command("disk/out.csv"), " ")));
    const Outcome outcome = shell(in_own_disk + ". ./fill.sh'");
    ASSERT_EQ(outcome.code, 0) << outcome.log << text_of("log");
    EXPECT_THAT(outcome.log, ::testing::StartsWith("1\n1\n1\n1\n1\n"));
    EXPECT_TRUE(text_of("out.csv") == expected);
    EXPECT_EQ(record()["reused"], sites);
}

TEST_F(Resume, StateOfOtherInputsOrSettingsIsNotReused) {
    const std::vector<std::function<void()>> changes{
        [&] { edit("sites.csv", ",a\n", ",b\n"); }, [&] { (void)hill(81); },
        [&] { edit("job.toml", "hazard_factor = 0.3", "hazard_factor = 0.4"); }};
    for (const auto& change : changes) {
        leave_state();
        change();
        EXPECT_THAT(expect(0, command()), HasSubstr("done again"));
        EXPECT_EQ(record()["reused"], 0);
    }
    leave_state();
    expect(0, plus(command(), {"--set", "height=4"}));
    EXPECT_EQ(record()["reused"], 0);
}

TEST_F(Resume, StateOfAnotherBuildOfTheSameVersionIsNotReused) {
    for (const bool same : {true, false}) {
        leave_state();
        write("program", read_file(program_path()) + (same ? "" : "another build"));
        std::filesystem::permissions(path("program"), std::filesystem::perms::owner_all);
        ASSERT_EQ(shell("./program " + join(command(), " ")).code, 0);
        EXPECT_EQ(record()["reused"] > 0, same);
    }
}

TEST_F(Resume, DamagedStateIsComputedAgain) {
    const std::string expected = unbroken();
    leave_state();
    const std::string sound = text_of(pieces);
    expect(0, command());
    const int all = record()["reused"];

    std::string flipped = sound;
    flipped[sound.size() / 2] ^= 1;
    for (const std::string& damaged : {flipped, sound.substr(0, sound.size() / 2), std::string(sound.size(), '\0')}) {
        std::filesystem::create_directory(path("out.csv.state"));
        write(pieces, damaged);
        expect(0, command());
        EXPECT_TRUE(text_of("out.csv") == expected);
        EXPECT_LT(record()["reused"], all);
    }
}

TEST_F(Resume, WhatReusedTilesBroughtToLightIsStillSaid) {
    expect(0, command());
    (void)cover([](Point) { return 77.0; });
    expect(1, plus(command(), {"--refresh"})); // refused at the very end, so that every tile is kept
    EXPECT_THAT(expect(0, command()), HasSubstr("count as missing: 77"));
    EXPECT_EQ(record()["computed"], 0);
}

TEST_F(Resume, ASecondRunIsRefusedAndSigtermStopsTheFirstCleanly) {
    const int first = start_frozen();
    EXPECT_THAT(expect(1, command()), AllOf(HasSubstr("another run"), HasSubstr(std::to_string(first))));
    kill(first, SIGTERM);
    kill(first, SIGCONT);
    const Outcome stopped = finish(first);
    EXPECT_EQ(stopped.code, 1);
    EXPECT_THAT(stopped.log, HasSubstr("interrupted"));
    EXPECT_THAT(files(), ElementsAre("cover.tif", "ground.tif", "job.toml", "log", "out.csv.state", "sites.csv"));
    EXPECT_GT(text_of(pieces).size(), 20'000U);
}

} // namespace
} // namespace sitehazard::testing
