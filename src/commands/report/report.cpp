#include "commands/report/report.hpp"

#include "base/error.hpp"
#include "base/files/output_name.hpp"
#include "base/files/staged_output.hpp"
#include "base/text.hpp"
#include "commands/report/job_background.hpp"
#include "gis/geometry/shape.hpp"
#include "job/job.hpp"
#include "job/tables/recorded_bands.hpp"
#include "report/district/list_table.hpp"
#include "report/style/wording.hpp"
#include "results/recorded_inputs.hpp"
#include "results/result_writer.hpp"
#include "results/stored_labels.hpp"
#include "results/stored_result.hpp"

#include <filesystem>

namespace sitehazard {
namespace {

std::string page_name(const StoredResult& result, const std::string& path) {
    return is_postgis(path) ? result.name() : std::filesystem::path(path).filename().string();
}

std::string job_path_of(const std::optional<RunRecord>& record, const ReportOptions& options) {
    if (options.job != nullptr) {
        return options.job->path;
    }
    if (!options.job_path.empty()) {
        return std::filesystem::absolute(options.job_path).lexically_normal();
    }
    return record && record->facts ? record->facts->job : "";
}

std::string page_of(const ResultTable& table, const std::string& name, const std::optional<RunRecord>& record,
                    const ReportOptions& options, Notices& notices) {
    const std::string job = job_path_of(record, options);
    DistrictExtras extras{.most_sites = options.most_sites,
                          .job = options.served ? "" : without_secrets(job),
                          .tiles = {options.tiles, options.tile_credit},
                          .served = options.served,
                          .script = options.script,
                          .style = options.style};
    if (options.background) {
        extras.background = job_background(table, job, options.layers, notices);
    }
    return district_html(table, name, record, extras);
}

} // namespace

ResultTable table_of(const StoredResult& result) {
    const StoredLabels labels(result);
    ResultTable table{result.size(),
                      result.fields(),
                      [&result](std::size_t row, std::size_t column) { return result.cell(row, column); },
                      [&result](std::size_t row) { return result.position(row); },
                      [&result](std::size_t row) { return result.outline(row); },
                      [labels](std::size_t row) { return labels[row]; },
                      labels.columns()};
    if (!result.find("longitude") || !result.find("latitude")) { // a trimmed result may still have its geometry
        std::vector<Point> centres(result.size());
        for (std::size_t row = 0; row < result.size(); ++row) {
            centres[row] = read_shape(result.wkb(row)).centre;
        }
        result.projection()->to_lonlat(centres);
        table.position = [centres = std::move(centres)](std::size_t row) { return centres[row]; };
    }
    return table;
}

std::string district_page(const ResultTable& table, const std::string& name, const std::optional<RunRecord>& record,
                          const ReportOptions& options) {
    Notices unheard; // the page says it too
    return page_of(table, name, record, options, unheard);
}

std::string publish_report(const std::string& path, const ReportOutputs& outputs, const ReportOptions& options) {
    std::vector<std::string> inputs = with_recorded_inputs({path});
    if (!options.job_path.empty()) {
        read_toml(options.job_path); // a job that was asked for by name must be there
        inputs.push_back(options.job_path);
    }
    const TileService checked(options.tiles, options.tile_credit);
    std::optional<StagedOutput> page;
    if (!outputs.page.empty()) {
        refuse_unless_page(outputs.page);
        page.emplace(outputs.page, outputs.overwrite, inputs);
    }
    std::optional<Output> list;
    if (!outputs.list.empty()) {
        list.emplace(outputs.list, outputs.overwrite, inputs);
    }
    const StoredResult result(path, {.geometry = true});
    if (result.size() == 0) {
        throw RunError("{} has no sites. Give a result of sitehazard run.", result.name());
    }
    use_recorded_bands(result.record() ? result.record()->text : "");
    const ResultTable table = table_of(result);
    Notices notices;
    std::string said;
    if (page) {
        page->write(page->staged(), page_of(table, page_name(result, path), result.record(), options, notices));
        said = fmt::format("Wrote {}, for {}\n", page->path(), counted(result.size(), "site"));
    }
    if (list) {
        const Attention attention(table);
        write_table(*list, list_table(result, table, attention), notices);
        list->publish({});
        said += fmt::format("Wrote {}: {} for an engineer, and {} for better data\n", list->path(),
                            counted(attention.engineer.size(), "site"), counted(attention.data.size()));
    }
    if (page) {
        page->publish();
    }
    for (const LackingColumn& lacking : lacking_columns(table)) {
        said += fmt::format("Note: the result has no column {}, so {}.\n", lacking.name, lacking.cost);
    }
    for (const Notice& notice : notices.list()) {
        said += fmt::format("Note: {}\n", without_secrets(notice.text));
    }
    return said;
}

} // namespace sitehazard
