#include "model/site/hazard_maps.hpp"

#include "base/number.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sitehazard {
namespace {

/// Never 0 % of a parcel that is touched, nor 100 % of one that is not covered.
std::string parcel_percent(double share) {
    if (share < 0.01) {
        return "under 1 %";
    }
    return share > 0.99 ? "over 99 %" : fmt::format("{:.0f} %", 100 * share);
}

} // namespace

std::string MappedHazard::words() const {
    if (!is_known || !is_mapped) {
        return is_known ? "Not mapped here" : "Not known";
    }
    if (!known(share) || share >= 1) {
        return value.empty() ? "Mapped here" : value;
    }
    return value.empty() ? fmt::format("Mapped on {} of the parcel", parcel_percent(share))
                         : fmt::format("{}. The map covers {} of the parcel", value, parcel_percent(share));
}

MappedHazard HazardMap::at(const std::function<Cell(const std::string& column)>& cell_of) const {
    const std::string match = to_text(cell_of(match_column()));
    return {.title = title,
            .is_known = !match.empty(),
            .is_mapped = !match.empty() && match != "unmatched",
            .value = to_text(cell_of(class_column())),
            .share = plain_number(to_text(cell_of(share_column())))};
}

MappedHazard HazardMap::at(const std::vector<std::pair<std::string, Cell>>& cells) const {
    return at([&cells](const std::string& column) {
        // The joins' own columns come after any of the sites' that has the same name.
        const auto found =
            std::find_if(cells.rbegin(), cells.rend(), [&column](const auto& one) { return one.first == column; });
        return found != cells.rend() ? found->second : Cell{};
    });
}

std::vector<HazardMap> hazard_maps_of(const std::map<std::string, std::string>& settings) {
    std::vector<HazardMap> maps;
    for (int i = 0;; ++i) {
        const std::string join = fmt::format("/joins/{}/", i);
        const auto first = settings.lower_bound(join);
        if (first == settings.end() || !first->first.starts_with(join)) {
            return maps;
        }
        const auto name = settings.find(join + "name");
        const auto title = settings.find(join + "title");
        if (name != settings.end() && title != settings.end()) {
            maps.push_back({name->second, title->second});
        }
    }
}

std::string_view good_ground_words(std::string_view value) {
    if (value == "no") {
        return "The ground may liquefy or spread, so it is not \"good ground\": NZS 3604's foundations do not apply.";
    }
    if (value == "unknown") {
        return "Liquefaction has not been determined here, so the ground cannot be taken as \"good ground\".";
    }
    return value == "not ruled out" ? "Liquefaction damage is unlikely. Only a test on the site shows \"good ground\"."
                                    : "";
}

} // namespace sitehazard
