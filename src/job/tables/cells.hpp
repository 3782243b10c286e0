#pragma once

#include "job/tables/catalogue.hpp"

namespace sitehazard {

/// Trimmed, and without those that are empty.
std::vector<std::string> parts_between(std::string_view text, char separator);

/// What a folder calls a column. A map's paths are well-known text there, so that a GIS opens it.
std::string exported_name(const ColumnRule& column);
std::string exported_cell(const ColumnRule& column, const std::string& text);

/// One spelling for all that mean the same: 1 for 1.00. It is what fingerprints and comparisons go by.
std::string plain_cell(const ColumnRule& column, const std::string& text);

/// A cell as a checker typed it or a spreadsheet saved it, in the form that the program reads. `ours` is our own cell
/// in that row or, for a row that we lack, null. @throws ValueError if it is malformed or implausible.
std::string checked_cell(const OurTable& table, const ColumnRule& column, const std::string& typed,
                         const std::string* ours);

} // namespace sitehazard
