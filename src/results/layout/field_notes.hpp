#pragma once

#include "base/cell.hpp"
#include "model/run/run_record.hpp"
#include "model/style/layer_notes.hpp"

namespace sitehazard {

/// The plain name, description and values of a built-in column, from what its hazard declares.
FieldNote column_note(const std::string& name);

/// A note for each field of a result. `kept` marks those that came with the sites or from a join of the `run`.
std::vector<FieldNote> field_notes(const std::vector<Field>& fields, const std::vector<bool>& kept,
                                   const RunRecord& run);

} // namespace sitehazard
