#include "structures/priority/priority.hpp"

#include "base/error.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "standards/wind/land_cover.hpp"
#include "structures/seismic/hazard.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

const std::vector<std::string> priority_names{"set aside", "low", "medium", "high"};
const std::vector<std::string> rule_parts{"priority", "category", "points", "reason", "source", "notes"};

std::vector<Parameter> built_in_facts() {
    return {
        input::choice("construction", "What resists lateral load; urm is unreinforced masonry",
                      {"timber", "urm", "reinforced_masonry", "concrete", "steel", "other"})
            .example("concrete"),
        input::choice("use",
                      "Main use; apartments have two or more storeys and three or more households, or are a hostel",
                      {"house", "apartments", "commercial", "industrial", "public", "education", "hospital",
                       "emergency", "farm", "outbuilding", "other"})
            .example("commercial"),
        input::whole("year", "Year of design, or else of construction", {1000, 2200}).example("1962"),
        input::whole("storeys", "Storeys", {1, 200}).example("4"),
        input::number("building_height", "Height above the lowest ground", "m", {0.5, 900})
            .from_footprint(Measure::building_height),
        input::number("hazard_factor", "Hazard factor Z", "", {0.01, 2}).example("0.4").from_site(input::hazard_factor),
        soil_class_input().example("C"),
        input::number("plan_area", "Area of the footprint, for the order within a score", "m2", {0, 1e12})
            .example("400")
            .from_footprint(Measure::plan_area),
    };
}

bool is_comparison(std::string_view text) {
    return text.starts_with('<') || text.starts_with('>');
}

/// ">=0.15 <0.3"
Range compared_range(std::string_view text, const Parameter& input) {
    Range range;
    for (text = trim(text); !text.empty();) {
        const bool below = text.starts_with('<');
        const bool inclusive = text.substr(1).starts_with('=');
        const std::size_t end = std::min(text.find_first_of("<>", 1), text.size());
        const double limit = read_number(text.substr(0, end).substr(inclusive ? 2 : 1), input.range, input.unit);
        (below ? range.max : range.min) = inclusive ? limit : std::nextafter(limit, below ? -infinity : infinity);
        text.remove_prefix(end);
    }
    if (range.min > range.max) {
        throw ValueError("no number meets these limits. Put | between alternatives.");
    }
    return range;
}

/// The alternatives of a cell, without any "given" before them.
std::vector<std::string_view> alternatives_in(std::string_view cell, Fit& when_blank) {
    if (lower(cell).starts_with("given ")) {
        cell.remove_prefix(cell.find(' '));
        when_blank = Fit::no;
    }
    std::vector<std::string_view> all;
    for (std::size_t start = 0; start <= cell.size();) {
        const std::size_t end = std::min(cell.find('|', start), cell.size());
        all.push_back(trim(cell.substr(start, end - start)));
        start = end + 1;
    }
    return all;
}

Condition read_condition(std::string_view cell, const Parameter& input, std::size_t index) {
    Condition condition{index};
    for (const std::string_view text : alternatives_in(cell, condition.when_blank)) {
        if (lower(text) == "blank") {
            condition.when_blank = Fit::yes;
        } else if (input.kind == Parameter::Kind::text) {
            if (is_comparison(text)) {
                throw ValueError("{} compares a number, but other rules give this column words.", quote(text));
            }
            condition.words.push_back(class_key(text));
        } else if (input.kind != Parameter::Kind::choice && is_comparison(text)) {
            condition.ranges.push_back(compared_range(text, input));
        } else {
            const double value = input.read_value(text);
            condition.ranges.push_back({value, value});
        }
    }
    return condition;
}

/// The measure, result or numeric input of a site that a council's own column is named after, if any.
SiteLink link_named(const std::string& column) {
    const Input* input = find_input(column);
    const bool is_number = input != nullptr && input->choices.empty();
    return {is_number ? input : nullptr, find_column(column), find_measure(column)};
}

