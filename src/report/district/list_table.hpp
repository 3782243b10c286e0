#pragma once

#include "report/district/attention.hpp"
#include "results/formats/formats.hpp"

namespace sitehazard {

class StoredResult;

/// Both lists of a district, whole and in order, as one table with the sites' own geometry and kept columns.
/// `table` is of `result`. All three must outlive what this gives.
TableRows list_table(const StoredResult& result, const ResultTable& table, const Attention& attention);

} // namespace sitehazard
