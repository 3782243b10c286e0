#pragma once

#include "commands/run/arrivals.hpp"

namespace sitehazard::testing {

/// A synthetic street on level, open ground in NZ2. By AS/NZS 1170.2, V_500 = 45 m/s and M_z,cat = 0.91 at 5 m, so its
/// speed is 40.95 m/s, which is zone High.
class Determined : public Arrivals {
protected:
    static constexpr double street_speed = 45 * 0.91;
    const std::string inputs = open_ground + "height = 5\n";
    const std::string layer = "[layers.determinations]\npath = 'found.gpkg'\n";

    ~Determined() override { unsetenv("SITEHAZARD_TODAY"); }
    static void set_day(const char* day) { setenv("SITEHAZARD_TODAY", day, 1); }

    std::string determine(const Words& words, int code = 0) const {
        return expect(code, plus({"determine", "job.toml", "--author", "A. Engineer"}, words));
    }

    /// The rows of the result, by their ids.
    [[nodiscard]] std::map<std::string, Row> sites() const {
        std::map<std::string, Row> rows;
        for (const Row& row : read_table(path(output)).rows) {
            rows[row.text("site_id")] = row;
        }
        return rows;
    }

    [[nodiscard]] nlohmann::json site(const Words& words) const {
        return nlohmann::json::parse(expect(0, plus({"site", "job.toml", "--json"}, words)));
    }

    /// For --at.
    static std::string place(Point offset) { return fmt::format("{},{}", home.x + offset.x, home.y + offset.y); }
};

} // namespace sitehazard::testing
