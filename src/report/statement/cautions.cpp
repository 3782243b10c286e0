#include "report/style/cautions.hpp"

#include "hazards/catalogue.hpp"
#include "hazards/wind/working.hpp"
#include "report/statement/content.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// A notice bears on the answer if the error that it warns of may be on the unsafe side.
std::optional<Caution> caution_of_notice(const Notice& notice, const SiteWorking& working) {
    if (notice.code == "other_edition") {
        return Caution{"Another edition differs", notice.text, "either", 5};
    }
    const WindBand& band = working.of<WindWorking>().band;
    const bool is_unused = (notice.code == "zone_rests_on_shelter" && (band.by_table || band.is_given)) ||
                           (notice.code == "as4055_recalled"); // the flag table_recalled says where it is used
    const Caution caution = caution_of(notice.code);
    const bool may_be_low = caution.leans == "low" || caution.leans == "either";
    return may_be_low && !is_unused && find_flag(notice.code) == nullptr ? std::optional(caution) : std::nullopt;
}

} // namespace

std::vector<StatedItem> stated_cautions(const SiteReport& report) {
    const SiteResult& result = report.working.result;
    std::vector<Caution> cautions;
    const std::vector<Notice> notices = report.notices();
    const bool lacks_cover = std::ranges::any_of(notices, [](auto& one) { return one.code == "no_land_cover_layer"; });
    for (const Flag* flag : result.flags.raised()) {
        const bool is_all_gap = lacks_cover && flag->code == "land_cover_gap";
        Caution& caution = cautions.emplace_back(caution_of(is_all_gap ? "no_land_cover_layer" : flag->code));
        if (const Doubt& doubt = result.flags.doubt_of(*flag); doubt.matters()) {
            caution.words += " " + doubt.words();
        }
    }
    for (const Notice& notice : notices) {
        const std::optional<Caution> caution = caution_of_notice(notice, report.working);
        if (caution && std::none_of(cautions.begin(), cautions.end(),
                                    [&](const Caution& said) { return said.words == caution->words; })) {
            cautions.push_back(*caution);
        }
    }
    std::stable_sort(cautions.begin(), cautions.end(), [](auto& a, auto& b) { return a.weight > b.weight; });
    std::vector<StatedItem> items;
    items.reserve(cautions.size());
    for (const Caution& caution : cautions) {
        items.push_back({{caution.topic + ".", caution.words}, caution.leans != "safe" && caution.weight > 1});
    }
    return items;
}

} // namespace sitehazard
