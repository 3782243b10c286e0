#pragma once

#include "job/job.hpp"

namespace sitehazard {

/// The row, from 0, of the one site that an address names.
/// @throws JobError, listing the likeliest with their ids, unless one is certain.
std::int64_t row_of_address(const Job& job, const std::string& address);

} // namespace sitehazard
