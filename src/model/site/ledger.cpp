#include "model/site/ledger.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

struct SourceNames {
    std::string_view name;
    std::string_view words;
    std::string_view origin;
};

const SourceNames& names_of(Source source) {
    static constexpr std::array<SourceNames, static_cast<std::size_t>(Source::none) + 1> names{{
        {"imposed", "Overridden", "override"},
        {"set", "Given: --set", "site"},
        {"determination", "Determination", "site"},
        {"column", "Given: column", "column"},
        {"given", "Given", "given"},
        {"overrides", "Given: override", "site"},
        {"computed", "Calculated", "computed"},
        {"footprint", "Footprint", "footprint"},
        {"site", "Site", "site"},
        {"layer", "Layer", "site"},
        {"defaults", "Given: default", "default"},
        {"built_in", "Built in", "default"},
        {"assumed", "Assumed", "site"},
        {"", "Calculated", ""},
    }};
    return names[static_cast<std::size_t>(source)];
}

} // namespace

std::string_view source_name(Source source) {
    return names_of(source).name;
}

std::string_view source_words(Source source) {
    return names_of(source).words;
}

std::string_view origin_name(Source source) {
    return names_of(source).origin;
}

Sourced Ledger::given_except(const Input& input, double unwanted) const {
    return given_from(Source::set, input, unwanted);
}

Sourced Ledger::given_from(Source best, const Input& input, double unwanted) const {
    const std::array<std::pair<const InputValues*, Source>, 5> levels{{{&job_->set, Source::set},
                                                                       {determined_, Source::determination},
                                                                       {columns_, Source::column},
                                                                       {&job_->overrides, Source::overrides},
                                                                       {&job_->defaults, Source::defaults}}};
    for (const auto& [values, source] : levels) {
        if (values == nullptr || values->all().empty() || source < best) {
            continue;
        }
        const double own = (*values)[input];
        const double value = known(own) || input.general == nullptr ? own : (*values)[*input.general];
        if (known(value) && value != unwanted) {
            return {value, source};
        }
    }
    return sourced(input.built_in, Source::built_in);
}

Sourced Ledger::settle(const Input& input, Sourced found) {
    const Sourced typed = given(input);
    if (found.source < typed.source) {
        if (typed.source == Source::defaults) {
            pass_over(input, found.source);
        }
        record(input, found);
        return found;
    }
    if (typed.source == Source::determination) {
        keep(input, typed, undetermined(input, found));
    } else {
        keep(input, typed, found.source < Source::assumed ? found.value : no_value);
    }
    return typed;
}

double Ledger::undetermined(const Input& input, Sourced found) const {
    const Sourced below = given_from(Source::column, input);
    return found.source < below.source ? found.value : below.value;
}

const Input& Ledger::default_behind(const Input& input) const {
    return input.general == nullptr || known(job_->defaults[input]) ? input : *input.general;
}

void Ledger::record(const Input& input, Sourced chosen, double displaced) {
    const bool is_determined = chosen.source == Source::determination;
    keep(input, chosen, is_determined ? undetermined(input, sourced(displaced, Source::layer)) : displaced);
}

void Ledger::keep(const Input& input, Sourced chosen, double displaced) {
    if (std::uint8_t& place = places_[input.index]; place == 0) {
        constexpr std::size_t usual_count = 80;
        used_.reserve(usual_count);
        used_.push_back({&input, chosen, displaced});
        place = static_cast<std::uint8_t>(used_.size());
    } else {
        used_[place - 1] = {&input, chosen, displaced};
    }
    if (chosen.source == Source::defaults) {
        input_use_.used.set(default_behind(input).index);
    }
}

void Ledger::pass_over(const Input& input, Source winner) {
    if (winner == Source::layer && given(input).source == Source::defaults) {
        input_use_.outranked.set(default_behind(input).index);
    }
}

UsedInput Ledger::use_of(const Input& input) const {
    const std::uint8_t place = places_[input.index];
    return place > 0 ? used_[place - 1] : UsedInput{&input};
}

InputUse Ledger::input_use() const {
    InputUse use = input_use_;
    const auto has_played = [this](const Input* input) { return static_cast<bool>(use_of(*input).chosen); };
    for (const InputValues* values : {&job_->set, columns_, &job_->overrides, &job_->defaults}) {
        for (const auto& [input, value] : values->all()) {
            use.given[input->index] = use.given[input->index] || value != input->built_in;
            use.played[input->index] =
                has_played(input) || std::any_of(input->directions.begin(), input->directions.end(), has_played);
        }
    }
    return use;
}

std::string Ledger::sources(std::span<const Input* const> inputs) const {
    std::string list;
    list.reserve(512);
    const auto source_of = [this](const Input* input) { return use_of(*input).chosen.source; };
    const auto add = [&list](const Input* input, Source source) {
        if (source != Source::none) {
            (((list += input->name) += '=') += source_name(source)) += ';';
        }
    };
    for (const Input* input : inputs) {
        if (input->general != nullptr) {
            continue;
        }
        const std::vector<const Input*>& each = input->directions;
        const Source first = source_of(each.empty() ? input : each.front());
        if (std::all_of(each.begin(), each.end(), [&](const Input* one) { return source_of(one) == first; })) {
            add(input, first);
            continue;
        }
        for (const Input* one : each) {
            add(one, source_of(one));
        }
    }
    if (!list.empty()) {
        list.pop_back();
    }
    return list;
}

std::string Ledger::overridden(std::span<const Input* const> inputs) const {
    std::string list;
    if (std::ranges::none_of(used_, &UsedInput::was_replaced)) {
        return list;
    }
    for (const Input* input : inputs) {
        if (const UsedInput used = use_of(*input); used.was_replaced()) {
            append_item(
                list,
                fmt::format("{}={} (was {})", input->name, input->text(used.chosen.value), input->text(used.displaced)),
                ";");
        }
    }
    return list;
}

} // namespace sitehazard
