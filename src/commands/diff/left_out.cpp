#include "commands/diff/left_out.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"

#include <algorithm>
#include <set>

namespace sitehazard {
namespace {

bool takes_inputs_from_columns(const StoredResult& result) {
    const std::optional<RunRecord>& record = result.record();
    return !record || std::ranges::any_of(record->settings, [](const auto& setting) {
        return setting.first.starts_with("/sites/columns/");
    });
}

} // namespace

bool is_left_out(const Comparison& results, std::string_view column) {
    const auto lacks = [column](const StoredResult& one) { return !one.left_out().empty() && !one.find(column); };
    return lacks(results.before()) || lacks(results.after());
}

void notice_left_out(const StoredResult& before, const StoredResult& after, Notices& notices) {
    std::set<std::string, std::less<>> lacking(before.left_out().begin(), before.left_out().end());
    lacking.insert(after.left_out().begin(), after.left_out().end());
    if (lacking.empty()) {
        return;
    }
    std::string text = "Only the chosen columns were compared.";
    const auto without = [&](const std::vector<std::string>& needed, std::string_view loss) {
        std::string names;
        for (const std::string& name : needed) {
            if (lacking.contains(name)) { // one direction stands for the eight
                append_item(names, name.ends_with("_n") ? name.substr(0, name.size() - 1) + "*" : name, ", ");
            }
        }
        text += names.empty() ? "" : fmt::format(" Without {}, {}.", names, loss);
    };
    std::vector<std::string> classes;
    for (const Caption* theme : all_themes()) {
        const Column* column = find_column(theme->column);
        if (theme->legend != nullptr && column != nullptr && column->watch != Watch::never) {
            classes.push_back(column->field.name);
        }
    }
    without(classes, "a fall in those is not seen, nor held to refresh.max_lowered");
    without({"mz_n", "ms_n", "mt_n", "wind_region", "soil_source", "coast_distance", "determination"},
            "the cause of a change may be unknown");
    if (takes_inputs_from_columns(before) || takes_inputs_from_columns(after)) {
        without({"sources", "overridden"}, "a lost override is not seen");
    }
    without({"longitude", "latitude"}, "a site that has moved may be missed");
    notices.add("columns_left_out", text);
}

} // namespace sitehazard
