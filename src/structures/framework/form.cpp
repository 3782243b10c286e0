#include "structures/framework/form.hpp"

#include "base/error.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

std::uint8_t first_slot(std::string_view key) {
    return key.empty() ? 0 : key.size() * 31 + key.front() * 7 + key[key.size() / 2] * 3 + key.back();
}

double read_flag(const Cell& cell) {
    constexpr std::array<std::string_view, 10> words{"no", "yes", "false", "true", "n", "y", "f", "t", "0", "1"};
    const std::string text = to_text(cell);
    const auto* found = std::find(words.begin(), words.end(), name_key(text));
    if (found == words.end() || text.starts_with('-')) {
        throw ValueError("{} is neither yes nor no. Give true or false.", quote(text));
    }
    return static_cast<double>((found - words.begin()) % 2);
}

} // namespace

const std::vector<std::string>& measure_names() {
    static const std::vector<std::string> names{"plan_area",       "plan_length", "plan_width",
                                                "building_height", "gap",         "neighbour_height"};
    return names;
}

std::optional<Measure> find_measure(std::string_view name) {
    const auto found = std::find(measure_names().begin(), measure_names().end(), name);
    return found != measure_names().end() ? std::optional(static_cast<Measure>(found - measure_names().begin()))
                                          : std::nullopt;
}

Parameter Parameter::required(std::string text) && {
    is_required = true;
    built_in = no_value;
    return std::move(*this).example(std::move(text));
}

Parameter Parameter::example(std::string text) && {
    sample = std::move(text);
    return std::move(*this);
}

Parameter Parameter::or_else(double value) && {
    built_in = value;
    return std::move(*this);
}

Parameter Parameter::from_site(const Input& input) && {
    link = {&input, find_column(input.name)};
    return std::move(*this);
}

Parameter Parameter::job_prevails() && {
    link.job_prevails = true;
    return std::move(*this);
}

Parameter Parameter::from_result() && {
    link = {.result = find_column(name)};
    if (link.result == nullptr) {
        throw std::logic_error("a site has no result " + name);
    }
    return std::move(*this);
}

Parameter Parameter::from_footprint(Measure measure) && {
    link = {.measure = measure};
    return std::move(*this);
}

Parameter Parameter::from_standards(std::string (*standard)(const Standards&)) && {
    link = {.standard = standard};
    return std::move(*this);
}

Parameter Parameter::inherited() && {
    is_inherited = true;
    sample.clear();
    link = {};
    is_required = false;
    built_in = no_value;
    return std::move(*this);
}

Parameter Parameter::standing_alone() && {
    rows_stand_alone = true;
    return std::move(*this);
}

double Parameter::read_value(const Cell& cell) const {
    try {
        return kind == Kind::flag ? read_flag(cell) : read(cell);
    } catch (const ValueError&) {
        if (kind != Kind::choice) {
            throw;
        }
        throw ValueError("{} is not known. {}", quote(to_text(cell)), suggest(to_text(cell), choices));
    }
}

std::string Parameter::described() const {
    switch (kind) {
    case Kind::number:
    case Kind::choice:
    case Kind::named_rows:
        return allowed();
    case Kind::flag:
        return "true or false";
    case Kind::text:
        return "text";
    case Kind::rows:
        return fmt::format("up to {} rows", range.max);
    case Kind::table:
        break;
    }
    return "one table";
}

Form::Form(const std::vector<std::vector<Parameter>>& groups) {
    for (Parameter& parameter : input::all(groups)) {
        if (find(parameter.name) || parameters_.size() >= slots_.size() / 2) {
            throw std::logic_error("an input is declared twice, or is one too many: " + parameter.name);
        }
        std::uint8_t slot = first_slot(parameter.name);
        while (slots_[slot] != 0) {
            ++slot;
        }
        parameters_.push_back(std::move(parameter));
        slots_[slot] = parameters_.size();
    }
}

std::vector<std::string> Form::keys() const {
    std::vector<std::string> all;
    all.reserve(parameters_.size());
    for (const Parameter& parameter : parameters_) {
        all.push_back(parameter.name);
    }
    return all;
}

std::optional<std::size_t> Form::find(std::string_view key) const {
    for (std::uint8_t slot = first_slot(key); slots_[slot] != 0; ++slot) {
        if (parameters_[slots_[slot] - 1].name == key) {
            return slots_[slot] - 1;
        }
    }
    return {};
}

