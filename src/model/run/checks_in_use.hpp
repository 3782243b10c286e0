#pragma once

#include <string_view>

namespace sitehazard {

/// Whether the job that was last read records a check of a table, such as "wind/towns", as it stands.
bool is_table_checked(std::string_view name);

} // namespace sitehazard
