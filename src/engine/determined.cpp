#include "engine/determined.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/final_zone.hpp"
#include "layers/determinations/choice.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// A value that the program found, which is not known to as many figures as one that was typed.
std::string found_text(const Input& input, double value) {
    constexpr double three_figures = 100;
    return input.choices.empty() && std::abs(value) < three_figures ? fmt::format("{:.3g}", value) : input.text(value);
}

/// What the site has for an input without the determinations; no_value if nothing.
double value_without(const Input& input, const SiteWorking& without) {
    const auto used = std::ranges::find(without.inputs, &input, &UsedInput::input);
    if (used != without.inputs.end()) {
        return used->chosen.value;
    }
    const Column* column = find_column(input.name);
    const Cell cell = column != nullptr ? column->value(without.result) : Cell();
    if (!input.choices.empty()) {
        return place_among(input, to_text(cell));
    }
    return std::holds_alternative<double>(cell) ? std::get<double>(cell) : no_value;
}

void find_replaced(const Input& input, const SiteWorking& working, const SiteWorking& without, DeterminedValue& shown) {
    const InputValues& determined = working.result.of<SiteDeterminations>().values;
    Range replaced{infinity, -infinity};
    bool is_used = false;
    for (const UsedInput& used : working.inputs) {
        const bool is_own = used.input == &input || (used.input->general == &input && !known(determined[*used.input]));
        if (is_own && used.chosen.source == Source::determination) {
            is_used = true;
            const double was = known(used.displaced) ? used.displaced : value_without(*used.input, without);
            replaced = {std::fmin(replaced.min, was), std::fmax(replaced.max, was)};
        }
    }
    if (!is_used) {
        shown.unused = "played no part";
    } else if (replaced.min <= replaced.max) {
        shown.replaced = found_text(input, replaced.min);
        if (const std::string most = found_text(input, replaced.max); most != shown.replaced) {
            shown.replaced += " to " + most;
        }
    }
}

/// "Without it: wind_zone Medium.", for the zones and classes that differ and that no determination gives itself.
std::string words_without(const SiteResult& result, const SiteResult& without) {
    const auto& determined = result.of<SiteDeterminations>();
    std::string list;
    for (const Column& column : result_columns()) {
        const Input* input = find_input(column.field.name);
        if (!column.headline || column.field.type != FieldType::text || column.field.name == "status" ||
            (input != nullptr && known(determined.values[*input]))) {
            continue;
        }
        if (const std::string was = to_text(column.value(without)); was != to_text(column.value(result))) {
            append_item(list, fmt::format("{} {}", column.field.name, was.empty() ? "none" : was), ", ");
        }
    }
    const auto applying = std::ranges::count(determined.all, Standing::applies, &SiteDetermination::standing);
    return list.empty() ? list : fmt::format("Without {}: {}.", applying > 1 ? "them" : "it", list);
}

} // namespace

void add_determinations(const SiteDeterminations& determined, const JobInputs& inputs, SiteResult& result) {
    SiteDeterminations& own = result.edit<SiteDeterminations>() = determined;
    const Input& answer = country_at(result.position) == Country::australia ? input::wind_class : input::wind_zone;
    own.has_final_zone = known(own.values[answer]) && !known(inputs.set[answer]);
    raise_determination_flags(own, result.flags);
    if (result.flags.status() == Status::failed && !own.reference.empty()) {
        result.message += fmt::format(" Determination {} applies there.", own.reference);
    }
}

void explain_determinations(const SiteWorking& without, const JobInputs& inputs, SiteWorking& working) {
    auto& determined = working.result.edit<SiteDeterminations>();
    for (SiteDetermination& one : determined.all) {
        for (const Input* input : all_inputs()) {
            const double value = one.record->values[*input];
            if (!known(value)) {
                continue;
            }
            DeterminedValue& shown = one.values.emplace_back(DeterminedValue{input->name, input->text(value)});
            if (one.standing != Standing::applies) {
                continue;
            }
            if (is_superseded(determined, one, *input)) {
                shown.unused = "superseded";
            } else if (known(inputs.set[*input]) || (input->general != nullptr && known(inputs.set[*input->general]))) {
                shown.unused = "outranked by --set";
            } else {
                find_replaced(*input, working, without, shown);
            }
        }
    }
    if (working.result.flags.status() != Status::failed && without.result.flags.status() != Status::failed) {
        determined.without = words_without(working.result, without.result);
    }
}

} // namespace sitehazard
