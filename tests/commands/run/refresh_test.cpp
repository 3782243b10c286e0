#include "commands/run/refusal.hpp"
#include "support/unattended.hpp"

#include <sstream>

namespace sitehazard::testing {
namespace {

class Refresh : public Unattended {
protected:
    Refresh() { write_job(40); }

    /// Refreshes, and gives the number of sites that were computed.
    int computed(const Words& more = {}) const {
        expect(0, plus(refresh, more));
        return record()["computed"];
    }

    /// Each line of a JSON log.
    static std::vector<nlohmann::json> events(const std::string& log) {
        std::vector<nlohmann::json> all;
        std::istringstream lines(log);
        for (std::string line; std::getline(lines, line);) {
            all.push_back(nlohmann::json::parse(line));
        }
        return all;
    }

    const Words refresh{"run", "job.toml", "--output", "out.csv", "--refresh"};
};

TEST_F(Refresh, DoesNothingUntilAnInputOrASettingChanges) {
    EXPECT_EQ(computed(), 40);
    const nlohmann::json first = record();
    const auto written = std::filesystem::last_write_time(path("out.csv"));

    strew(40); // delivered again, the same
    write("job.toml", "# a comment\n" + job);
    EXPECT_THAT(expect(0, plus(refresh, {"--threads", "1", "--tile-size", "500"})), HasSubstr("Nothing has changed"));
    EXPECT_EQ(record()["computed"], 0);
    EXPECT_EQ(record()["reused"], 40);
    EXPECT_EQ(record()["run_id"], first["run_id"]);
    EXPECT_EQ(record()["wind_zones"], first["wind_zones"]);
    EXPECT_TRUE(std::filesystem::last_write_time(path("out.csv")) == written);
    EXPECT_FALSE(exists("out.csv.changes.csv") || exists("out.csv.state"));

    EXPECT_EQ(computed({"--set", "ms=0.8"}), 40);
    EXPECT_EQ(computed({"--set", "ms=0.8"}), 0);
    EXPECT_EQ(record()["changes"]["changed"], 40);
    EXPECT_EQ(record()["changes"]["since"], first["run_id"]);
}

TEST_F(Refresh, SeesAnEditOfTheSameSizeAndTimeAndListsWhatItChanged) {
    computed();
    const auto written = std::filesystem::last_write_time(path("sites.csv"));
    edit("sites.csv", "\ns17,", "\nt17,");
    std::filesystem::last_write_time(path("sites.csv"), written);
    EXPECT_EQ(computed(), 40);
    EXPECT_THAT(text_of("out.csv"), HasSubstr("\nt17,"));
    EXPECT_THAT(text_of("out.csv.changes.csv"), AllOf(HasSubstr("s17"), HasSubstr("t17"), Not(HasSubstr("s18"))));
}

TEST_F(Refresh, MendsAResultThatWasDamagedOrRemoved) {
    computed();
    const std::string sound = text_of("out.csv");
    const std::vector<std::function<void()>> faults{
        [&] { edit("out.csv", "NZ2", "NZ3"); }, [&] { write("out.csv", "junk"); },
        [&] { std::filesystem::remove(path("out.csv")); }, [&] { write("out.csv.run.json", "{"); }};
    for (const auto& fault : faults) {
        fault();
        EXPECT_EQ(computed(), 40);
        EXPECT_TRUE(text_of("out.csv") == sound);
    }
    edit("out.csv.run.json", "\"format_version\": 1", "\"format_version\": 99");
    EXPECT_THAT(expect(2, refresh), AllOf(HasSubstr("out.csv.run.json"), HasSubstr("version 99")));
}

TEST_F(Refresh, RefusesToLoseManySitesWithoutForce) {
    computed();
    strew(33);
    EXPECT_EQ(computed(), 33) << "7 of 40 are under a fifth";
    const auto all_of_it = [&] {
        return text_of("out.csv") + text_of("out.csv.run.json") + text_of("out.csv.changes.csv");
    };
    const std::string before = all_of_it();
    strew(26);
    EXPECT_THAT(expect(1, refresh), AllOf(HasSubstr("lost 7 of the 33 sites"), HasSubstr("--force")));
    EXPECT_TRUE(all_of_it() == before);
    EXPECT_EQ(computed({"--force"}), 0) << "the refused work is kept";
    EXPECT_EQ(record()["sites"], 26);
    EXPECT_EQ(record()["changes"]["removed"], 7);
}

TEST_F(Refresh, RefusesAHalfDeliveredLayerEvenIfEverySiteWasPartial) {
    for (const bool partial : {false, true}) {
        write_job(40);
        if (partial) {
            edit("job.toml", "soil_class = 'C'", "");
        }
        expect(0, {"run", "job.toml", "--output", "out.csv", "--overwrite"});
        EXPECT_EQ(record()["partial"] == 40, partial);
        (void)ground([](Point p) { return p.x < 0 ? 2.0 : no_value; }, 2100);
        EXPECT_THAT(expect(1, refresh), AllOf(HasSubstr("partial"), HasSubstr("no_elevation")));
    }
}

TEST_F(Refresh, HistoryKeepsEachReplacedResultUnderItsRunId) {
    computed({"--history"});
    const std::string first = text_of("out.csv");
    const std::string copy = "out." + record()["run_id"].get<std::string>() + ".csv";
    computed({"--history"});
    EXPECT_FALSE(exists(copy));

    write("job.toml", job + "[output]\nhistory = true\n");
    EXPECT_EQ(computed(), 0);
    computed({"--set", "ms=0.8"});
    EXPECT_TRUE(text_of(copy) == first);
    EXPECT_EQ(record(copy)["settings"]["set"].size(), 0U);
    EXPECT_FALSE(text_of("out.csv") == first);
}

TEST_F(Refresh, AJsonLogHoldsNothingButEvents) {
    const Words logged = plus(refresh, {"--log-format", "json"});
    edit("sites.csv", "\ns5,", "\n\"lost \"\"one\"\"\",,,a\ns5,");
    for (const bool replaced : {true, false}) {
        const std::vector<nlohmann::json> log = events(expect(3, logged));
        ASSERT_FALSE(log.empty());
        for (const nlohmann::json& event : log) {
            EXPECT_TRUE(event.contains("time") && event.contains("level") && event.contains("message")) << event;
        }
        EXPECT_EQ(log.back()["event"], "summary");
        EXPECT_EQ(log.back()["failed"], 1);
        EXPECT_EQ(log.back()["computed"], replaced ? 41 : 0);
        EXPECT_EQ(log.back()["replaced"], replaced);
        EXPECT_EQ(log.back()["exit_code"], 3);
    }
    write("job.toml", "[site]\n");
    const nlohmann::json failure = events(expect(2, logged)).at(0);
    EXPECT_EQ(failure["level"], "error");
    EXPECT_EQ(failure["exit_code"], 2);
    EXPECT_THAT(expect(2, plus(refresh, {"--log-format", "xml"})), HasSubstr("text, json"));
}

TEST(SuspiciousLoss, IsOverAFifthOfTheSitesOrHalfOfAShortList) {
    const auto all_ok = [](std::size_t sites) {
        Tally tally{sites};
        tally.by_status[static_cast<std::size_t>(Status::ok)] = sites;
        return tally;
    };
    EXPECT_EQ(suspicious_loss(all_ok(100), all_ok(80), 0), "");
    EXPECT_EQ(suspicious_loss(all_ok(100), all_ok(79), 0), "has lost 21 of the 100 sites (21 %)");
    EXPECT_EQ(suspicious_loss(all_ok(10), all_ok(6), 0), "");
    EXPECT_EQ(suspicious_loss(all_ok(4), all_ok(2), 0), "has lost 2 of the 4 sites (50 %)");
    EXPECT_EQ(suspicious_loss(all_ok(100), all_ok(100), 21), "has turned 21 of the 100 sites (21 %) partial or failed");

    Tally assuming = all_ok(100);
    assuming.by_waived["land_cover_gap"] = 21;
    EXPECT_EQ(suspicious_loss(all_ok(100), assuming, 0),
              "assumes what the old one knew at 21 of the 100 sites (21 %), chiefly by land_cover_gap");
    Tally flagging = all_ok(100); // as release 1 did for every gap
    flagging.by_flag["land_cover_gap"] = 21;
    EXPECT_EQ(suspicious_loss(flagging, assuming, 0), "");
}

} // namespace
} // namespace sitehazard::testing
