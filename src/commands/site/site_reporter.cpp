#include "commands/site/site_reporter.hpp"

#include "hazards/wind/table.hpp"
#include "hazards/wind/wind.hpp"
#include "results/result_writer.hpp"
#include "standards/wind/region.hpp"

namespace sitehazard {
namespace {

/// New Zealand's Building Code may still cite the older edition, and Australia's cites the newer, so a reader needs
/// both.
void compare_editions(const SiteResult& site, const SiteResult& in_other, const Standards& standards,
                      std::vector<Notice>& notices) {
    const auto& own = site.of<WindResult>();
    const auto& other = in_other.of<WindResult>();
    const bool australian = country_at(site.position) == Country::australia;
    // Not the final zone or class, which a table, a least zone or an engineer may have set.
    const auto band = [australian](const SiteResult& result) {
        const auto& table = result.of<TableResult>();
        return australian ? table.speed_class : table.speed_zone;
    };
    if (known(own.zoning_speed) && known(other.zoning_speed) && band(site) != band(in_other)) {
        notices.push_back({"other_edition",
                           fmt::format("Under {}, in its region {}, the calculated speed is {:.1f} m/s, which is {} "
                                       "{} and not {}. Check which edition applies.",
                                       edition_name(standards.in_other_edition().wind), other.region,
                                       other.zoning_speed, australian ? "class" : "zone", band(in_other), band(site))});
    }
}

std::vector<std::pair<std::string, Cell>> named_cells(const std::vector<Field>& fields, std::string_view record) {
    std::vector<std::pair<std::string, Cell>> cells;
    cells.reserve(fields.size());
    ByteReader bytes(record);
    for (const Field& field : fields) {
        cells.emplace_back(field.name, bytes.done() ? Cell() : get_cell(bytes));
    }
    return cells;
}

} // namespace

SiteReporter::SiteReporter(const Job& job, const Engine& engine, const std::vector<Field>& kept, Notices& notices)
    : job_(&job), engine_(&engine), label_(job.sites.label, names_of_fields(kept)) {
    std::vector<Field> further = engine.assessed_fields();
    further.insert(further.end(), kept.begin(), kept.end());
    further = result_fields(further, notices);
    kept_fields_.assign(further.end() - std::ssize(kept), further.end());
}

std::vector<std::pair<std::string, Cell>> SiteReporter::kept_cells(const Site& site) const {
    return named_cells(kept_fields_, site.kept);
}

SiteReport SiteReporter::report(const Site& site, SiteWorking working, RunFacts run, const Request& request) const {
    SiteReport report{.working = std::move(working), .run = std::move(run)};
    const SiteResult& result = report.working.result;
    report.label = label_of(site);
    report.letterhead = job_->report;
    report.cell_text = std::make_shared<const std::string>(site.kept + result.assessed);
    const std::string_view cells = *report.cell_text;
    report.kept = named_cells(kept_fields_, cells.substr(0, site.kept.size()));
    for (const HazardMap& map : hazard_maps_of(job_->sites.joins)) {
        report.hazard_maps.push_back(map.at(report.kept));
        report.map_columns.insert(report.map_columns.end(),
                                  {map.match_column(), map.class_column(), map.share_column()});
    }
    report.assessed = named_cells(engine_->assessed_fields(), cells.substr(site.kept.size()));
    for (ExplainedAssessment& assessment : engine_->calculations(site, result, request)) {
        if (assessment.calculation) {
            report.assessments.emplace_back(assessment.name, std::move(*assessment.calculation));
        }
    }
    engine_->illustrate(site, report.working, request);
    std::vector<Notice>& notices = report.run.notices;
    notices.insert(notices.end(), report.working.notices.begin(), report.working.notices.end());
    Request other = request;
    other.other_edition = true;
    compare_editions(result, engine_->screen({site}, other).front(), job_->standards, notices);
    return report;
}

} // namespace sitehazard
