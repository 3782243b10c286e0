#include "assessments/assessment_plan.hpp"

#include "assessments/register_words.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "standards/wind/land_cover.hpp"

namespace sitehazard {

void BuildingInputs::offer(std::size_t input, const Cell& cell, Source source, std::string_view name) {
    const auto* real = std::get_if<double>(&cell);
    if (record_.source(input) <= source || (real != nullptr ? !known(*real) : is_blank(cell))) {
        return;
    }
    try {
        record_.read(input, cell, source);
    } catch (const ValueError& error) {
        record_.set(input, no_value, source); // nothing else may stand in for it
        append_item(faults_,
                    fmt::format("{} ({} {}): {}", record_.form().parameters()[input].name, origin_name(source),
                                quote(name), error.what()),
                    " ");
    }
}

Cell AssessmentPlan::translated(const FromColumn& column, const Cell& cell) const {
    if (const auto found = column.classes.empty() ? column.classes.end() : column.classes.find(class_key(cell));
        found != column.classes.end()) {
        return std::string_view(found->second);
    }
    return in_plain_terms(calculator.form.parameters()[column.input], cell);
}

void BuildingInputs::gather(const BuildingFacts& facts) {
    record_ = plan_->constants;
    faults_.clear();
    defaulted_.clear();
    for (const AssessmentPlan::FromColumn& column : plan_->columns) {
        const Cell cell = column.cell < facts.cells.size() ? facts.cells[column.cell] : Cell{};
        offer(column.input, plan_->translated(column, cell), Source::column, column.name);
    }
    for (const auto& [input, measure] : plan_->measures) {
        offer(input, facts.measures[measure], Source::footprint, measure_names()[measure]);
    }
    for (const auto& [input, column] : plan_->criteria) {
        offer(input, column->value(facts.result), Source::site, column->field.name);
    }
    try {
        plan_->feed.fill(facts.result, Ledger(*job_, facts.site.columns, &facts.result.of<SiteDeterminations>().values),
                         record_);
    } catch (const ValueError& error) {
        append_item(faults_, error.what(), " ");
    }
    for (const AssessmentPlan::FromColumn& column : plan_->columns) {
        if (const Source source = record_.source(column.input);
            source == Source::defaults || source == Source::built_in) {
            append_item(defaulted_, record_.form().parameters()[column.input].name, ", ");
        }
    }
}

} // namespace sitehazard
