#pragma once

#include "base/notices.hpp"
#include "results/formats/formats.hpp"

namespace sitehazard {

/// The result columns from which an OpenQuake site model is made, in the order in which site_model_csv() takes them.
std::vector<std::string> site_model_sources();

/// The site model of a table of those columns. `notices` hears of each site that it merges, fills in or leaves out.
/// @throws JobError if no site has a position and a soil.
std::string site_model_csv(const TableRows& table, Notices& notices);

} // namespace sitehazard
