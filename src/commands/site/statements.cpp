#include "commands/site/statements.hpp"

#include "base/text.hpp"
#include "gis/raster/picture.hpp"
#include "report/statement/statement.hpp"
#include "results/state/job_fingerprint.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard {
namespace {

Bitmap logo_of(const Job& job) {
    // Its place on the page at 400 dots an inch. Every statement compresses it anew.
    constexpr int widest = 720;
    constexpr int tallest = 240;
    try {
        return job.report.logo.empty() ? Bitmap() : read_picture(job.report.logo, widest, tallest);
    } catch (const ValueError& error) {
        job.root.table("report").fail("logo", fmt::format("{} {}", quote(name_of_file(job.report.logo)), error.what()));
    }
}

/// The tables that say only how results are shown may have changed since the run.
bool came_of(const Job& job, const RunRecord& record) {
    if (record.fingerprint.empty() || !record.shard.empty()) {
        return false;
    }
    const nlohmann::json then = nlohmann::json::parse(record.text).value("settings", nlohmann::json());
    nlohmann::json settings = nlohmann::json::parse(job.settings);
    for (const char* table : {"report", "map", "output"}) {
        if (!then.contains(table)) {
            settings.erase(table);
        } else if (without_secrets(settings[table].dump()) != without_secrets(then[table].dump())) {
            settings[table] = then[table];
        }
    }
    const auto is_as_run = [&] {
        Job as_then = job;
        as_then.settings = settings.dump();
        return JobFingerprint(as_then).recorded().fingerprint == record.fingerprint;
    };
    if (is_as_run()) {
        return true;
    }
    // The choice of --columns stands among a run's settings, but its fingerprint has the job's own.
    const nlohmann::json::json_pointer columns("/output/columns");
    const nlohmann::json own = nlohmann::json::parse(job.settings);
    if (!settings.contains(columns)) {
        return false;
    }
    settings["output"].erase("columns");
    if (own.contains(columns)) {
        settings[columns] = own[columns];
    }
    return is_as_run();
}

} // namespace

Statements::Statements(const Job& job, const std::optional<RunRecord>& district) : job_(&job), logo_(logo_of(job)) {
    if (district && district->facts && came_of(job, *district)) {
        cited_run_ = district->run_id;
        cited_date_ = district->facts->started;
    }
}

std::string Statements::pdf(const SiteReport& report, const Request& request) const {
    const bool is_what_if = !report.what_if.empty() || request.changes != nullptr || !request.set.all().empty();
    return statement_pdf(
        report, {job_, logo_.pixels.empty() ? nullptr : &logo_, is_what_if ? "" : cited_run_, cited_date_, is_what_if},
        notices_);
}

} // namespace sitehazard
