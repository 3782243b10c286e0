#pragma once

#include "model/summary.hpp"
#include "pipeline/job.hpp"

namespace sitehazard {

struct RunOptions {
    std::string output; ///< in place of the job's
    bool overwrite = false;
    int threads = 0;         ///< 0 for one a core
    double tile_size = 2000; ///< m
};

/// Screens every site of a job, and writes the result and its run record. If it throws, no output has changed.
RunSummary run_job(const Job& job, const RunOptions& options, Observer& observer);

} // namespace sitehazard
