#include "model/run/run_record.hpp"

#include "base/error.hpp"
#include "model/run/record_json.hpp"

#include <fmt/format.h>

namespace sitehazard {
namespace {

std::string recorded_text(const RecordJson& object, const char* key) {
    return object.contains(key) && object.at(key).is_string() ? object.at(key).get<std::string>() : "";
}

/// Nothing if `read` finds a member absent, or of the wrong type.
template <typename Read>
auto if_well_formed(Read read) -> std::optional<decltype(read())> {
    try {
        return read();
    } catch (const RecordJson::exception&) {
        return std::nullopt;
    }
}

std::map<std::string, double> recorded_numbers(const RecordJson& facts) {
    std::map<std::string, double> numbers;
    for (const auto& item : facts.items()) {
        if (item.value().is_number()) {
            numbers[item.key()] = item.value().get<double>();
        } else if (item.value().is_object()) {
            for (const auto& member : item.value().items()) {
                if (member.value().is_number()) {
                    numbers[item.key() + "/" + member.key()] = member.value().get<double>();
                }
            }
        }
    }
    return numbers;
}

TableChecks recorded_checks(const RecordJson& input) {
    TableChecks checks{recorded_text(input, "fingerprint")};
    for (const RecordJson& table : input.value("checks", RecordJson::array())) {
        checks.tables.push_back({table.at("table"), recorded_text(table, "checked_by"),
                                 recorded_text(table, "checked_on"), table.at("checked"), table.at("differences")});
    }
    return checks;
}

std::vector<Determination> recorded_determinations(const RecordJson& input) {
    std::vector<Determination> all;
    for (const RecordJson& one : input.value("entries", RecordJson::array())) {
        all.push_back({one.at("reference"), one.at("author"), one.at("date"), recorded_text(one, "expires"),
                       recorded_text(one, "note"), one.at("gives")});
    }
    return all;
}

RunFacts recorded_facts(const RecordJson& record) {
    RunFacts facts{record.at("run_id"), recorded_text(record, "started"), recorded_text(record, "job")};
    const RecordJson inputs = record.value("inputs", RecordJson::object());
    for (const auto& item : inputs.items()) {
        const RecordJson& input = item.value();
        facts.layers.push_back({item.key(), input.value("files", std::vector<std::string>()),
                                recorded_text(input, "modified"), recorded_text(input, "fingerprint"),
                                recorded_text(input, "credit"), recorded_numbers(input.value("facts", RecordJson()))});
    }
    facts.tables = recorded_checks(inputs.value("standards.tables", RecordJson::object()));
    facts.determinations = recorded_determinations(inputs.value("determinations", RecordJson::object()));
    for (const RecordJson& notice : record.value("notices", RecordJson::array())) {
        facts.notices.push_back({recorded_text(notice, "code"), recorded_text(notice, "text")});
    }
    return facts;
}

RecordedCounts recorded_counts(const RecordJson& record) {
    RecordedCounts counts{record.at("sites"), record.at("ok"), record.at("partial"), record.at("failed")};
    record.at("flags").get_to(counts.by_flag);
    record.value("unflagged_doubts", RecordJson::object()).get_to(counts.by_waived);
    return counts;
}

std::map<std::string, std::string> recorded_settings(const RecordJson& record) {
    std::map<std::string, std::string> settings;
    const RecordJson flat = record.value("settings", RecordJson()).flatten();
    for (const auto& item : flat.items()) {
        const RecordJson& value = item.value();
        if (value.is_string()) {
            settings[item.key()] = value.get<std::string>();
        } else if (value.is_number()) {
            settings[item.key()] = fmt::format("{}", value.get<double>());
        } else if (!value.is_null()) {
            settings[item.key()] = value.dump();
        }
    }
    return settings;
}

} // namespace

std::optional<RunRecord> RunRecord::parse(std::string text) {
    using Digests = std::map<std::string, std::string>;
    const RecordJson json = RecordJson::parse(text, nullptr, false);
    if (!json.is_object() || !json.value("format_version", RecordJson()).is_number()) {
        return std::nullopt;
    }
    const RecordJson sites = json.value("sites", RecordJson());
    return RunRecord{.text = std::move(text),
                     .format_version = json.at("format_version"),
                     .run_id = recorded_text(json, "run_id"),
                     .version = recorded_text(json, "version"),
                     .build = recorded_text(json, "build"),
                     .fingerprint = recorded_text(json, "fingerprint"),
                     .shard = recorded_text(json, "shard"),
                     .sites = sites.is_number_unsigned() ? std::optional(sites.get<std::size_t>()) : std::nullopt,
                     .counts = if_well_formed([&] { return recorded_counts(json); }),
                     .facts = if_well_formed([&] { return recorded_facts(json); }),
                     .output_files =
                         if_well_formed([&] { return json.at("output_files").get<Digests>(); }).value_or(Digests()),
                     .settings = recorded_settings(json),
                     .output_columns = if_well_formed([&] {
                                           return json.at("output_columns").get<std::vector<std::string>>();
                                       }).value_or(std::vector<std::string>())};
}

const RunFacts& RunRecord::require_facts(const std::string& name) const {
    if (!facts) {
        throw RunError("the run record of {} is not as a run writes it. Restore it, or remove it to go on without.",
                       name);
    }
    return *facts;
}

} // namespace sitehazard
