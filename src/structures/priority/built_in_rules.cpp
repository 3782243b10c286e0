#include "structures/priority/priority.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

enum class SeismicZone : std::uint8_t { low, medium, high };

PriorityRules built_in_priority_rules(std::string_view file, const std::vector<Parameter>& further = {}) {
    const std::vector<TableRow> rows = built_in_table(file);
    return read_priority_rules(rows, std::vector<std::string>(rows.size(), "the built-in rules"), further);
}

/// Z can show that a place stays in the Bill's zones, but not that it leaves them: Auckland and Dunedin share a Z.
void prepare_for_bill(const Sheet& sheet, const PriorityRules& table, std::span<Fact> facts) {
    sheet.warn("not_yet_law", "These rules follow a Bill of 2025, which is not yet law and may change.");
    const double z = sheet.optional("hazard_factor");
    if (!(z >= 0.15)) {
        return;
    }
    const auto input = std::find_if(table.inputs.begin(), table.inputs.end(),
                                    [](const Parameter& one) { return one.name == "seismic_zone"; });
    double& zone = facts[input - table.inputs.begin()].number;
    if (!known(zone)) {
        const auto by_z = static_cast<std::size_t>(z >= 0.3 ? SeismicZone::high : SeismicZone::medium);
        zone = static_cast<double>(by_z);
        sheet.word({"zone_by_z", "Seismic zone, for want of seismic_zone", "medium from Z = 0.15, high from 0.3", "",
                    "Building Act 2004 s 133AD; that the Bill keeps these areas [D]"},
                   input->choices[by_z]);
    } else if (zone == static_cast<double>(SeismicZone::low)) {
        sheet.warn("zone_doubtful", "seismic_zone is low, though Z is 0.15 or more. Check it.");
    }
}

Calculator bill_calculator() {
    PriorityRules rules = built_in_priority_rules(
        "structures/priority_rules_bill_2025.csv",
        {input::choice("seismic_zone", "Seismic zone under the Bill; needed where Z is under 0.15",
                       {"low", "medium", "high"}),
         input::yes_or_no("urban_centre", "In an urban centre under the Bill; if absent, taken to be")});
    rules.prepare = prepare_for_bill;
    Calculator calculator = priority_calculator(std::move(rules));
    calculator.title = "Where to look first, by the Bill of 2025 (not yet law)";
    calculator.caveat += " Its types are those of the Building (Earthquake-prone Buildings) Amendment Bill of 2025, "
                         "which is not yet law.";
    return calculator;
}

} // namespace

const std::vector<std::string>& built_in_rule_names() {
    static const std::vector<std::string> names{"methodology_2017", "bill_2025"};
    return names;
}

std::optional<BuiltInRules> built_in_rules_named(std::string_view name) {
    for (std::size_t i = 0; i < built_in_rule_names().size(); ++i) {
        if (name_key(built_in_rule_names()[i]) == name_key(name)) {
            return static_cast<BuiltInRules>(i);
        }
    }
    return {};
}

Calculator priority_calculator(BuiltInRules rules) {
    if (rules == BuiltInRules::bill_2025) {
        return bill_calculator();
    }
    Calculator calculator = priority_calculator(built_in_priority_rules("structures/priority_rules.csv"));
    calculator.caveat +=
        " Its categories are those of MBIE's methodology of 3 July 2017, which a Bill of 2025 would narrow.";
    return calculator;
}

} // namespace sitehazard
