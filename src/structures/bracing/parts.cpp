#include "structures/bracing/bracing.hpp"

#include <algorithm>
#include <utility>

namespace sitehazard::bracing {
namespace {

/// Subfloors add up, and so do the walls that stand on the lowest floors, and those of upper storeys.
Level tier_of(const Braced& part) {
    return part.level == Level::lower ? Level::single : part.level;
}

std::vector<std::string> part_summary_row(std::string_view name, std::string_view level, const Braced& part) {
    const auto whole = [](double value) { return known(value) ? fmt::format("{:.0f}", value) : ""; };
    return {std::string(name),
            std::string(level),
            whole(part.demand.wind_across),
            whole(part.demand.wind_along),
            whole(part.demand.earthquake),
            whole(part.piles[0]),
            whole(part.piles[1]),
            std::string(outcome_name(part.outcome))};
}

/// In the directions of the house's own ridge.
Braced sum_of_parts(const Sheet& sheet, const std::vector<Sheet>& parts, const std::vector<Braced>& results) {
    Braced sum{.demand = {}, .piles = {}};
    for (std::size_t i = 0; i < parts.size(); ++i) {
        Braced part = results[i];
        if (parts[i].flag("turned")) {
            std::swap(part.demand.wind_across, part.demand.wind_along);
            std::swap(part.piles[0], part.piles[1]);
        }
        sum.demand = {sum.demand.wind_across + part.demand.wind_across, sum.demand.wind_along + part.demand.wind_along,
                      sum.demand.earthquake + part.demand.earthquake};
        sum.piles = {sum.piles[0] + part.piles[0], sum.piles[1] + part.piles[1]};
    }
    const auto total = [&sheet](std::string_view key, std::string_view meaning, std::string_view unit, double value) {
        return known(value) ? sheet.step({key, meaning, "sum over the parts", unit, "[D]"}, value) : value;
    };
    sum.demand = {total("wind_across", "Wind demand across the main ridge", "BU", sum.demand.wind_across),
                  total("wind_along", "Wind demand along the main ridge", "BU", sum.demand.wind_along),
                  total("earthquake", "Earthquake demand, each way", "BU", sum.demand.earthquake)};
    sum.piles = {total("piles_across", "Fewest piles across the main ridge", "", sum.piles[0]),
                 total("piles_along", "Fewest piles along the main ridge", "", sum.piles[1])};
    return sum;
}

} // namespace

Parameter parts_input(const std::vector<Parameter>& house) {
    std::vector<Parameter> each = input::inherited(house);
    for (Parameter& parameter : each) {
        parameter.is_inherited = !parameter.name.starts_with("plan_"); // the whole plan is no part's
    }
    each.push_back(input::flag("turned", "Its ridge is at right angles to the main one"));
    return input::rows("parts", "For a house in several parts: each with its own storeys, plan and lines", 20,
                       input::all({each, line_inputs()}))
        .standing_alone();
}

void conclude_parts(const Sheet& sheet, const std::vector<Sheet>& parts, const std::vector<Braced>& results) {
    sheet.heading("The whole house");
    CalculationSummary summary{
        "The parts of the house",
        {"Part", "Level", "Wind across", "Wind along", "Earthquake", "Piles across", "Piles along", "Result"}};
    summary.text =
        "Demands are in BU, and piles are the fewest that serve. A part's directions are those of its own ridge.";
    Outcome worst = Outcome::pass;
    bool can_sum = true;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const Braced& part = results[i];
        const bool is_worked = part.outcome != Outcome::specific_design;
        worst = std::max(worst, part.outcome);
        can_sum = can_sum && is_worked && tier_of(part) == tier_of(results.front());
        summary.rows.push_back(
            part_summary_row(fmt::format("{}{}", parts[i].name(), parts[i].flag("turned") ? " (turned)" : ""),
                             is_worked ? level_names()[static_cast<std::size_t>(part.level)] : "", part));
    }
    if (can_sum) {
        Braced sum = sum_of_parts(sheet, parts, results);
        sum.outcome = worst;
        summary.rows.push_back(part_summary_row("The house", "", sum));
        sheet.verdict("The house's demand is {:.0f} BU across and {:.0f} BU along for wind, and {:.0f} BU each way for "
                      "earthquake.",
                      sum.demand.wind_across, sum.demand.wind_along, sum.demand.earthquake);
    } else {
        sheet.verdict("Each part's demand stands alone: they are added only if all are worked, and at the same level.");
    }
    sheet.word({"result", "Result", "that of the worst part"}, outcome_name(worst));
    if (worst == Outcome::pass) {
        sheet.verdict("Every part passes every check that was made.");
    }
    sheet.note("Each part must meet its own demand with its own bracing. Nothing is deducted where parts overlap or "
               "shelter one another, and a pile counts in only one.");
    sheet.summarise(std::move(summary));
}

} // namespace sitehazard::bracing