/// A number if the rules hold only numbers for it, and otherwise text.
Parameter own_fact(const std::string& column, const std::vector<TableRow>& rows) {
    bool has_words = false;
    for (const TableRow& row : rows) {
        Fit ignored = Fit::no;
        for (const std::string_view text : alternatives_in(trim(row.text(column)), ignored)) {
            has_words = has_words ||
                        !(text.empty() || lower(text) == "blank" || is_comparison(text) || known(plain_number(text)));
        }
    }
    const std::string meaning = "A column of the rules";
    if (has_words) {
        return input::text(column, meaning);
    }
    Parameter number = input::number(column, meaning, "", {-1e12, 1e12});
    number.link = link_named(column);
    return number;
}

PriorityRule read_rule(const TableRow& row, const std::vector<Parameter>& inputs, std::string& column) {
    const auto cell = [&](const std::string& name) {
        const auto found = row.cells.find(column = name);
        return found != row.cells.end() ? trim(found->second) : std::string_view();
    };
    PriorityRule rule;
    if (!cell("priority").empty()) {
        rule.priority = static_cast<Priority>(input::choice("", "", priority_names).read_value(cell("priority")));
    }
    rule.category = cell("category");
    rule.points = cell("points").empty() ? 0 : read_number(cell("points"), {-1e6, 1e6});
    rule.source = cell("source");
    rule.reason = cell("reason");
    if (rule.reason.empty()) {
        throw ValueError("is empty. Every rule must give its reason.");
    }
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (const std::string_view text = cell(inputs[i].name); !text.empty()) {
            rule.conditions.push_back(read_condition(text, inputs[i], i));
        }
    }
    return rule;
}

} // namespace

std::string_view priority_name(Priority priority) {
    return priority_names[static_cast<std::size_t>(priority)];
}

Fit Condition::fit(const Fact& fact) const {
    if (!known(fact.number)) {
        return when_blank;
    }
    const bool holds =
        std::any_of(ranges.begin(), ranges.end(), [&](Range range) { return range.contains(fact.number); }) ||
        std::find(words.begin(), words.end(), fact.word) != words.end();
    return holds ? Fit::yes : Fit::no;
}

Fit PriorityRule::fit(std::span<const Fact> facts) const {
    Fit worst = Fit::yes;
    for (auto condition = conditions.begin(); condition != conditions.end() && worst != Fit::no; ++condition) {
        worst = std::min(worst, condition->fit(facts[condition->input]));
    }
    return worst;
}

PriorityRules read_priority_rules(const std::vector<TableRow>& rows, const std::vector<std::string>& places,
                                  const std::vector<Parameter>& further) {
    constexpr std::size_t most_columns = 60;
    if (rows.empty() || !rows.front().cells.contains("priority") || rows.front().cells.size() > most_columns) {
        throw ValueError("the table needs a column named priority, at most {} columns, and at least one rule.",
                         most_columns);
    }
    PriorityRules table{input::all({built_in_facts(), further})};
    for (const auto& [column, text] : rows.front().cells) {
        const auto is_it = [&column = column](const Parameter& input) { return input.name == column; };
        if (std::find(rule_parts.begin(), rule_parts.end(), column) == rule_parts.end() &&
            std::none_of(table.inputs.begin(), table.inputs.end(), is_it)) {
            table.inputs.push_back(own_fact(column, rows));
        }
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        std::string column;
        try {
            table.rules.push_back(read_rule(rows[i], table.inputs, column));
        } catch (const ValueError& error) {
            throw ValueError("{}, column {}: {}", places.at(i), quote(column), error.what());
        }
    }
    if (std::none_of(table.rules.begin(), table.rules.end(),
                     [](const PriorityRule& rule) { return rule.priority && rule.conditions.empty(); })) {
        throw ValueError("some buildings would fit no rule. End the table with a priority that has no conditions. "
                         "Every column is a condition but for {}.",
                         join(rule_parts));
    }
    return table;
}

} // namespace sitehazard
