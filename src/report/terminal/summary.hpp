#pragma once

#include "model/run/changes.hpp"
#include "model/run/checkup.hpp"
#include "model/run/summary.hpp"

namespace sitehazard {

/// The lines that end a run: counts by status, flag and wind zone, the first failures, and the job's notices.
std::string summary_text(const RunSummary& summary, std::string_view unit = "sites");

/// The lines that end an export.
std::string export_text(const RunSummary& summary);

/// The main figures as a JSON object, for ProgressLog::summary().
std::string summary_facts(const RunSummary& summary);

/// The summary of a comparison, as lines for a terminal or a log.
std::string change_text(const ChangeSummary& summary);

/// The same as a JSON object.
std::string change_json(const ChangeSummary& summary);

std::string checkup_text(const Checkup& checkup);
std::string checkup_json(const Checkup& checkup);

} // namespace sitehazard
