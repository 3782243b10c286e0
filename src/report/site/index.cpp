#include "report/site/index.hpp"

#include "base/text.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "hazards/wind/wind.hpp"
#include "model/style/palette.hpp"
#include "report/html/parts.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sitehazard {

void SiteIndex::add(const std::string& file, const SiteResult& result, const std::string& label,
                    const std::vector<std::pair<std::string, Cell>>& kept) {
    const auto described = std::find_if(kept.begin(), kept.end(), [](const auto& column) {
        return std::holds_alternative<std::string_view>(column.second);
    });
    const std::string id = result.id.empty() ? "No id" : result.id;
    const std::string description = described != kept.end() ? to_text(described->second) : "";
    const auto& wind = result.of<WindResult>();
    rows_.add({{"file", file},
               {"row", std::to_string(++count_)},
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
    return render_page("index", counted(count_, "site"),
                       {{"filter", filter},
                        {"rows", rows_},
                        {"notices", notices_view(run.notices)},
                        {"caveat", screening_caveat},
                        {"run", run_view(run)}});
}

} // namespace sitehazard
