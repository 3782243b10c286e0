#pragma once

#include "model/site/determination.hpp"
#include "report/district/result_table.hpp"
#include "report/html/view.hpp"
#include "report/style/input_words.hpp"

#include <map>
#include <string>
#include <vector>

namespace sitehazard {

/// RunRecord::settings.
using RecordedSettings = std::map<std::string, std::string>;

/// The INPUT=VALUE of each --set of a run.
std::vector<std::string> recorded_assignments(const RecordedSettings& settings);

/// What a district's answers are for: the height, method, editions and settings, each as a `name` and a `value`.
/// What neither the settings nor the columns tell is left out.
View basis_view(const ResultTable& table, const RecordedSettings& settings, bool australian);

/// "by A. Engineer, 1 March 2026, until 1 March 2036"
std::string byline_of(const Determination& record);

} // namespace sitehazard
