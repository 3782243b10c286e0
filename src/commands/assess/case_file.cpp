#include "commands/assess/case_file.hpp"

#include "assessments/case_inputs.hpp"
#include "base/date.hpp"
#include "base/error.hpp"
#include "base/files/paths.hpp"
#include "base/text.hpp"
#include "commands/site/site_inquiry.hpp"
#include "gis/source_keys.hpp"
#include "job/tables/folder.hpp"

#include "assessments/site_feed.hpp"

#include "model/geometry/geodesy.hpp"
#include "structures/catalogue.hpp"
#include "structures/priority/priority.hpp"

#include <filesystem>

namespace sitehazard {
namespace {

struct CaseSite {
    std::string description;           ///< the job and the position
    std::vector<std::string> warnings; ///< what was missing or assumed there
    RunFacts run;
};

SiteChoice case_site_choice(const Section& site) {
    site.allow({"job", "at", "id"});
    if (!site.has("job")) {
        site.fail("job", "is missing. Give the job whose layers describe the site.");
    }
    if (site.has("at") == site.has("id")) {
        site.fail("at", "give either at = [longitude, latitude], or the id of one of the job's sites.");
    }
    if (site.has("id")) {
        return {.id = site.text("id")};
    }
    const std::vector<double> at = site.numbers("at", either_sign);
    if (at.size() != 2 || !Range{-180, 360}.contains(at[0]) || std::abs(at[1]) > 85) {
        site.fail("at", "give the longitude and then the latitude in degrees, such as at = [174.826, -41.169].");
    }
    return {.at = Point{wrap_longitude(at[0]), at[1]}};
}

/// Screens the site that a case's [site] names, and supplies the inputs that the case leaves out. What the case does
/// give, such as its height or importance level, is imposed on the screening.
CaseSite feed_from_site(const Section& root, const std::string& case_path, const Calculator& calculator,
                        Record& inputs) {
    const Section site = root.table("site");
    const SiteChoice choice = case_site_choice(site);
    const Job job = read_job(resolve_path(std::filesystem::path(case_path).parent_path(), site.text("job")), {},
                             choice.at ? SitesAre::optional : SitesAre::required);
    if (const Parameter* differing = follow_standards(job.standards, inputs)) {
        root.fail(differing->name, fmt::format("the job follows {}. Remove this key, or change the job.",
                                               differing->link.standard(job.standards)));
    }
    Request request;
    request.set = site_inputs_of(inputs);
    const SiteInquiry inquiry(job, choice, request);
    const SiteResult& result = inquiry.result(0);
    if (result.flags.status() == Status::failed) {
        root.fail("site", result.message);
    }

    const SiteFeed feed(calculator);
    try {
        feed.fill(result, Ledger(job.inputs, inquiry.sites().front().columns, &result.of<SiteDeterminations>().values),
                  inputs);
    } catch (const ValueError& error) {
        root.fail("site", error.what());
    }
    std::vector<std::string> warnings;
    if (feed.empty()) {
        warnings.emplace_back("This calculator takes nothing from a site, so [site] is not used.");
    }
    for (const SiteDetermination& one : result.of<SiteDeterminations>().all) {
        warnings.push_back("At the site: " + one.words());
    }
    for (const Flag* flag : result.flags.raised()) {
        if (feed.is_touched_by(*flag)) {
            warnings.push_back(fmt::format("At the site ({}): {}", flag->code, flag->words));
        }
    }
    return {fmt::format("{}{:.6f}, {:.6f}, by the job {}", choice.id ? *choice.id + " at " : "", result.position.x,
                        result.position.y, site.text("job")),
            std::move(warnings), inquiry.run()};
}

/// The calculators are made from some of the tables, so this comes first. Gives the case's own folder, if it names one.
std::shared_ptr<const TableFolder> use_tables_of_case(const Section& root, const std::string& path) {
    const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
    const Section standards = root.table("standards");
    standards.allow({"tables"});
    if (!root.table("site").has("job")) {
        return use_tables(standards, folder);
    }
    if (standards.has("tables")) {
        standards.fail("tables", "a case with a [site] uses the tables of that site's job. Name them there instead.");
    }
    use_tables_of_job(resolve_path(folder, root.table("site").text("job")));
    return nullptr;
}

Calculator calculator_of(const Section& root) {
    const std::vector<std::string> names = calculator_names();
    const std::optional<std::size_t> index = root.choice("calculator", names);
    if (!index) {
        root.fail("calculator",
                  fmt::format("is missing. Start the case with calculator = \"NAME\", from: {}.", join(names)));
    }
    if (!root.has("rules")) {
        return calculators()[*index];
    }
    if (names[*index] != "priority") {
        root.fail("rules", "belongs to calculator = \"priority\". Remove it.");
    }
    return priority_calculator(static_cast<BuiltInRules>(root.choice("rules", built_in_rule_names()).value_or(0)));
}

} // namespace

AssessedCase assess_case(const std::string& path) {
    const Section root = read_toml(path);
    const std::shared_ptr<const TableFolder> tables = use_tables_of_case(root, path);
    const Calculator calculator = calculator_of(root);
    Record inputs(calculator.form);
    std::vector<std::string> own_keys{"calculator", "title", "site", "standards", "overrides", "rules"};
    TitleBlock title_block;
    for (const TitleBlockField& field : title_block_fields) {
        own_keys.emplace_back(field.key);
        title_block.*field.text = root.text(field.key);
    }
    read_inputs(root, inputs, own_keys);
    const std::vector<Override> overrides = read_overrides(root.table("overrides"));
    const std::string title = root.text("title");
    const CaseSite site = root.has("site") ? feed_from_site(root, path, calculator, inputs) : CaseSite{};
    try {
        Calculation calculation = calculate(calculator, inputs, overrides);
        calculation.title = title;
        calculation.title_block = title_block;
        calculation.worked_on = today();
        calculation.site = site.description;
        calculation.warnings.insert(calculation.warnings.end(), site.warnings.begin(), site.warnings.end());
        std::vector<std::string> files{path};
        if (!site.run.job.empty()) {
            files.push_back(site.run.job);
        }
        for (const LayerFacts& layer : site.run.layers) {
            files.insert(files.end(), layer.files.begin(), layer.files.end());
        }
        for (const Notice& notice : tables ? tables->notices : std::vector<Notice>()) {
            calculation.notes.push_back(notice.text);
        }
        if (!site.run.tables.are_built_in()) {
            calculation.notes.push_back(site.run.tables.sentence());
        }
        for (const Notice& notice : site.run.notices) {
            calculation.notes.push_back("Of the site's job: " + without_secrets(notice.text));
        }
        return {std::move(calculation), site.run, std::move(files)};
    } catch (const ValueError& error) {
        throw JobError("{}{}{}", error.what(), site.warnings.empty() ? "" : "\n", join(site.warnings, "\n"));
    }
}

} // namespace sitehazard
