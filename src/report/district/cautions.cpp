#include "report/district/cautions.hpp"

#include "hazards/catalogue.hpp"
#include "report/district/zone_comparisons.hpp"
#include "report/style/wording.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// The sites that a notice bears on, where the result's columns show them.
std::optional<std::size_t> sites_of_notice(const ResultTable& table, std::string_view code) {
    if (code == "zone_rests_on_shelter") {
        const std::size_t count = ZoneComparisons(table).resting_on_shelter();
        return count > 0 ? std::optional(count) : std::nullopt;
    }
    if (code == "no_buildings_layer" || code == "no_land_cover_layer") {
        return table.size;
    }
    const ResultColumn cell(table, "elevation_cell");
    if (code != "coarse_elevation" || !cell.index()) {
        return std::nullopt;
    }
    std::size_t count = 0;
    for (std::size_t row = 0; row < table.size; ++row) {
        count += cell.number(row) > Tally::coarse_cell ? 1 : 0;
    }
    return count;
}

/// A doubt of a whole layer touches sites that it does not flag.
void add_noticed(std::map<std::string, DistrictCaution>& by_code, const ResultTable& table, const RunRecord& record) {
    for (const Notice& notice : record.facts ? record.facts->notices : std::vector<Notice>()) {
        constexpr std::string_view unflagged = "_unflagged";
        const bool is_of_flag = notice.code.ends_with(unflagged);
        const std::string code = notice.code.substr(0, notice.code.size() - (is_of_flag ? unflagged.size() : 0));
        if (!is_worded_caution(code) && find_flag(code) == nullptr) {
            continue;
        }
        DistrictCaution& one = by_code[code];
        if (is_of_flag && record.counts && record.counts->by_waived.contains(code)) {
            one.sites = one.flagged + record.counts->by_waived.at(code);
        } else if (one.flagged == 0) {
            one.sites = sites_of_notice(table, code);
        }
    }
}

} // namespace

std::vector<DistrictCaution> district_cautions(const ResultTable& table,
                                               const std::map<std::string, std::size_t>& flag_counts,
                                               const std::optional<RunRecord>& record) {
    // The record still counts the flags of a result that was published without them.
    const bool by_record = !ResultColumn(table, "flags").index() && record && record->counts;
    std::map<std::string, DistrictCaution> by_code;
    for (const auto& [code, count] : by_record ? record->counts->by_flag : flag_counts) {
        by_code[code] = {.sites = count, .flagged = count};
    }
    if (record) {
        add_noticed(by_code, table, *record);
    }
    std::vector<DistrictCaution> cautions;
    cautions.reserve(by_code.size());
    for (auto& [code, one] : by_code) {
        one.code = code;
        one.caution = caution_of(code);
        cautions.push_back(one);
    }
    // One that was not counted is taken to touch half of the sites. A doubt counts for little where it was weighed and
    // raised no flag.
    const auto gravity = [&table](const DistrictCaution& one) {
        const auto unflagged = static_cast<double>(one.sites.value_or((table.size + 1) / 2) - one.flagged);
        const double part = find_flag(one.code) != nullptr ? 0.02 : 1;
        return one.caution.weight * (static_cast<double>(one.flagged) + part * unflagged);
    };
    std::stable_sort(cautions.begin(), cautions.end(),
                     [&gravity](const auto& a, const auto& b) { return gravity(a) > gravity(b); });
    return cautions;
}

View cautions_view(const std::vector<DistrictCaution>& cautions, std::size_t sites) {
    constexpr std::size_t most_first = 5;
    View first;
    View rest;
    for (const DistrictCaution& one : cautions) {
        const bool partly_flagged = one.flagged > 0 && one.flagged < one.sites.value_or(0);
        (first.items().size() < most_first ? first : rest)
            .add({{"code", one.code},
                  {"topic", one.caution.topic},
                  {"words", notation(one.caution.words)},
                  {"leans", one.caution.leans},
                  {"leaning", one.caution.leaning()},
                  {"share", one.sites ? share_text(*one.sites, sites) : "Some"},
                  {"count", one.sites ? counted(*one.sites, "site") : "not counted"},
                  {"flagged", partly_flagged ? counted(one.flagged, "site") : ""},
                  {"mapped", one.flagged > 0}});
    }
    return {{"first", first}, {"rest", rest}, {"more", rest.empty() ? "" : counted(rest.items().size())}};
}

} // namespace sitehazard
