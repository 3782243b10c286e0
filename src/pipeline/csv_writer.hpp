#pragma once

#include "pipeline/output.hpp"
#include "pipeline/tile_store.hpp"

namespace sitehazard {

/// Writes the store's rows to the output's draft, in input order. Results keep four decimals, and degrees seven.
void write_csv(const Output& output, const std::vector<Field>& fields, const TileStore& store);

} // namespace sitehazard
