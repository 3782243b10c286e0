#pragma once

#include "report/in_browser.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {

using ::testing::ContainsRegex;
using ::testing::IsEmpty;

class DistrictInBrowser : public InBrowser {
protected:
    enum class MapLayer : std::uint8_t { ground = 1, sites = 3 };

    /// Makes a result's page and opens it. What the program said is kept in `last_log`.
    Browser& open_district(const std::string& result, const std::vector<std::string>& more = {}) {
        std::vector<std::string> arguments{"report", result, "--html", "district.html", "--overwrite"};
        arguments.insert(arguments.end(), more.begin(), more.end());
        last_log = printed(arguments);
        browser().open(path("district.html"));
        return browser();
    }

    /// The ridge town's result, and its page without a background.
    Browser& open_town(const std::string& more = "", const std::vector<std::string>& settings = {}) {
        write_job(more);
        std::vector<std::string> arguments{"run", "job.toml", "--output", "out.gpkg"};
        arguments.insert(arguments.end(), settings.begin(), settings.end());
        printed(arguments, 3);
        return open_district("out.gpkg", {"--no-background"});
    }

    /// "red,green,blue,opacity" at a longitude and latitude that is in view.
    static std::string painted(MapLayer layer, Point at) {
        const std::string probe = read_file(project_path("tests/report/district/painted_colour.js"));
        return browser().evaluate(
            fmt::format("({})({}, {}, {})", probe.substr(0, probe.rfind(';')), static_cast<int>(layer), at.x, at.y));
    }

    /// The longitude and latitude of a place in metres from the ridge's crest.
    static Point from_crest(Point metres) { return Reprojection("EPSG:2193", "EPSG:4326")(home + crest + metres); }

    static std::string focused() { return browser().evaluate("document.activeElement.id"); }
    static std::string all_text(const std::string& selector) {
        return browser().evaluate("document.querySelector(" + Browser::Json(selector).dump() + ").textContent");
    }
};

} // namespace sitehazard::testing
