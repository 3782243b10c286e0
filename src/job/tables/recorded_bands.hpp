#pragma once

#include "base/table.hpp"

// A page that is made from a stored result quotes the limits of the zones and classes. They must be those of the run,
// though its folder of tables has since changed or gone.

namespace sitehazard {

/// For a run record: the limits in m/s, by table, of each table of zones or classes among those that were changed.
std::map<std::string, std::vector<double>> changed_bands(const Tables& changed);

/// Puts to use the limits that a run record holds, and ours where it holds none. It must come before any job is read.
void use_recorded_bands(const std::string& record);

} // namespace sitehazard
