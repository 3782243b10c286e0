#include "structures/framework/sheet.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "structures/framework/worklog.hpp"

#include <algorithm>
#include <utility>

namespace sitehazard {
namespace {

template <typename List, typename Item>
bool add_once(List& list, Item&& item) {
    const bool is_new = std::find(list.begin(), list.end(), item) == list.end();
    if (is_new) {
        list.emplace_back(std::forward<Item>(item));
    }
    return is_new;
}

Screening::Value* output_for(const Worklog& log, std::string_view key) {
    const std::vector<Headline>& outputs = log.calculator->outputs;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        if (outputs[i].field.name == key) {
            return &log.screening->values[i];
        }
    }
    return nullptr;
}

} // namespace

Sheet::Found Sheet::find(std::string_view key) const {
    Found best;
    for (const Sheet* sheet = this; sheet != nullptr; sheet = sheet->parent_) {
        if (const auto index = sheet->record_ != nullptr ? sheet->record_->form().find(key) : std::nullopt) {
            const Found here{sheet, *index};
            best = best.sheet == nullptr || here.source() < best.source() ? here : best;
            if (best.source() <= Source::given || !here.parameter().is_inherited) {
                break;
            }
        }
    }
    if (best.sheet == nullptr) {
        throw std::logic_error(fmt::format("the calculator has no input {}", key));
    }
    return best;
}

double Sheet::use(Found found) const {
    if (!quiet()) {
        log_->working->inputs_used.emplace(found.sheet->record_, found.index);
    }
    return found.sheet->record_->value(found.index);
}

double Sheet::optional(std::string_view key) const {
    return use(find(key));
}

double Sheet::operator[](std::string_view key) const {
    const double value = optional(key);
    if (!known(value)) {
        require(key);
    }
    return value;
}

double Sheet::at_site(std::string_view key) const {
    const Found found = find(key);
    return found.sheet->record_->at_site(found.index);
}

bool Sheet::has(std::string_view key) const {
    const Found found = find(key);
    return found.parameter().is_nested() ? !found.sheet->record_->rows(found.index).empty()
                                         : found.source() != Source::none;
}

bool Sheet::any_default(std::initializer_list<std::string_view> keys) const {
    return std::ranges::any_of(keys, [this](std::string_view key) { return source(key) == Source::defaults; });
}

bool Sheet::is(std::string_view key, std::string_view word) const {
    const std::vector<std::string>& choices = find(key).parameter().choices;
    if (std::find(choices.begin(), choices.end(), word) == choices.end()) {
        throw std::logic_error(fmt::format("the input {} has no choice {}", key, word));
    }
    return choices[choice(key)] == word;
}

std::string_view Sheet::text(std::string_view key) const {
    const Found found = find(key);
    return known(use(found)) ? found.sheet->record_->text(found.index) : std::string_view();
}

bool Sheet::incomplete() const {
    return !log_->screening->missing.empty();
}

void Sheet::require(std::string_view key) const {
    const Found found = find(key);
    const Record& record = *found.sheet->record_;
    const Parameter& parameter = found.parameter();
    add_once(log_->screening->missing, std::string_view(parameter.name));
    if (!quiet()) {
        add_once(log_->working->missing,
                 fmt::format("{}{} is missing: {} ({}).", record.locate ? record.locate(parameter.name) + ": " : "",
                             found.sheet->path(key), parameter.meaning, parameter.described()));
    }
}

std::vector<Sheet> Sheet::rows(std::string_view key) const {
    const Found found = find(key);
    const Record& record = *found.sheet->record_;
    std::vector<Sheet> all;
    all.reserve(record.rows(found.index).size());
    for (const Record& row : record.rows(found.index)) {
        all.push_back(scope(found.parameter().name, row.name()));
        all.back().record_ = &row;
    }
    return all;
}

Sheet Sheet::scope(std::string_view list, std::string_view name) const {
    Sheet inner = *this;
    inner.record_ = nullptr;
    inner.parent_ = this;
    inner.list_ = list;
    inner.name_ = name;
    return inner;
}

bool Sheet::is_written() const {
    for (std::size_t i = 0; record_ != nullptr && i < record_->form().parameters().size(); ++i) {
        if (record_->source(i) <= Source::given) {
            return true;
        }
    }
    return false;
}

bool Sheet::quiet() const {
    return log_->working == nullptr;
}

void Sheet::heading(std::string_view text) const {
    if (!quiet()) {
        log_->working->heading = text;
    }
}

Quantity Sheet::quantity(const Step& step) const {
    Quantity made{{},
                  std::string(step.key),
                  std::string(step.meaning),
                  std::string(step.formula),
                  std::string(step.reference),
                  std::string(step.unit)};
    for (const Sheet* sheet = this; sheet->parent_ != nullptr; sheet = sheet->parent_) {
        made.within.insert(made.within.begin(), {std::string(sheet->list_), sheet->name_});
    }
    return made;
}

