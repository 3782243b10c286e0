#include "commands/diff/records.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "layers/layers.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace sitehazard {
namespace {

using RecordedValues = std::map<std::string, std::string>;

/// Calls `visit` with each JSON pointer whose values differ, as a dotted key too, and with the two values.
template <typename Visit>
void for_each_difference(const RecordedValues& before, const RecordedValues& after, Visit visit) {
    RecordedValues all = before;
    all.insert(after.begin(), after.end());
    for (const auto& entry : all) {
        const std::string& pointer = entry.first;
        const std::string old_value = before.contains(pointer) ? before.at(pointer) : "none";
        const std::string new_value = after.contains(pointer) ? after.at(pointer) : "none";
        if (old_value != new_value) {
            std::string key = pointer.substr(pointer.empty() ? 0 : 1);
            std::replace(key.begin(), key.end(), '/', '.');
            visit(pointer, key, old_value, new_value);
        }
    }
}

RecordedValues input_fingerprints(const RunRecord& record) {
    RecordedValues fingerprints;
    for (const LayerFacts& layer : record.facts.value_or(RunFacts()).layers) {
        if (!layer.fingerprint.empty()) {
            fingerprints["/" + layer.name + "/fingerprint"] = layer.fingerprint;
        }
    }
    return fingerprints;
}

/// The pointer of the setting that names files, if this is that or one of its entries; else nothing.
std::string list_of_files(const std::string& pointer) {
    for (const std::string_view key : {"/path/", "/layers/buildings/surface/", "/standards/tables/"}) {
        if (const std::size_t start = (pointer + "/").find(key); start != std::string::npos) {
            return pointer.substr(0, start + key.size() - 1);
        }
    }
    return {};
}

bool is_of_the_screening(const std::string& pointer) {
    return !pointer.starts_with("/output/") && !pointer.starts_with("/map/") && !pointer.starts_with("/refresh/");
}

/// Where data lies does not matter, since the fingerprints say whether it differs.
bool is_telling_setting(const std::string& pointer) {
    return is_of_the_screening(pointer) && !pointer.ends_with("/credit") && list_of_files(pointer).empty();
}

/// How many entries each list of files in a job has, by its pointer.
RecordedValues path_counts(const RunRecord& record) {
    std::map<std::string, int> counts;
    for (const auto& [pointer, value] : record.settings) {
        if (const std::string list = list_of_files(pointer); !list.empty() && is_of_the_screening(list)) {
            ++counts[list];
        }
    }
    RecordedValues texts;
    for (const auto& [pointer, count] : counts) {
        texts[pointer] = std::to_string(count);
    }
    return texts;
}

/// Whether a setting decides only what is written beside the criteria.
bool is_beside_criteria(std::string_view key) {
    const bool of_table = key.starts_with("sites.") || key.starts_with("joins.");
    const auto is_named = [key](std::string_view name) {
        return fmt::format("{}.", key).find(name) != std::string::npos;
    };
    return key.starts_with("assessments.") || key.starts_with("report.") || key == "format_version" ||
           key == "sites.id" || (of_table && (is_named(".keep.") || is_named(".label.") || is_named(".title.")));
}

/// The work that a setting can move: that for earthquakes, for the wind, or both.
Scope work_moved_by(const std::string& key) {
    for (const LayerKind& kind : layer_kinds()) {
        if (key.starts_with("layers." + kind.spec.name + ".") && kind.spec.serves != Scope::nothing) {
            return kind.spec.serves.has(Scope::earthquake) ? Scope::earthquake : Scope::wind;
        }
    }
    if (key.starts_with("standards.") && key != "standards.tables") {
        return key == "standards.earthquake" ? Scope::earthquake : Scope::wind;
    }
    const std::string name = key.substr(key.rfind('.') + 1);
    for (const Hazard* hazard : hazards()) {
        if (hazard != hazards().front() && std::any_of(hazard->inputs.begin(), hazard->inputs.end(),
                                                       [&name](const Input& input) { return input.name == name; })) {
            return hazard->name == "earthquake" ? Scope::earthquake : Scope::wind;
        }
    }
    return Scope::criteria;
}

RecordedValues table_differences(const RunFacts& facts) {
    RecordedValues differences;
    for (const TableCheck& table : facts.tables.tables) {
        if (!table.differences.empty()) {
            differences[table.name] = join(table.differences);
        }
    }
    return differences;
}

/// Determinations are only ever added, so one that has gone or changed is worth a look.
void report_removed_determinations(const RunFacts& before, const RunFacts& after, Notices& notices) {
    const auto text_of = [](const Determination& one) { return fmt::format("{} ({})", one.heading(), one.gives); };
    std::set<std::string> gone;
    std::ranges::transform(before.determinations, std::inserter(gone, gone.end()), text_of);
    for (const Determination& one : after.determinations) {
        gone.erase(text_of(one));
    }
    if (!gone.empty()) {
        constexpr std::size_t most_named = 5;
        const std::vector<std::string> named(gone.begin(), std::next(gone.begin(), std::min(most_named, gone.size())));
        notices.add("determination_removed",
                    fmt::format("Removed or altered since the earlier result: determination {}{}. If that was not "
                                "meant, restore the layer.",
                                join(named, "; "), gone.size() > most_named ? " and others" : ""));
    }
}

} // namespace

