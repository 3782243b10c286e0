#include "results/publishing/record_writer.hpp"

#include "base/text.hpp"
#include "base/version.hpp"
#include "gis/gdal/library.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/zone_comparison.hpp"
#include "model/run/record_json.hpp"
#include "survey/hills/profile_kernels.hpp"

#include <sys/resource.h>

#include <cmath>
#include <ctime>
#include <fstream>
#include <random>

namespace sitehazard {
namespace {

RecordJson flags_of(const Tally& tally) {
    RecordJson flags = RecordJson::object();
    for (const Flag* flag : all_flags()) {
        if (tally.count(*flag) > 0) {
            flags[std::string(flag->code)] = tally.count(*flag);
        }
    }
    return flags;
}

double rounded_seconds(const RunSummary& summary) {
    return std::round(summary.seconds * 100) / 100;
}

/// Linux carries ru_maxrss across exec, so that it would be the launcher's peak if that was higher. VmHWM starts anew.
double own_peak_megabytes() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
        if (double kilobytes = 0; word == "VmHWM:" && status >> kilobytes) {
            return kilobytes / 1024;
        }
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
}

} // namespace

RunIdentity RunIdentity::now() {
    const std::string started = utc_text(std::time(nullptr));
    std::string stamp = started;
    std::erase_if(stamp, [](char c) { return c == '-' || c == ':'; });
    return {fmt::format("{}-{:08x}", stamp, std::random_device()()), started, std::chrono::steady_clock::now()};
}

RunSummary RunIdentity::summary(std::string output, Tally tally, std::vector<Notice> notices) const {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - clock;
    return {std::move(output), std::move(tally), std::move(notices), elapsed.count(), own_peak_megabytes()};
}

std::string record_text(const RunIdentity& run, const RecordedJob& job, const RunSummary& summary,
                        std::string_view more) {
    const Tally& tally = summary.tally;
    RecordJson notices = RecordJson::array();
    for (const Notice& notice : summary.notices) {
        notices.push_back({{"code", notice.code}, {"text", notice.text}});
    }
    RecordJson record{{"format_version", format_version},
                      {"run_id", run.id},
                      {"version", program_version()},
                      {"build", build_fingerprint()},
                      {"libraries", library_versions()},
                      {"instruction_set", instruction_set()},
                      {"started", run.started},
                      {"seconds", rounded_seconds(summary)},
                      {"peak_megabytes", std::lround(summary.peak_megabytes)},
                      {"job", job.path},
                      {"fingerprint", job.fingerprint.empty() ? RecordJson() : RecordJson(job.fingerprint)},
                      {"output", summary.output}};
    for (const auto& [name, count] : summary.counts()) {
        record[name] = count;
    }
    if (const ZoneComparison comparison = ZoneComparison::of(tally); comparison.compared() > 0) {
        record["existing_zones"] = RecordJson::parse(comparison.json());
    }
    record.update(RecordJson{{"flags", flags_of(tally)},
                             {"unflagged_doubts", tally.by_waived},
                             {"wind_zones", tally.classes_of("wind_zone")},
                             {"wind_classes", tally.classes_of("wind_class")},
                             {"labels", tally.by_label},
                             {"notices", notices},
                             {"settings", RecordJson::parse(job.settings)},
                             {"inputs", RecordJson::parse(job.inputs)}});
    record.update(RecordJson::parse(more));
    change_texts(record, without_secrets);
    return json_text(record, 2) + "\n";
}

RunRecord planned_record(const RunIdentity& run, const RecordedJob& job) {
    return RunRecord::parse(record_text(run, job, {})).value_or(RunRecord());
}

std::string confirmed_record(const std::string& text, const RunIdentity& run, const RunSummary& summary) {
    RecordJson record = RecordJson::parse(text);
    record.update(RecordJson{{"computed", 0},
                             {"reused", summary.reused},
                             {"checked", run.started},
                             {"seconds", rounded_seconds(summary)},
                             {"peak_megabytes", std::lround(summary.peak_megabytes)},
                             {"replaced", false}});
    return json_text(record, 2) + "\n";
}

} // namespace sitehazard
