#include "report/district/basis.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "model/geometry/direction.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace sitehazard {
namespace {

std::string setting_of(const RecordedSettings& settings, const std::string& pointer) {
    const auto found = settings.find(pointer);
    return found != settings.end() ? found->second : "";
}

/// The keys and values of one table, such as "/set/".
RecordedSettings settings_under(const RecordedSettings& settings, std::string_view table) {
    RecordedSettings own;
    for (const auto& [pointer, value] : settings) {
        if (pointer.starts_with(table)) {
            own[pointer.substr(table.size())] = value;
        }
    }
    return own;
}

/// The value that the job gives an input, for a result without its column.
std::string job_value(const RecordedSettings& settings, const std::string& name) {
    for (const std::string table : {"/set/", "/sites/columns/", "/overrides/", "/defaults/"}) {
        if (const std::string value = setting_of(settings, table + name); !value.empty()) {
            return table == "/sites/columns/" ? "site by site" : with_input_unit(name, value);
        }
    }
    return {};
}

/// "8 m", or "3 to 25 m, site by site".
std::string value_used(const ResultTable& table, const RecordedSettings& settings, const std::string& name) {
    const ResultColumn column(table, name);
    std::vector<double> values;
    values.reserve(table.size);
    for (std::size_t row = 0; row < table.size; ++row) {
        if (const double value = column.number(row); known(value)) {
            values.push_back(value);
        }
    }
    if (values.empty()) {
        return job_value(settings, name);
    }
    std::ranges::sort(values);
    const auto shown = [&name](double value) { return with_input_unit(name, fmt::format("{:.4g}", value)); };
    const double median = values[values.size() / 2];
    const std::size_t alike = std::ranges::count(values, median);
    if (alike == values.size()) {
        return shown(median);
    }
    if (2 * alike > table.size) {
        return fmt::format("{} at {} of sites, and otherwise the site's own", shown(median),
                           share_text(alike, table.size));
    }
    return fmt::format("{:.4g} to {}, site by site", values.front(), shown(values.back()));
}

/// Those of a table that are not the built-in values, in words.
std::string given_inputs(const RecordedSettings& settings, std::string_view table) {
    std::string list;
    for (const auto& [name, value] : settings_under(settings, table)) {
        const Input* input = find_input(name);
        const bool is_usual = input != nullptr && input->built_in == plain_number(value);
        if (table != "/defaults/" || !(is_usual || name == "height" || name == "importance_level")) {
            const std::string title = input != nullptr ? input_title(*input) : heading_of(name);
            append_item(list, fmt::format("{} {}", title, with_input_unit(name, value)), "; ");
        }
    }
    return list;
}

std::string editions_used(const ResultTable& table, const RecordedSettings& settings, bool australian) {
    std::string list = setting_of(settings, "/standards/wind");
    const ResultColumn column(table, "quake_standard");
    std::set<std::string> standards;
    for (std::size_t row = 0; row < table.size; ++row) {
        standards.insert(column.text(row));
    }
    standards.erase("");
    if (const std::string asked = setting_of(settings, "/standards/earthquake"); standards.empty() && !asked.empty()) {
        const std::string usual = australian ? "AS 1170.4" : "NZS 1170.5";
        standards.insert(asked == "auto" ? usual : asked);
    }
    for (const std::string& standard : standards) {
        append_item(list, standard, ", ");
    }
    return list;
}

std::string method_words(const RecordedSettings& settings, bool australian) {
    if (settings.empty()) {
        return {};
    }
    if (setting_of(settings, "/standards/zone_method") == "table") {
        return australian ? "by the table of AS 4055" : "by the table of NZS 3604";
    }
    return "by the calculated speed";
}

std::string position_words(const RecordedSettings& settings) {
    static const std::map<std::string, std::string> words{{"building", "each site's main building, or else its middle"},
                                                          {"centre", "the middle of each site"},
                                                          {"worst", "the windiest part of each site"}};
    const auto found = words.find(setting_of(settings, "/sites/position"));
    return found != words.end() ? found->second : "";
}

/// The choices of [standards] that are not the usual ones.
std::string readings_used(const RecordedSettings& settings) {
    std::string list;
    if (!settings.empty() && setting_of(settings, "/standards/hills") != "supported") {
        append_item(list, "every section through a hill counts", "; ");
    }
    if (const std::string least = setting_of(settings, "/standards/min_hill_height"); !least.empty() && least != "10") {
        append_item(list, fmt::format("hills count from {} m high", least), "; ");
    }
    if (setting_of(settings, "/standards/coastal_interpolation") == "true") {
        append_item(list, "cyclonic speeds fall with the distance from the coast", "; ");
    }
    return list;
}

} // namespace

std::string byline_of(const Determination& record) {
    return fmt::format("by {}, {}{}", record.author, date_text(record.date),
                       record.expires.empty() ? "" : ", until " + date_text(record.expires));
}

std::vector<std::string> recorded_assignments(const RecordedSettings& settings) {
    std::vector<std::string> assignments;
    for (const auto& [name, value] : settings_under(settings, "/set/")) {
        assignments.push_back(fmt::format("{}={}", name, value));
    }
    return assignments;
}

View basis_view(const ResultTable& table, const RecordedSettings& settings, bool australian) {
    View list;
    const auto add = [&list](std::string_view name, const std::string& value, bool stressed = false) {
        if (!value.empty()) {
            list.add({{"name", name}, {"value", notation(value)}, {"stressed", stressed}});
        }
    };
    add("Set for this run", given_inputs(settings, "/set/"), true);
    add("Roof height", value_used(table, settings, "height"));
    add("Importance level", value_used(table, settings, "importance_level"));
    add(australian ? "Wind class" : "Wind zone", method_words(settings, australian));
    add("Standards", editions_used(table, settings, australian));
    add("Worked at", position_words(settings));
    add("Imposed", given_inputs(settings, "/overrides/"));
    add("Where nothing better is known", given_inputs(settings, "/defaults/"));
    add("Reading", readings_used(settings));
    return list;
}

} // namespace sitehazard
