#include "results/publishing/additions.hpp"

#include "base/text.hpp"
#include "results/formats/stored_names.hpp"
#include "results/formats/text_writers.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// A spreadsheet or a GIS may change the case and spacing of a name when it saves a table.
std::string column_key(std::string_view name) {
    return name_key(without_formula_guard(name));
}

} // namespace

OwnColumns::OwnColumns(const std::optional<RunRecord>& record, const std::vector<std::string>& coming, Format format) {
    const bool is_listed = record && !record->output_columns.empty();
    for (const std::string& name : is_listed ? record->output_columns : coming) {
        keys_.insert(column_key(name));
    }
    keys_.insert("fid"); // which a GIS adds when it exports a layer
    if (is_listed || !record) {
        return;
    }
    // Release 1 did not list them, but its settings name those that the job may since have dropped.
    Notices unheard;
    for (const auto& [pointer, value] : record->settings) {
        if (pointer.find("/keep") != std::string::npos) {
            for (const std::string& name : {value, "input_" + value}) {
                if (const std::string key = column_key(stored_fields({{name}}, format, unheard).front().name);
                    !keys_.contains(key)) {
                    keys_.insert(key);
                }
            }
        } else if (pointer.starts_with("/assessments/") && std::count(pointer.begin(), pointer.end(), '/') == 3 &&
                   (pointer.ends_with("/name") || pointer.ends_with("/calculator"))) {
            prefixes_.push_back(lower(value) + "_");
        } else if (pointer.starts_with("/joins/") && pointer.ends_with("/name")) {
            prefixes_.push_back(lower(value) + "_match");
        }
    }
    prefixes_.emplace_back("footprint_");
}

std::vector<std::string> OwnColumns::added_among(const std::vector<std::string>& columns) const {
    std::multiset<std::string> unmet = keys_;
    std::vector<std::string> added;
    for (const std::string& name : columns) {
        if (const auto own = unmet.find(column_key(name)); own != unmet.end()) {
            unmet.erase(own);
        } else if (std::none_of(prefixes_.begin(), prefixes_.end(),
                                [&name](const std::string& prefix) { return lower(name).starts_with(prefix); })) {
            added.push_back(name);
        }
    }
    return added;
}

bool are_result_columns(const std::vector<std::string>& columns, const std::optional<RunRecord>& record) {
    const auto has = [&columns](std::string_view start) {
        return std::any_of(columns.begin(), columns.end(),
                           [start](const std::string& name) { return column_key(name).starts_with(start); });
    };
    const bool is_as_listed = record && !record->output_columns.empty() &&
                              std::all_of(record->output_columns.begin(), record->output_columns.end(),
                                          [&has](const std::string& name) { return has(column_key(name)); });
    // As a shapefile has them.
    return has("siteid") && (has("windstat") || is_as_listed || (has("flags") && has("vsitmax")));
}

std::string additions_text(std::vector<std::string> others, const std::vector<std::string>& columns) {
    for (const std::string& name : columns) {
        others.push_back("the column " + quote(name));
    }
    constexpr std::size_t most_named = 30;
    if (const std::size_t count = others.size(); count > most_named + 1) {
        others.resize(most_named);
        others.push_back(fmt::format("{} more", count - most_named));
    }
    if (others.size() < 2) {
        return join(others);
    }
    return join(std::span(others).first(others.size() - 1)) + " and " + others.back();
}

} // namespace sitehazard