bool RecordChanges::has_arrived(std::string_view input) const {
    return std::find(arrived.begin(), arrived.end(), input) != arrived.end();
}

bool RecordChanges::is_read_otherwise(const std::string& input) const {
    // The settings know a join by its place, and the inputs by its name.
    const std::string table = input.starts_with("joins.") ? "joins." : job_key_of(input) + ".";
    return std::any_of(keys.begin(), keys.end(), [&table](const std::string& key) {
        return key.starts_with(table) && !is_beside_criteria(key) && !key.starts_with("sites.columns.") &&
               key != "sites.position" && key != "layers.buildings.default_height";
    });
}

bool RecordChanges::settings_bear_on(std::string_view hazard) const {
    const Scope work = hazard == "earthquake" ? Scope::earthquake : Scope::wind;
    return std::any_of(keys.begin(), keys.end(), [&](const std::string& key) {
        return !is_beside_criteria(key) && (hazard.empty() || work_moved_by(key).has(work));
    });
}

std::string job_key_of(const std::string& input) {
    const bool is_layer = input != "sites" && !input.starts_with("joins") && !input.starts_with("assessments") &&
                          !input.starts_with("standards.");
    return is_layer ? "layers." + input : input;
}

bool ids_are_row_numbers(const StoredResult& result) {
    for (std::size_t row = 0; row < result.size(); ++row) {
        if (result.id(row) != std::to_string(row + 1)) {
            return false;
        }
    }
    const std::optional<RunRecord>& record = result.record();
    return result.size() > 0 && !(record && record->settings.contains("/sites/id"));
}

RecordChanges compare_records(const RunRecord& before, const RunRecord& after) {
    RecordChanges changes{.other_program = before.build != after.build || before.version != after.version};
    for_each_difference(before.settings, after.settings,
                        [&](const auto& pointer, const auto& key, const auto& old_value, const auto& new_value) {
                            if (is_telling_setting(pointer)) {
                                changes.settings.push_back(fmt::format("{}: {} -> {}", key, old_value, new_value));
                                changes.keys.push_back(key);
                            }
                        });
    for_each_difference(input_fingerprints(before), input_fingerprints(after),
                        [&](const auto& /*pointer*/, const auto& key, const auto&... /*values*/) {
                            changes.inputs.push_back(key.substr(0, key.rfind('.')));
                        });
    for_each_difference(
        path_counts(before), path_counts(after),
        [&](const auto& /*pointer*/, const auto& key, const auto&... /*values*/) { changes.keys.push_back(key); });
    if (!before.facts || !after.facts) {
        return changes;
    }
    changes.other_tables = table_differences(*before.facts) != table_differences(*after.facts);
    for (const LayerFacts& now : after.facts->layers) {
        for (const LayerFacts& was : before.facts->layers) {
            if (was.name == now.name && (now.fingerprint.empty() || was.fingerprint != now.fingerprint)) {
                changes.arrived.push_back(now.name);
            }
        }
    }
    return changes;
}

RecordChanges compare_records(const StoredResult& before, const StoredResult& after, Notices& notices) {
    const std::optional<RunRecord>& old_record = before.record();
    const std::optional<RunRecord>& new_record = after.record();
    if (ids_are_row_numbers(before) || ids_are_row_numbers(after)) {
        notices.add("row_number_ids",
                    "The ids are only row numbers, so one row added or removed makes all after it seem "
                    "to have changed. Name a lasting id with id in [sites].");
    }
    for (const StoredResult* result : {&before, &after}) {
        if (!result->doubt().empty()) {
            notices.add("rows_differ_from_record", result->doubt());
        }
    }
    if (!old_record || !new_record) {
        notices.add("no_record",
                    fmt::format("{} has no run record, so a change of settings may be put down to a layer.",
                                (old_record ? after : before).name()));
        return {};
    }
    if (old_record->version != new_record->version) {
        const auto version = [](const RunRecord& record) { return record.version.empty() ? "none" : record.version; };
        notices.add("versions_differ",
                    fmt::format("The results are from sitehazard {} and {}, whose methods may differ.",
                                version(*old_record), version(*new_record)));
    }
    if (old_record->facts && new_record->facts) {
        report_removed_determinations(*old_record->facts, *new_record->facts, notices);
    }
    return compare_records(*old_record, *new_record);
}

} // namespace sitehazard
