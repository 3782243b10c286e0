#include "report/site/index.hpp"

#include "base/text.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "hazards/wind/wind.hpp"
#include "model/style/palette.hpp"
#include "report/html/parts.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <cctype>

namespace sitehazard {

void SiteIndex::add(const SiteResult& result, const std::string& label,
                    const std::vector<std::pair<std::string, Cell>>& kept) {
    constexpr std::size_t longest_stem = 80;
    std::string stem = result.id.substr(0, longest_stem);
    std::replace_if(
        stem.begin(), stem.end(), [](unsigned char c) { return c >= 0x80 || (std::isalnum(c) == 0 && c != '-'); }, '_');
    // A stem has no dot, so a repeat can never take the name that another id would.
    std::string name = fmt::format("site-{}.html", stem);
    for (int repeat = 2; !taken_.insert(lower(name)).second; ++repeat) {
        name = fmt::format("site-{}.{}.html", stem, repeat);
    }
    names_.push_back(name);

    const auto described = std::find_if(kept.begin(), kept.end(), [](const auto& column) {
        return std::holds_alternative<std::string_view>(column.second);
    });
    const std::string id = result.id.empty() ? "No id" : result.id;
    const std::string description = described != kept.end() ? to_text(described->second) : "";
    const auto& wind = result.of<WindResult>();
    rows_.add({{"file", name},
               {"row", std::to_string(names_.size())},
               {"name", label.empty() ? id : label},
               {"description", label.empty() ? description : id},
               {"status", status_name(result.flags.status())},
               {"zone", wind.zone},
               {"colour", wind.zone.empty() ? "" : wind_zone_legend().colour_of(wind.zone).hex()},
               {"class", wind.wind_class},
               {"speed", fixed_number(wind.v_des, 1)},
               {"soil", result.of<QuakeResult>().soil_class},
               {"coefficient", fixed_number(result.of<QuakeResult>().c_design, 3)},
               {"flags", result.flags.list(&Flag::code, " ")}});
}

std::string SiteIndex::html(const std::string& filter, const RunFacts& run) const {
    return render_page("index", counted(names_.size(), "site"),
                       {{"filter", filter},
                        {"rows", rows_},
                        {"notices", notices_view(run.notices)},
                        {"caveat", screening_caveat},
                        {"run", run_view(run)}});
}

} // namespace sitehazard
