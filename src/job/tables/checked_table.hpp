#pragma once

#include "job/tables/catalogue.hpp"

namespace sitehazard {

/// A checker's copy of one of our tables, found to be whole and plausible.
struct CheckedTable {
    std::vector<TableRow> rows;           ///< in the form and order in which the program reads ours
    std::vector<std::string> differences; ///< one for each row, with such words as "z is 0.45 (ours 0.4)"

    /// @throws JobError that names the file, the row and the column.
    static CheckedTable read(const std::string& path, const OurTable& ours);
};

/// Of its values, however they are spelt or saved.
std::string table_fingerprint(const OurTable& ours, const std::vector<TableRow>& rows);

/// Our table as a folder holds it.
std::string exported_table(const OurTable& ours);

} // namespace sitehazard
