#pragma once

#include "model/run/changes.hpp"
#include "model/run/run_record.hpp"
#include "model/run/summary.hpp"

namespace sitehazard {

/// The sites of a run, by status and by flag.
Tally recorded_tally(const RunRecord& record);

/// Why a new result looks like the work of a half-delivered input, beside the one that it would replace; empty if it
/// does not. `turned_partial` counts the sites that were ok and no longer are, where that is known.
std::string suspicious_loss(const Tally& before, const Tally& after, std::size_t turned_partial);

/// What a refresh makes of the data that has arrived.
struct Verdict {
    std::vector<std::string> faults; ///< the reasons to refuse it, each a clause that names its input
    std::vector<Notice> notices;     ///< to be said if it goes ahead
};

/// `past` is absent if the old result has no sound record, and `changes` if its rows cannot be read.
Verdict judge_refresh(const std::optional<RunRecord>& past, const RunRecord& present,
                      const std::optional<ChangeSummary>& changes);

} // namespace sitehazard
