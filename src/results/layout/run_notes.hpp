#pragma once

#include "base/section.hpp"
#include "model/run/run_record.hpp"
#include "model/style/layer_notes.hpp"

namespace sitehazard {

/// Checks the keys of a job's [output] that reach a layer through its record. @throws JobError
void check_publishing_keys(const Section& output);

/// What the job says of all that it publishes: its title, abstract, organisation and licence. With the run's date.
LayerNotes publisher_notes(const RunRecord& run);

/// All that a result of `run` says of itself, but for its fields.
LayerNotes result_notes(const RunRecord& run);

} // namespace sitehazard
