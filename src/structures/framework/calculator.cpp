#include "structures/framework/calculator.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "structures/framework/worklog.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// Notes a required input that the case leaves out, unless each of the rows that stand in its place has it.
void note_absent_input(const Sheet& sheet, const Record& record, const std::string& key) {
    for (const Parameter& list : record.form().parameters()) {
        if (list.rows_stand_alone && sheet.has(list.name)) {
            for (const Sheet& row : sheet.rows(list.name)) {
                if (!row.has(key)) {
                    row.require(key);
                }
            }
            return;
        }
    }
    sheet.require(key);
}

void note_required_inputs(const Sheet& sheet, const Record& record) {
    const std::vector<Parameter>& parameters = record.form().parameters();
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        const Parameter& parameter = parameters[i];
        if (parameter.is_required && (parameter.is_nested() ? record.rows(i).empty() : !known(record.value(i)))) {
            note_absent_input(sheet, record, parameter.name);
        }
        if (parameter.kind == Parameter::Kind::rows || parameter.kind == Parameter::Kind::table) {
            const std::vector<Sheet> rows = sheet.rows(parameter.name);
            for (std::size_t r = 0; r < rows.size(); ++r) {
                note_required_inputs(rows[r], record.rows(i)[r]);
            }
        }
    }
}

void clear_values(const Calculator& calculator, Screening& result) {
    result.values.resize(calculator.outputs.size());
    for (Screening::Value& value : result.values) {
        value.number = no_value;
        value.word.clear();
    }
}

void run_logged(const Record& inputs, Worklog& log) {
    Screening& result = *log.screening;
    clear_values(*log.calculator, result);
    result.missing.clear();
    result.warnings.clear();
    result.refusal.clear();
    const Sheet sheet(inputs, log);
    try {
        note_required_inputs(sheet, inputs);
        if (!sheet.incomplete()) {
            log.calculator->work(sheet);
        }
        if (log.applied.size() < log.overrides.size()) {
            sheet.warn("override_unused", "An override fits no step of this calculation, and is not used. "
                                          "`sitehazard site` names it.");
        }
    } catch (const ValueError& error) {
        result.refusal = sheet.incomplete() ? "" : error.what(); // a gap can look like an impossible value
    }
    if (sheet.incomplete() || !result.refusal.empty()) {
        clear_values(*log.calculator, result);
        result.warnings.clear();
    }
}

/// Lists the inputs that were given or used, and names those that were given but not used.
struct InputLister {
    const Worklog::Working& working;
    std::vector<Worklog::Line> lines;
    std::vector<std::string> unused;

    void add(const Record& record, const std::vector<Place>& within) {
        const std::vector<Parameter>& parameters = record.form().parameters();
        for (std::size_t i = 0; i < parameters.size(); ++i) {
            const bool used = working.inputs_used.contains({&record, i});
            if (!parameters[i].is_nested() && known(record.value(i)) && (used || record.source(i) <= Source::given)) {
                lines.push_back({"", quantity(record, i, within)});
                if (!used) {
                    unused.push_back(lines.back().quantity.path());
                }
            }
        }
        for (std::size_t i = 0; i < parameters.size(); ++i) {
            for (std::size_t r = 0; parameters[i].is_nested() && r < record.rows(i).size(); ++r) {
                std::vector<Place> inner = within;
                inner.push_back({parameters[i].name, record.rows(i)[r].name()});
                add(record.rows(i)[r], inner);
            }
        }
    }

    static Quantity quantity(const Record& record, std::size_t index, const std::vector<Place>& within) {
        const Parameter& parameter = record.form().parameters()[index];
        const double value = record.value(index);
        Quantity made{within, parameter.name, parameter.meaning, "", "", parameter.unit};
        made.source = record.source(index);
        made.is_input = true;
        if (parameter.kind == Parameter::Kind::text) {
            made.word = record.text(index);
        } else if (parameter.kind == Parameter::Kind::choice) {
            made.word = parameter.text(value);
        } else if (parameter.kind == Parameter::Kind::flag) {
            made.word = value == 1 ? "yes" : "no";
        } else {
            made.number = value;
        }
        return made;
    }
};

void check_overrides(std::span<const Override> overrides, const std::vector<Worklog::Line>& steps) {
    std::vector<std::string> paths;
    for (const Worklog::Line& line : steps) {
        if (!overrides.empty() && known(line.quantity.number)) {
            paths.push_back(line.quantity.path());
        }
    }
    for (const Override& imposed : overrides) {
        if (std::find(paths.begin(), paths.end(), imposed.path) == paths.end()) {
            throw ValueError("{}: overrides.{}: this calculation derives no such number. {}", imposed.place,
                             imposed.path, suggest(imposed.path, paths));
        }
    }
}

bool has_evidence_marks(const std::vector<Worklog::Line>& steps) {
    return std::any_of(steps.begin(), steps.end(), [](const Worklog::Line& line) {
        return line.quantity.reference.find('[') != std::string::npos;
    });
}

} // namespace

Cell Screening::cell(const Calculator& calculator, std::size_t output) const {
    const Value& value = values[output];
    if (!known(value.number)) {
        return value.word.empty() ? Cell() : Cell(std::string_view(value.word));
    }
    return calculator.outputs[output].field.type == FieldType::integer ? Cell(std::int64_t{std::llround(value.number)})
                                                                       : Cell(value.number);
}

void screen(const Calculator& calculator, const Record& inputs, Screening& result,
            std::span<const Override> overrides) {
    Worklog log{&calculator, overrides, &result};
    run_logged(inputs, log);
}

Calculation calculate(const Calculator& calculator, const Record& inputs, std::span<const Override> overrides) {
    Screening result;
    Worklog::Working working;
    Worklog log{&calculator, overrides, &result, &working};
    run_logged(inputs, log);
    if (!result.missing.empty() || !result.refusal.empty()) {
        constexpr std::size_t most_named = 20;
        working.missing.resize(std::min(working.missing.size(), most_named));
        throw ValueError("{}{}", join(working.missing, "\n"), result.refusal);
    }
    check_overrides(overrides, working.steps);

    Calculation& calculation = working.calculation;
    calculation.calculator = calculator.name;
    calculation.method = calculator.title;
    InputLister lister{working};
    lister.add(inputs, {});
    calculation.inputs = lay_out(lister.lines);
    calculation.steps = lay_out(working.steps);
    for (const Headline& output : calculator.outputs) {
        for (const Worklog::Line& line : working.steps) {
            if (line.quantity.within.empty() && line.quantity.key == output.field.name) {
                calculation.results.push_back(line.quantity);
            }
        }
    }
    std::string imposed;
    for (const Override& one : overrides) {
        append_item(imposed, one.path, ", ");
    }
    if (!imposed.empty()) {
        calculation.warnings.push_back(fmt::format("The result rests on overrides of: {}.", imposed));
    }
    if (!lister.unused.empty()) {
        calculation.notes.push_back(fmt::format("Given, but not used by this calculation: {}.", join(lister.unused)));
    }
    if (!calculator.caveat.empty()) {
        calculation.notes.push_back(calculator.caveat);
    }
    if (has_evidence_marks(working.steps)) {
        calculation.notes.emplace_back(
            "The methods follow published calculations, not the standards' own text. Confirm the clause numbers, and "
            "the steps marked [R] (recalled), [R+] (recalled, and agreeing with another implementation), [B] "
            "(back-calculated) or [D] (our decision).");
    }
    return std::move(calculation);
}

} // namespace sitehazard
