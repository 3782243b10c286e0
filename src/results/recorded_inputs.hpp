#pragma once

#include <string>
#include <vector>

namespace sitehazard {

/// Some results, their records, and the jobs and files that those name: what nothing made from them may replace.
std::vector<std::string> with_recorded_inputs(const std::vector<std::string>& results);

} // namespace sitehazard
