#include "base/files/mapped_scratch.hpp"
#include "base/memory_budget.hpp"
#include "commands/diff/diff.hpp"
#include "commands/run/run.hpp"
#include "gis/gdal/text_file.hpp"
#include "support/workspace.hpp"
#include "synthetic/district.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard::testing {
namespace {

class Budget : public Workspace {
protected:
    ~Budget() override { set_memory_budget({}); }

    /// For work in this process: so little that everything goes through working files, a few rows at a time.
    static void leave_no_room() { set_memory_budget({.planned = 100'000}); }
};

TEST_F(Budget, ABadSizeIsRefusedByEveryCommandThatWorks) {
    const std::vector<std::vector<std::string>> commands{
        {"run", "job.toml"},   {"map", "job.toml"}, {"site", "job.toml"},      {"check", "job.toml"},
        {"serve", "job.toml"}, {"diff", "a", "b"},  {"report", "a"},           {"init", "a"},
        {"fetch", "--list"},   {"assess", "a"},     {"merge", "a", "-o", "b"}, {"export", "a", "-o", "b"}};
    for (std::vector<std::string> words : commands) {
        words.insert(words.end(), {"--memory", "512"});
        const Outcome outcome = program(words);
        EXPECT_EQ(outcome.code, 2) << words.front();
        EXPECT_THAT(outcome.log, HasSubstr("--memory: '512' is not a size. Give a number and its unit, such as 512M"));
    }
    const Outcome outcome = program({"run", "job.toml", "--memory", "64M", "--log-format", "json"});
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(nlohmann::json::parse(outcome.log).value("message", ""), HasSubstr("Give at least 256M."));
}

TEST_F(Budget, WorkThatOutgrowsItStopsWithAMessageAndLeavesTheOldResult) {
    // Text in UTF-16 is held whole, and is given three times its size to be converted in.
    std::string wide = "\xFF\xFE";
    for (const char c : std::string("lon,lat\n175.3,-39.9\n")) {
        wide.append({c, '\0'});
    }
    write("sites.csv", wide.append(80 * megabyte, '\x20'));
    write("out.gpkg", "the old result");
    const Outcome outcome = run("[sites]\npath = 'sites.csv'\n" + typed_inputs, {"--memory", "256M"});
    EXPECT_EQ(outcome.code, 1);
    EXPECT_THAT(outcome.log, HasSubstr("needs more memory than its budget of 256 MB, which comes from --memory"));
    EXPECT_EQ(read_file(path("out.gpkg")), "the old result");
}

TEST_F(Budget, ALargeTextIsTheSameThroughAWorkingFile) {
    std::string saved = "\xEF\xBB\xBF";
    std::string meant;
    for (int line = 0; line < 30'000; ++line) {
        const std::string macrons = line == 9000 ? std::string(2 * megabyte, 'x') : "ōōōōōōōōōōōōōōōōōōōōōōōōō";
        saved += fmt::format("{},{}\r\n", line, line % 7000 == 1 ? "caf\xE9" : macrons);
        meant += fmt::format("{},{}\r\n", line, line % 7000 == 1 ? "café" : macrons);
    }
    write("table.csv", saved + "end\x1A");
    leave_no_room();
    bool guessed = false;
    const auto copy = copy_large_text_file(path("table.csv"), SIZE_MAX, guessed);
    ASSERT_TRUE(copy);
    EXPECT_TRUE(copy->whole() == meant + "end");
    EXPECT_TRUE(guessed);

    write("table.csv", saved + '\0');
    EXPECT_FALSE(copy_large_text_file(path("table.csv"), SIZE_MAX, guessed)) << "so that it is read, and refused";
}

TEST_F(Budget, ParcelsAreLinkedAcrossTheStripsInWhichTheyAreTaken) {
    // Tall parcels in staggered columns. Each is then cut in two, and the halves are listed backwards.
    constexpr int count = 200;
    const auto parcel = [](const std::string& id, int i, double from, double to) {
        const Point corner = home + Point{i % 10 * 20.0, std::floor(i / 10.0) * 100 + i % 10 * 7};
        return fmt::format("{0},\"POLYGON(({1} {3},{2} {3},{2} {4},{1} {4},{1} {3}))\"\n", id, corner.x, corner.x + 20,
                           corner.y + from, corner.y + to);
    };
    std::string wholes;
    std::string halves;
    for (int i = 0; i < count; ++i) {
        wholes += parcel(std::to_string(i), i, 0, 100);
        halves.insert(0, parcel(fmt::format("{}a", i), i, 0, 60) + parcel(fmt::format("{}b", i), i, 60, 100));
    }
    write("job.toml", "[sites]\npath = 'sites.csv'\nid = 'id'\ncrs = 'EPSG:2193'\n" + typed_inputs);
    for (const auto& [name, rows] : {std::pair{"old.gpkg", wholes}, {"new.gpkg", halves}}) {
        write("sites.csv", "id,wkt\n" + rows);
        ASSERT_EQ(program({"run", "job.toml", "--output", name}).code, 0);
    }
    diff_results(path("old.gpkg"), path("new.gpkg"), {}, path("roomy.csv"), false);
    leave_no_room();
    const ChangeSummary summary = diff_results(path("old.gpkg"), path("new.gpkg"), {}, path("tight.csv"), false);
    EXPECT_EQ(summary.by_link.at("subdivided"), 2U * count);
    EXPECT_EQ(read_file(path("tight.csv")), read_file(path("roomy.csv")));
    for (const Row& row : read_table(path("tight.csv")).rows) {
        const std::string id = row.text("site_id");
        if (row.text("change") == "removed") {
            EXPECT_EQ(row.text("children"), fmt::format("{0}a;{0}b", id));
        } else {
            EXPECT_EQ(row.text("parents"), id.substr(0, id.size() - 1));
        }
    }
}

TEST_F(Budget, AResultIsTheSameWhenFewBlocksCanBeKept) {
    write_district(path("district"), 40);
    struct : Observer {
        void step(std::string_view /*text*/) override {}
        void progress(std::size_t /*done*/, std::size_t /*total*/) override {}
    } unwatched;
    const auto screened = [&](const std::string& name) {
        run_job(read_job(path("district/job.toml"), {}), {.delivery = {.output = path(name)}, .threads = 2}, unwatched);
        return read_file(path(name));
    };
    const std::string roomy = screened("roomy.csv");
    set_memory_budget({.planned = 6 * megabyte});
    EXPECT_EQ(screened("tight.csv"), roomy);
}

} // namespace
} // namespace sitehazard::testing
