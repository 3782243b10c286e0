#pragma once

#include "cli/command.hpp"

namespace sitehazard {

/// Whether a part given to `merge` is that of a map, and not of a run.
bool is_map_part(const std::string& path);

/// Does the work of `merge` for the parts of a map.
ExitCode merge_map_parts(const Arguments& arguments);

} // namespace sitehazard
