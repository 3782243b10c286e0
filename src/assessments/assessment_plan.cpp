#include "assessments/assessment_plan.hpp"

#include "assessments/case_inputs.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/dataset.hpp"
#include "hazards/catalogue.hpp"
#include "standards/wind/land_cover.hpp"
#include "structures/catalogue.hpp"
#include "structures/priority/priority.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// A council's priority rules, from any table that can be read as sites can.
PriorityRules read_rule_table(const LayerSource& source) {
    constexpr std::size_t most_rules = 1000;
    const std::string path = source.all_files().front();
    const std::string asked_by = source.lines.at("") + ": " + source.key;
    Notices unheard;
    const auto reader = open_features(path, source, unheard, [](const std::vector<std::string>& names) {
        return std::any_of(names.begin(), names.end(),
                           [](const std::string& name) { return name_key(name) == "priority"; });
    });
    std::vector<std::string> keys;
    for (const std::string& name : reader->field_names()) {
        if (std::string key = lower(trim(name)); !key.empty()) {
            std::replace(key.begin(), key.end(), ' ', '_');
            if (std::find(keys.begin(), keys.end(), key) != keys.end()) {
                throw JobError("{}: {} has several columns named {}. Keep one.", asked_by, path, quote(key));
            }
            reader->select(name, asked_by);
            keys.push_back(std::move(key));
        }
    }
    std::vector<TableRow> rows;
    std::vector<std::string> places;
    for_each_feature(*reader, [&](const Feature& feature) {
        const std::string& place =
            places.emplace_back(fmt::format("{}, {} {}", path, reader->numbering(), feature.number));
        if (!feature.problem.empty()) {
            throw JobError("{}: {}: {}", asked_by, place, feature.problem);
        }
        if (rows.size() == most_rules) {
            throw JobError("{}: {} has too many rules. The limit is {}.", asked_by, path, most_rules);
        }
        TableRow& row = rows.emplace_back();
        for (std::size_t i = 0; i < keys.size(); ++i) {
            row.cells[keys[i]] = to_text(feature.cells[i]);
        }
    });
    try {
        return read_priority_rules(rows, places);
    } catch (const ValueError& error) {
        throw JobError("{}: {}", asked_by, error.what());
    }
}

/// Visits the keys of a table, each of which must be an input with a single value.
template <typename Visit>
void for_each_plain_input(const Section& section, const Form& form, Visit visit) {
    section.allow(form.keys());
    for (const std::string& key : section.keys()) {
        const std::size_t input = form.find(key).value_or(0);
        if (form.parameters()[input].is_nested()) {
            section.fail(key, "is a table of inputs, and can be given only under constants.");
        }
        visit(key, input);
    }
}

Calculator choose_calculator(const Section& section, const std::string& folder, AssessmentsJob& job) {
    const std::optional<std::size_t> chosen = section.choice("calculator", calculator_names());
    if (!chosen) {
        section.fail("calculator", "is missing. " + suggest("", calculator_names()));
    }
    const Calculator& calculator = calculators()[*chosen];
    if (!section.has("rules")) {
        return calculator;
    }
    if (calculator.name != "priority") {
        section.fail("rules", "belongs to calculator = \"priority\". Remove it.");
    }
    if (const std::optional<BuiltInRules> rules = built_in_rules_named(section.text("rules"))) {
        return priority_calculator(*rules);
    }
    const std::vector<std::string> files = match_files(section.text("rules"), folder);
    if (files.size() != 1) {
        section.fail("rules", fmt::format("must be {}, or name one file. Paths start from the job's folder, {}.",
                                          join(built_in_rule_names(), " or "), folder));
    }
    return priority_calculator(read_rule_table(job.rule_tables.emplace_back(
        LayerSource{.key = section.name() + ".rules", .files = {files}, .lines = {{"", section.line_of("rules")}}})));
}

void read_constants(const Section& section, AssessmentPlan& plan) {
    const Form& form = plan.calculator.form;
    const Section defaults = section.table("defaults");
    read_inputs(defaults, plan.constants);
    for_each_plain_input(defaults, form, [&](const std::string& key, std::size_t input) {
        if (section.table("constants").has(key)) {
            defaults.fail(key, "is also a constant, so it would never be used. Keep one of them.");
        }
        plan.constants.set(input, plan.constants.value(input), Source::defaults);
    });
    read_inputs(section.table("constants"), plan.constants);
    plan.constants.locate = nullptr; // a fault may lie in a column, so a line of the job would mislead
    plan.overrides = read_overrides(section.table("overrides"));
}

void read_columns(const Section& section, AssessmentPlan& plan, SitesJob& sites) {
    const Section columns = section.table("columns");
    const Section classes = section.table("classes");
    for_each_plain_input(columns, plan.calculator.form, [&](const std::string& key, std::size_t input) {
        AssessmentPlan::FromColumn& column = plan.columns.emplace_back();
        column = {input, sites.assessed.size(), columns.text(key)};
        sites.assessed.push_back({column.name, fmt::format("{}: {}.{}", columns.line_of(key), columns.name(), key)});
        const Section words = classes.table(key);
        for (const std::string& word : words.keys()) {
            std::string& meaning = column.classes[class_key(word)];
            if (words.has_text(word) && lower(words.text(word)) == "blank") {
                continue; // the column's way of saying that it does not know
            }
            static_cast<void>(words.value(word, [&](const Cell& cell) {
                Record trial(plan.calculator.form);
                trial.read(input, cell, Source::given);
                meaning = to_text(cell);
                return 0.0;
            }));
        }
    });
    for (const std::string& key : classes.keys()) {
        if (!columns.has(key)) {
            classes.fail(key, "translates a column, but this input has none. Name one under columns.");
        }
    }
}

