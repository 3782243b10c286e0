#pragma once

#include "gis/fingerprint.hpp"
#include "model/summary.hpp"
#include "pipeline/job.hpp"

namespace sitehazard {

/// What identifies a run.
struct RunIdentity {
    std::string id;      ///< unique, and sorting by time
    std::string started; ///< UTC

    static RunIdentity now();
};

/// The JSON of OUTPUT.run.json. `fingerprints` follow the order of Job::sources().
std::string run_record(const RunIdentity& run, const Job& job, const std::vector<Fingerprint>& fingerprints,
                       const RunSummary& summary);

} // namespace sitehazard
