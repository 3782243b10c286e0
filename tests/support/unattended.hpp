#pragma once

#include "support/workspace.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include <filesystem>
#include <random>
#include <thread>

namespace sitehazard::testing {

/// Tests of runs that are stopped, repeated and shared out.
class Unattended : public Workspace {
protected:
    using Words = std::vector<std::string>;

    static Words plus(Words words, const Words& more) {
        words.insert(words.end(), more.begin(), more.end());
        return words;
    }

    /// The program is built beside the tests.
    static std::string program_path() {
        return std::filesystem::canonical("/proc/self/exe").replace_filename("sitehazard");
    }

    /// False if it is still not so after two minutes.
    static bool wait_until(const std::function<bool()>& is_so) {
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
        while (!is_so()) {
            if (std::chrono::steady_clock::now() > deadline) {
                return false;
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return true;
    }

    /// Writes sites.csv: synthetic sites, strewn in no order over 2 km round `home`.
    void strew(int count) const {
        std::mt19937 random(7);
        std::string text = "id,easting,northing,note\n";
        for (int i = 0; i < count; ++i) {
            const double east = home.x - 1000 + static_cast<double>(random() % 2000);
            const double north = home.y - 1000 + static_cast<double>(random() % 2000);
            text += fmt::format("s{},{},{},a\n", i, east, north);
        }
        write("sites.csv", text);
    }

    /// Writes job.toml for such sites, on a hill with grass to the west and trees to the east.
    void write_job(int count, double cover_cell = 10) {
        strew(count);
        job = "[sites]\npath = 'sites.csv'\ncrs = 'EPSG:2193'\nkeep = ['note']\n" + typed_inputs + hill(80) +
              cover([](Point p) { return p.x < 0 ? 30.0 : 10.0; }, cover_cell);
        write("job.toml", job);
    }

    [[nodiscard]] std::string hill(double height) const {
        return ground([height](Point p) { return 2 + height * std::exp(-(p.x * p.x + p.y * p.y) / 160'000); }, 2100);
    }

    /// Replaces the first `from` in a file.
    void edit(const std::string& name, const std::string& from, const std::string& to) const {
        std::string text = text_of(name);
        write(name, text.replace(text.find(from), from.size(), to));
    }

    /// Runs a line of shell in the folder.
    Outcome shell(const std::string& line) const {
        const int status = std::system(fmt::format("cd '{}' && {{ {}\n}} >said 2>&1", path(""), line).c_str());
        return {WEXITSTATUS(status), text_of("said")};
    }

    /// Expects the exit code, and gives the log.
    std::string expect(int code, const Words& arguments) const {
        const Outcome outcome = program(arguments);
        EXPECT_EQ(outcome.code, code) << outcome.log;
        return outcome.log;
    }

    [[nodiscard]] std::string text_of(const std::string& name) const { return read_file(path(name)); }
    [[nodiscard]] bool exists(const std::string& name) const { return std::filesystem::exists(path(name)); }
    [[nodiscard]] nlohmann::json record(const std::string& output = "out.csv") const {
        return nlohmann::json::parse(text_of(output + ".run.json"));
    }

    /// Whether two layers have the same rows: ids, shapes and exact values.
    [[nodiscard]] bool same_rows(const std::string& one, const std::string& other) const {
        const Table a = read_table(path(one));
        const Table b = read_table(path(other));
        return !a.rows.empty() && a.columns == b.columns && a.crs == b.crs &&
               std::equal(a.rows.begin(), a.rows.end(), b.rows.begin(), b.rows.end(), [](const Row& x, const Row& y) {
                   return x.fid == y.fid && x.wkt == y.wkt && x.values == y.values;
               });
    }

    std::string job;
};

} // namespace sitehazard::testing