namespace input {

using Kind = Parameter::Kind;

Parameter like(const Input& input, std::string meaning) {
    Parameter made{
        {input.name, std::move(meaning), input.unit, input.range, input.built_in, input.whole, input.choices},
        input.choices.empty() ? Kind::number : Kind::choice};
    if (made.meaning.empty()) {
        made.meaning = input.meaning;
    }
    return made;
}

Parameter of_site(const Input& input, std::string meaning) {
    return like(input, std::move(meaning)).from_site(input);
}

Parameter number(std::string key, std::string meaning, std::string unit, Range range) {
    return {{std::move(key), std::move(meaning), std::move(unit), range}};
}

Parameter whole(std::string key, std::string meaning, Range range) {
    return {{.name = std::move(key), .meaning = std::move(meaning), .range = range, .whole = true}};
}

Parameter choice(std::string key, std::string meaning, std::vector<std::string> choices) {
    return {{.name = std::move(key), .meaning = std::move(meaning), .choices = std::move(choices)}, Kind::choice};
}

Parameter yes_or_no(std::string key, std::string meaning) {
    return {{std::move(key), std::move(meaning)}, Kind::flag};
}

Parameter flag(std::string key, std::string meaning) {
    return yes_or_no(std::move(key), std::move(meaning)).or_else(0);
}

Parameter text(std::string key, std::string meaning) {
    return {{std::move(key), std::move(meaning)}, Kind::text};
}

Parameter table(std::string key, std::string meaning, std::vector<Parameter> inputs) {
    Parameter made{{std::move(key), std::move(meaning), "", {0, 1}}, Kind::table};
    made.form = std::make_shared<const Form>(std::vector<std::vector<Parameter>>{std::move(inputs)});
    return made;
}

Parameter rows(std::string key, std::string meaning, std::size_t most, std::vector<Parameter> each) {
    Parameter made = table(std::move(key), std::move(meaning), std::move(each));
    made.kind = Kind::rows;
    made.range.max = static_cast<double>(most);
    return made;
}

Parameter named_rows(std::string key, std::string meaning, std::vector<std::string> names,
                     std::vector<Parameter> each) {
    Parameter made = rows(std::move(key), std::move(meaning), names.size(), std::move(each));
    made.kind = Kind::named_rows;
    made.choices = std::move(names);
    return made;
}

std::vector<Parameter> all(const std::vector<std::vector<Parameter>>& groups) {
    std::vector<Parameter> joined;
    for (const std::vector<Parameter>& group : groups) {
        joined.insert(joined.end(), group.begin(), group.end());
    }
    return joined;
}

std::vector<Parameter> inherited(std::vector<Parameter> outer) {
    for (Parameter& parameter : outer) {
        parameter = std::move(parameter).inherited();
    }
    return outer;
}

} // namespace input

Record::Record(const Form& form, std::string name)
    : form_(&form), name_(std::move(name)), values_(form.parameters().size()) {
    for (std::size_t i = 0; i < values_.size(); ++i) {
        const Parameter& parameter = form.parameters()[i];
        if (known(parameter.built_in)) {
            set(i, parameter.built_in, Source::built_in);
        }
        if (parameter.kind == Parameter::Kind::named_rows) {
            for (const std::string& row : parameter.choices) {
                rows(i).emplace_back(*parameter.form, row);
            }
        }
    }
}

void Record::read(std::size_t index, const Cell& cell, Source source) {
    const Parameter& parameter = form_->parameters()[index];
    if (parameter.kind == Parameter::Kind::text) {
        set(index, static_cast<double>(texts_.size()), source);
        texts_.emplace_back(trim(to_text(cell)));
    } else {
        set(index, parameter.read_value(cell), source);
    }
}

std::string_view Record::text(std::size_t index) const {
    return known(value(index)) ? texts_[static_cast<std::size_t>(value(index))] : std::string_view();
}

const std::vector<Record>& Record::rows(std::size_t index) const {
    static const std::vector<Record> none;
    return known(value(index)) ? lists_[static_cast<std::size_t>(value(index))] : none;
}

std::vector<Record>& Record::rows(std::size_t index) {
    if (!known(value(index))) {
        values_[index].number = static_cast<double>(lists_.size());
        lists_.emplace_back();
    }
    return lists_[static_cast<std::size_t>(value(index))];
}

} // namespace sitehazard
