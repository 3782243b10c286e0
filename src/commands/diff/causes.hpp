#pragma once

#include "commands/diff/comparison.hpp"
#include "commands/diff/records.hpp"
#include "model/style/palette.hpp"

namespace sitehazard {

/// A colour for each cause.
std::vector<Swatch> cause_swatches();

/// The layers that can lie behind a cause, the likeliest first.
std::vector<std::string> layers_behind(std::string_view cause);

/// Whether its position differs by over a metre.
bool site_has_moved(const Comparison& results, RowPair rows);

/// Why a site's `differences` arose, with the weightiest cause first. Never empty.
std::vector<std::string_view> causes_of(const Comparison& results, RowPair rows,
                                        const std::vector<const ColumnPair*>& differences,
                                        const RecordChanges& records);

} // namespace sitehazard
