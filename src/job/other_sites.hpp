#pragma once

#include "job/job.hpp"

namespace sitehazard {

/// Puts a file or table in place of the job's sites, as --sites does. What the job says of its own file goes with that
/// file: its layer, filter, CRS, coordinate columns and credit. Its id, label and kept columns serve where the other
/// has them. Columns that give inputs must be there, unless --set gives those inputs.
/// @throws JobError if the file is not there, or cannot be read.
void use_other_sites(Job& job, const std::string& path, const std::string& layer);

/// Takes inputs from the sites' columns, given the INPUT=COLUMN of --set-from. They rank as those of [sites.columns].
void take_inputs_from_columns(Job& job, const std::vector<std::string>& assignments);

} // namespace sitehazard