std::string Sheet::path(std::string_view key) const {
    return quantity({key}).path();
}

double Sheet::step(const Step& step, double computed) const {
    if (record_ == nullptr || !record_->form().find(step.key) ||
        (source(step.key) > Source::computed && known(computed))) {
        return derive(step, computed);
    }
    const Sourced input{(*this)[step.key], source(step.key)};
    if (input.source == Source::overrides && input.value < computed) {
        warn("lowered_by_job", "The site's job gives a value that replaces a larger one from this calculation.");
    }
    return settle(step, input, computed);
}

double Sheet::derive(const Step& step, double computed) const {
    return settle(step, {computed, Source::computed}, no_value);
}

double Sheet::settle(const Step& step, Sourced chosen, double replaced) const {
    auto& [value, source] = chosen;
    std::string_view reason;
    for (const Override& imposed : log_->overrides) {
        if (imposed.path.ends_with(step.key) && imposed.path == path(step.key)) {
            if (!step.range.contains(imposed.value)) {
                throw ValueError("{}: overrides.{}: {} is out of range. Give a number from {:g} to {:g}.",
                                 imposed.place, imposed.path, imposed.value, step.range.min, step.range.max);
            }
            replaced = std::exchange(value, imposed.value);
            source = Source::imposed;
            reason = imposed.reason;
            log_->applied.insert(&imposed);
        }
    }
    if (!std::isfinite(value) && !incomplete()) {
        fail(step.key, fmt::format("cannot be computed from these inputs. Check those of {}.", step.formula));
    }
    if (Screening::Value* output = parent_ == nullptr ? output_for(*log_, step.key) : nullptr) {
        output->number = value;
    }
    if (!quiet()) {
        Quantity line = quantity(step);
        line.number = value;
        line.source = source;
        line.replaced = replaced;
        line.reason = reason;
        log_->working->steps.push_back({log_->working->heading, std::move(line)});
    }
    return value;
}

void Sheet::word(const Step& step, std::string_view text) const {
    if (Screening::Value* output = parent_ == nullptr ? output_for(*log_, step.key) : nullptr) {
        output->word = text;
    }
    if (!quiet()) {
        Quantity line = quantity(step);
        line.word = text;
        line.source = Source::computed;
        log_->working->steps.push_back({log_->working->heading, std::move(line)});
    }
}

void Sheet::summarise(CalculationSummary summary) const {
    if (!quiet()) {
        log_->working->calculation.summaries.push_back(std::move(summary));
    }
}

void Sheet::draw(Drawing drawing) const {
    if (!quiet()) {
        log_->working->calculation.drawings.push_back(std::move(drawing));
    }
}

void Sheet::warn(std::string_view code, std::string_view words) const {
    add_once(log_->screening->warnings, Screening::Warning{code, words});
    if (!quiet()) {
        std::string text;
        for (const Place& place : quantity({}).within) {
            if (!place.row.empty()) {
                append_item(text, fmt::format("{} {}", place.list, quote(place.row)), ", ");
            }
        }
        append_item(text, words, ": ");
        add_once(log_->working->calculation.warnings, text);
    }
}

void Sheet::say(Remark kind, fmt::string_view format, fmt::format_args args) const {
    if (quiet()) {
        return;
    }
    Calculation& calculation = log_->working->calculation;
    if (kind == Remark::note) {
        add_once(calculation.notes, fmt::vformat(format, args));
    } else if (kind == Remark::conclusion) {
        calculation.verdict.insert(0, fmt::vformat(format, args) + (calculation.verdict.empty() ? "" : " "));
    } else {
        append_item(kind == Remark::governs ? calculation.governs : calculation.verdict, fmt::vformat(format, args),
                    " ");
    }
}

void Sheet::fail(std::string_view key, std::string_view problem) const {
    // An input is named where it is declared, and a step where it is computed.
    bool is_input = false;
    for (const Sheet* sheet = this; sheet != nullptr; sheet = sheet->parent_) {
        is_input = is_input || (sheet->record_ != nullptr && sheet->record_->form().find(key));
    }
    const Sheet* owner = is_input ? find(key).sheet : this;
    const std::string name = owner->path(key);
    std::string place;
    for (const Sheet* filed = owner; filed != nullptr; filed = filed->parent_) {
        if (filed->record_ != nullptr) {
            place = filed->record_->locate ? filed->record_->locate(std::string(key)) + ": " : "";
            break;
        }
    }
    throw ValueError("{}{}: {}", place, name, problem);
}

} // namespace sitehazard
