#pragma once

#include "base/table.hpp"
#include "structures/framework/calculator.hpp"

#include <span>

namespace sitehazard {

/// From the least urgent.
enum class Priority : std::uint8_t { set_aside, low, medium, high };

std::string_view priority_name(Priority priority);

/// What is known of one input of a building: a number, the index of a choice, or text as class_key() gives it.
struct Fact {
    double number = no_value;
    std::string word;
};

enum class Fit : std::uint8_t { no, maybe, yes };

/// What one cell of a rule asks of one input.
struct Condition {
    std::size_t input = 0;
    Fit when_blank = Fit::maybe;
    std::vector<Range> ranges;
    std::vector<std::string> words;

    [[nodiscard]] Fit fit(const Fact& fact) const;
};

struct PriorityRule {
    std::optional<Priority> priority; ///< none for a rule that only adds points
    std::string category;
    double points = 0;
    std::string reason;
    std::string source;
    std::vector<Condition> conditions;

    /// `facts` has one for each input. A blank among them may leave the answer open.
    [[nodiscard]] Fit fit(std::span<const Fact> facts) const;
};

/// A table of rules, and the inputs that it reads.
struct PriorityRules {
    std::vector<Parameter> inputs;
    std::vector<PriorityRule> rules;
    /// May fill in blanks, one fact for each input, before the rules are read.
    void (*prepare)(const Sheet&, const PriorityRules&, std::span<Fact>) = nullptr;
};

/// A column that is neither a part of a rule nor a built-in input declares an input of its own. `places` names each
/// row for messages, and `further` are built in for this table alone. @throws ValueError that names the row and column.
PriorityRules read_priority_rules(const std::vector<TableRow>& rows, const std::vector<std::string>& places,
                                  const std::vector<Parameter>& further = {});

/// MBIE's profile categories of earthquake-prone buildings, and the types of a Bill that is not yet law.
enum class BuiltInRules : std::uint8_t { methodology_2017, bill_2025 };
/// In that order, as `rules` names them.
const std::vector<std::string>& built_in_rule_names();
std::optional<BuiltInRules> built_in_rules_named(std::string_view name);

/// Where to look first, by built-in rules.
Calculator priority_calculator(BuiltInRules rules = BuiltInRules::methodology_2017);

/// The same by a council's own rules.
Calculator priority_calculator(PriorityRules rules);

} // namespace sitehazard
