#include "report/site/report.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "report/site/criteria.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sitehazard {

std::string SiteReport::title() const {
    if (!label.empty()) {
        return label;
    }
    return working.result.id.empty() ? "Site at " + position_text(working.result.position)
                                     : "Site " + working.result.id;
}

std::vector<std::pair<std::string, Cell>> SiteReport::particulars() const {
    std::vector<std::pair<std::string, Cell>> cells = kept;
    std::erase_if(cells, [this](const auto& cell) { return std::ranges::count(map_columns, cell.first) > 0; });
    return cells;
}

std::vector<Notice> SiteReport::notices() const {
    std::vector<Notice> bearing = run.notices;
    // A flag's notice repeats the flag, and one site cannot show that a default never serves.
    std::erase_if(bearing, [](const Notice& notice) {
        const Flag* flag = find_flag(notice.code);
        return (flag != nullptr && flag->notice == notice.text) || notice.code == "default_unused";
    });
    for (Notice& notice : bearing) {
        if (notice.code == "coarse_elevation") {
            notice.text = fmt::format("The elevation model has {:.0f} m cells here. It rounds off crests and misses "
                                      "small hills, so M_t may be low. LiDAR is better.",
                                      working.result.elevation_cell);
        }
        notice.text = without_secrets(notice.text);
    }
    return bearing;
}

std::vector<std::pair<std::string, std::string>> shown_cells(const std::vector<std::pair<std::string, Cell>>& cells) {
    std::vector<std::pair<std::string, std::string>> shown;
    for (const auto& [name, cell] : cells) {
        const double* number = std::get_if<double>(&cell);
        if (std::string text = number != nullptr ? short_number(*number) : to_text(cell); !text.empty()) {
            shown.emplace_back(name, std::move(text));
        }
    }
    return shown;
}

std::string_view feature_name(const TopographySector& sector) {
    if (!known(sector.bearing)) {
        return "";
    }
    return sector.found.hill.escarpment > 0.5 ? "Escarpment" : "Hill";
}

} // namespace sitehazard
