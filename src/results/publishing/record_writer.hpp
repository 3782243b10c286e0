#pragma once

#include "model/run/summary.hpp"
#include "results/state/job_fingerprint.hpp"

#include <chrono>

namespace sitehazard {

/// What identifies a run.
struct RunIdentity {
    std::string id;      ///< unique, and sorting by time
    std::string started; ///< UTC
    std::chrono::steady_clock::time_point clock;

    static RunIdentity now();

    /// With the time and the memory that the run has taken so far.
    [[nodiscard]] RunSummary summary(std::string output, Tally tally, std::vector<Notice> notices) const;
};

/// The JSON of OUTPUT.run.json. The members of the JSON object `more` are added to it.
std::string record_text(const RunIdentity& run, const RecordedJob& job, const RunSummary& summary,
                        std::string_view more = "{}");

/// What the record of a run will say of its job, before there is a result.
RunRecord planned_record(const RunIdentity& run, const RecordedJob& job);

/// A stored record again, after a refresh has found nothing to do.
std::string confirmed_record(const std::string& text, const RunIdentity& run, const RunSummary& summary);

} // namespace sitehazard
