#include "commands/serve/district/served_district.hpp"

#include "base/files/mapped_scratch.hpp"
#include "base/parallel.hpp"
#include "base/table.hpp"
#include "base/text.hpp"
#include "commands/report/report.hpp"
#include "commands/serve/district/screened_table.hpp"
#include "report/district/basis.hpp"
#include "report/style/wording.hpp"
#include "results/publishing/output.hpp"
#include "results/publishing/record_writer.hpp"
#include "results/state/state_folder.hpp"
#include "results/stored_result.hpp"

#include <algorithm>
#include <filesystem>

namespace sitehazard {
namespace {

EngineOptions served_engine_options(const ServedSites& sites, const std::string& result) {
    return {sites.reach(), temporary_folder_on_disk(), is_postgis(result) ? "" : cache_folder_beside(result)};
}

/// In a block, so that its names are its own.
std::string what_if_script(const std::string& data_id) {
    return fmt::format("\"use strict\";\n{{\nconst MAPPED_DATA = \"{}\";\n{}{}}}\n", data_id,
                       embedded_file("templates/serve_map.js"), embedded_file("templates/serve.js"));
}

/// The sites furthest west, east, south and north. Their windows cover those of the rest.
std::vector<std::size_t> outermost(const ServedSites& sites, const std::vector<std::size_t>& indexes) {
    std::set<std::size_t> chosen;
    for (const auto axis : {&Point::x, &Point::y}) {
        const auto [least, most] = std::minmax_element(indexes.begin(), indexes.end(), [&](auto a, auto b) {
            return sites.position(a).*axis < sites.position(b).*axis;
        });
        chosen.insert({*least, *most});
    }
    return {chosen.begin(), chosen.end()};
}

} // namespace

ServedDistrict::Result::Result(const DistrictSource& source)
    : path(source.result.empty() ? read_job(source.job, source.assignments).output : source.result),
      record_text(record_of(path)), record(RunRecord::parse(record_text)), assignments(source.assignments) {
    std::error_code ignored;
    exists = !source.result.empty() || (is_postgis(path) ? record.has_value() : std::filesystem::exists(path, ignored));
    if (!exists) {
        record.reset();
    }
    if (record && source.assignments.empty()) { // a site's working must agree with the map beside it
        assignments = recorded_assignments(record->settings);
    }
}

ServedDistrict::ServedDistrict(const DistrictSource& source)
    : result_(source), job_(read_job(source.job, result_.assignments)),
      inputs_(job_, result_.assignments, result_.path, result_.record_text), redaction_(job_, result_.path),
      sites_(job_, notices_), engine_(job_, served_engine_options(sites_, result_.path)),
      reporter_(job_, engine_, sites_.file().kept_fields(), notices_), statements_(job_, result_.record) {
    const RunIdentity identity = RunIdentity::now();
    run_ = redaction_(RunFacts{identity.id, identity.started, job_.path, inputs_.layers()});
    warm_up();
    run_.notices = present_notices();
    page_ = std::make_shared<const std::string>(make_page(source));
}

/// Reads the layers round the sites. That finds a damaged file before this district takes over from another, brings
/// the layers' notices to light, and lets it go on answering from memory while its files are being replaced.
void ServedDistrict::warm_up() {
    constexpr std::size_t most_squares = 1000; // about what the caches hold
    std::vector<std::pair<TileKey, std::vector<std::size_t>>> squares;
    for (auto& [key, indexes] : sites_.squares()) {
        squares.emplace_back(key, std::move(indexes));
    }
    std::stable_sort(squares.begin(), squares.end(),
                     [](const auto& a, const auto& b) { return a.second.size() > b.second.size(); });
    squares.resize(std::min(squares.size(), most_squares));
    std::sort(squares.begin(), squares.end());
    std::size_t next = 0;
    run_stages([&] { return next < squares.size() ? std::optional(next++) : std::nullopt; },
               [&](std::size_t i) {
                   static_cast<void>(engine_.screen(sites_.sites(outermost(sites_, squares[i].second))));
                   return i;
               },
               [&](std::size_t i) { warm_.insert(squares[i].first); });
}

std::vector<Notice> ServedDistrict::present_notices() const {
    Notices all;
    all.add(notices_.list());
    all.add(engine_.notices());
    return redaction_(all.list());
}

std::string ServedDistrict::make_page(const DistrictSource& source) const {
    const ReportOptions options{.tiles = source.tiles,
                                .tile_credit = source.tile_credit,
                                .job = &job_,
                                .layers = &engine_.layers(),
                                .served = true,
                                .script = what_if_script(id()),
                                .style = std::string(embedded_file("templates/serve.css"))};
    const auto page_of = [&](const ResultTable& table, const std::string& path, std::optional<RunRecord> record) {
        if (record && record->facts) {
            record->facts = redaction_(*record->facts);
        }
        return district_page(table, Redaction::name_of(path), record, options);
    };
    if (result_.exists) {
        const StoredResult stored(result_.path, {.geometry = true}, result_.record_text);
        return page_of(table_of(stored), result_.path, stored.record());
    }
    const ScreenedTable screened(job_, sites_, engine_, run_.notices);
    return page_of(screened.table(), job_.path, screened.record());
}

bool ServedDistrict::is_result_outdated() const {
    return result_.exists && result_.record && statements_.cited_run().empty();
}

std::string ServedDistrict::description() const {
    std::string text = counted(sites_.size(), "site");
    if (!result_.assignments.empty()) {
        text += fmt::format(" with {}", join(result_.assignments));
    }
    if (!result_.exists) {
        return fmt::format("{}. There is no result at {} yet, so they were screened for the map.", text, result_.path);
    }
    return fmt::format("{}, and the map of {}.{}", text, result_.path,
                       is_result_outdated()
                           ? " The job, its data or the program may have changed since that was made, so "
                             "a site's answer may differ from the map. Refresh it."
                           : "");
}

SiteReport ServedDistrict::report(const Site& site, const Request& request) const {
    SiteWorking working = std::move(engine_.explain({site}, request).front());
    working.notices = redaction_(std::move(working.notices));
    RunFacts run = run_;
    if (!warm_.contains(ServedSites::square_at(site.centre))) {
        run.notices = present_notices();
    }
    return reporter_.report(site, std::move(working), std::move(run), request);
}

} // namespace sitehazard
