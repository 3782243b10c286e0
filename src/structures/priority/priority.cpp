#include "structures/priority/priority.hpp"

#include "base/text.hpp"
#include "standards/wind/land_cover.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

std::vector<Fact> facts_of(const Sheet& sheet, const std::vector<Parameter>& inputs) {
    std::vector<Fact> facts;
    facts.reserve(inputs.size());
    for (const Parameter& input : inputs) {
        facts.push_back(
            {sheet.optional(input.name), input.kind == Parameter::Kind::text ? class_key(sheet.text(input.name)) : ""});
    }
    return facts;
}

/// What the blanks of a building leave open.
struct OpenRules {
    const PriorityRule* worst = nullptr; ///< the most urgent rule that might fit, if it is above the one that does
    std::string missing;
};

OpenRules open_rules(const PriorityRules& table, const PriorityRule& decided, std::span<const Fact> facts) {
    OpenRules open;
    std::vector<bool> needed(facts.size());
    for (const PriorityRule* rule = table.rules.data(); rule != &decided; ++rule) {
        if (rule->priority > decided.priority && rule->fit(facts) == Fit::maybe) {
            open.worst = open.worst == nullptr || rule->priority > open.worst->priority ? rule : open.worst;
            for (const Condition& condition : rule->conditions) {
                needed[condition.input] =
                    needed[condition.input] || condition.fit(facts[condition.input]) == Fit::maybe;
            }
        }
    }
    for (std::size_t i = 0; i < needed.size(); ++i) {
        if (needed[i]) {
            append_item(open.missing, table.inputs[i].name, ";");
        }
    }
    return open;
}

/// Applies the rule that decides, and those that add to it. Gives the reasons.
std::string score_building(const Sheet& sheet, const PriorityRules& table, const PriorityRule& decided,
                           std::span<const Fact> facts) {
    std::string reasons;
    double score = 0;
    for (const PriorityRule& rule : table.rules) {
        const bool adds = !rule.priority && decided.priority != Priority::set_aside && rule.fit(facts) == Fit::yes;
        if (&rule == &decided || adds) {
            append_item(reasons, rule.reason, "; ");
            const std::string key = fmt::format("rule_{}", &rule - table.rules.data() + 1);
            score += sheet.step({key, rule.reason, "", "points", rule.source, either_sign}, rule.points);
        }
    }
    sheet.step({"score", "Score", "the sum of the points", "points", "", either_sign}, score);
    if (!decided.category.empty()) {
        sheet.word({"category", "Profile category", "", "", decided.source}, decided.category);
    }
    return reasons;
}

/// Breaks ties by how much floor stands in how strong a hazard, and how old it is. It rests on the building alone, so
/// it is no rank. A blank takes a value that does not send the building to the back.
void order_step(const Sheet& sheet) {
    const auto given_or = [&sheet](std::string_view key, double otherwise) {
        const double value = sheet.optional(key);
        return value > 0 ? value : otherwise;
    };
    constexpr double storey_height = 3;
    const double storeys = given_or("storeys", std::max(1.0, given_or("building_height", 9) / storey_height));
    const double age = 1 + std::max(0.0, 1976 - given_or("year", 1900)) / 100;
    sheet.step({"order", "Order within the score, the highest first",
                "Z x storeys x plan area x (1 + years before 1976 / 100); blanks are 0.6, height / 3 m or else 3, "
                "1000 m2 and 1900",
                "", "[D]"},
               given_or("hazard_factor", 0.6) * storeys * given_or("plan_area", 1000) * age);
}

void work_priority(const Sheet& sheet, const PriorityRules& table) {
    sheet.heading("Rules that fit");
    std::vector<Fact> facts = facts_of(sheet, table.inputs);
    if (table.prepare != nullptr) {
        table.prepare(sheet, table, facts);
    }
    const PriorityRule& decided = *std::find_if(table.rules.begin(), table.rules.end(), [&](const PriorityRule& rule) {
        return rule.priority && rule.fit(facts) == Fit::yes;
    });
    const OpenRules open = open_rules(table, decided, facts);
    // A blank must never send a building to the back of the queue.
    const bool undecided = open.worst != nullptr && decided.priority <= Priority::low;
    std::string reasons = undecided ? "" : score_building(sheet, table, decided, facts);
    order_step(sheet);
    if (open.worst != nullptr) {
        append_item(reasons,
                    fmt::format("Could be {} if: {}", priority_name(open.worst->priority.value_or(Priority::high)),
                                open.worst->reason),
                    "; ");
        sheet.word({"missing", "Inputs that could raise the priority"}, open.missing);
    }
    const std::string_view priority = undecided ? "unknown" : priority_name(decided.priority.value_or(Priority::high));
    sheet.word({"priority", "Priority", "that of the first rule to fit"}, priority);
    sheet.word({"reasons", "Reasons"}, reasons);
    sheet.governs("{}.", reasons);
    sheet.verdict("Priority: {}.", priority);
}

} // namespace

Calculator priority_calculator(PriorityRules rules) {
    Form form({rules.inputs});
    return {"priority",
            "Where to look first: a priority from year, construction, storeys, use, hazard and soil",
            std::move(form),
            {{{"priority"}, "", "high, medium, low, set aside or unknown"},
             {{"score", FieldType::real}, "points", "Orders the buildings, the highest first"},
             {{"category"}, "", "The profile category, if any"},
             {{"reasons"}, "", "The reasons, joined by semicolons"},
             {{"missing"}, "", "The absent inputs that could raise the priority"},
             {{"order", FieldType::real}, "", "Orders the buildings of one score, the highest first"}},
            [table = std::move(rules)](const Sheet& sheet) { work_priority(sheet, table); },
            "A priority only orders buildings for an engineer's attention. It is a screen, not an earthquake rating.",
            QuakeStandard::nzs1170_5};
}

} // namespace sitehazard