void read_filters(const Section& section, AssessmentPlan::Filter::Rule rule, AssessmentPlan& plan, SitesJob& sites) {
    for (const std::string& column : section.keys()) {
        AssessmentPlan::Filter& filter = plan.filters.emplace_back();
        filter = {sites.assessed.size(), rule};
        sites.assessed.push_back({column, fmt::format("{}: {}", section.line_of(column), section.name())});
        for (const std::string& word : section.texts(column)) {
            filter.words.insert(class_key(word));
        }
    }
}

void read_criteria(const Section& section, AssessmentPlan& plan, bool has_buildings) {
    const Form& form = plan.calculator.form;
    for_each_plain_input(section, form, [&](const std::string& key, std::size_t input) {
        const std::string name = section.text(key);
        if (const std::optional<Measure> measure = find_measure(name)) {
            if (!has_buildings) {
                section.fail(key, "needs [layers.buildings]. Where footprints are the sites, give it the same file.");
            }
            plan.measures.push_back({input, static_cast<std::size_t>(*measure)});
        } else if (const Column* column = find_column(name)) {
            plan.criteria.push_back({input, column});
        } else {
            std::vector<std::string> names = measure_names();
            for (const Column& one : result_columns()) {
                names.push_back(one.field.name);
            }
            section.fail(
                key, fmt::format("{} is neither a result column nor a measure. {}", quote(name), suggest(name, names)));
        }
    });
    for (std::size_t i = 0; i < form.parameters().size(); ++i) {
        const Parameter& parameter = form.parameters()[i];
        if (const std::optional<Measure> measure = parameter.link.measure;
            measure && has_buildings && !section.has(parameter.name) && plan.constants.source(i) != Source::given) {
            plan.measures.push_back({i, static_cast<std::size_t>(*measure)});
        }
    }
}

/// A column of a council's rules that nothing fills is most likely a misspelt one.
void check_rule_columns(const Section& section, const AssessmentPlan& plan) {
    if (built_in_rules_named(section.text("rules"))) {
        return;
    }
    const Form& built_in = find_calculator(plan.calculator.name).form;
    const std::vector<std::string> keys = plan.calculator.form.keys();
    for (std::size_t i = 0; i < keys.size(); ++i) {
        if (!built_in.find(keys[i]) && !plan.supplies(i)) {
            section.fail("rules", fmt::format("nothing gives its column {}. Name it under columns, or rename it. {}",
                                              quote(keys[i]), suggest(keys[i], built_in.keys())));
        }
    }
}

} // namespace

AssessmentPlan::AssessmentPlan(std::string own_name, Calculator own_calculator)
    : name(std::move(own_name)), calculator(std::move(own_calculator)), constants(calculator.form), feed(calculator) {}

std::string AssessmentPlan::column_of(const std::string& output) const {
    return output == "priority" ? name : name + "_" + output;
}

std::optional<std::size_t> AssessmentPlan::missing_output() const {
    for (std::size_t i = 0; i < calculator.outputs.size(); ++i) {
        if (calculator.outputs[i].field.name == "missing") {
            return i;
        }
    }
    return {};
}

std::vector<Field> AssessmentPlan::fields() const {
    std::vector<Field> all{{column_of("status")}};
    for (const Headline& output : calculator.outputs) {
        if (output.field.name != "missing") {
            all.push_back({column_of(output.field.name), output.field.type});
        }
    }
    all.insert(all.end(), {{column_of("missing")}, {column_of("flags")}, {column_of("message")}});
    return all;
}

bool AssessmentPlan::covers(std::span<const Cell> cells) const {
    return std::all_of(filters.begin(), filters.end(), [cells](const Filter& filter) {
        // A building whose cell is blank may be one of those wanted.
        return filter.cell >= cells.size() || is_blank(cells[filter.cell]) ||
               filter.words.contains(class_key(cells[filter.cell])) == (filter.rule == Filter::Rule::only);
    });
}

bool AssessmentPlan::supplies(std::size_t input) const {
    const auto in = [input](const auto& links) {
        return std::any_of(links.begin(), links.end(), [input](const auto& link) { return link.input == input; });
    };
    const SiteLink& link = calculator.form.parameters()[input].link;
    return known(constants.value(input)) || in(columns) || in(measures) || in(criteria) || link.input != nullptr ||
           link.result != nullptr;
}

AssessmentsJob read_assessments(const Section& root, const GivenLayers& layers, SitesJob& sites) {
    AssessmentsJob job;
    std::set<std::string> taken;
    for (const Section& section : root.tables("assessments")) {
        section.allow({"calculator", "name", "rules", "columns", "classes", "constants", "site", "defaults",
                       "overrides", "only", "except"});
        Calculator calculator = choose_calculator(section, layers.folder, job);
        std::string name = read_column_prefix(section, calculator.name);
        const auto plan = std::make_shared<AssessmentPlan>(std::move(name), std::move(calculator));
        read_constants(section, *plan);
        follow_standards(layers.standards, plan->constants);
        read_columns(section, *plan, sites);
        read_filters(section.table("only"), AssessmentPlan::Filter::Rule::only, *plan, sites);
        read_filters(section.table("except"), AssessmentPlan::Filter::Rule::except, *plan, sites);
        read_criteria(section.table("site"), *plan, layers.has("buildings"));
        check_rule_columns(section, *plan);
        for (const Field& field : plan->fields()) {
            if (!taken.insert(field.name).second || find_column(field.name) != nullptr) {
                section.fail("name",
                             fmt::format("would make a second column {}. Give this assessment a name of its own.",
                                         quote(field.name)));
            }
        }
        job.plans.push_back(plan);
    }
    return job;
}

} // namespace sitehazard
