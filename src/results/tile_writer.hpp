#pragma once

#include "base/notices.hpp"
#include "results/publishing/output.hpp"

namespace sitehazard {

/// Stages a table as vector tiles, with their MapLibre style. `notices` hears of the rows that have no place in them.
void write_tiles(const Output& output, const TableRows& table, Notices& notices);

} // namespace sitehazard
