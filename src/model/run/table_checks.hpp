#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// What a folder of checked tables records of one of them, and how that differs from ours.
struct TableCheck {
    std::string name; ///< "wind/terrain_multiplier"
    std::string checked_by;
    std::string checked_on;
    bool is_checked = false; ///< false, whoever is named, if the table was edited after the check
    std::vector<std::string> differences;
};

/// The tables that a result rests on.
struct TableChecks {
    std::string fingerprint;        ///< of their values and checks; empty for the built-in tables
    std::vector<TableCheck> tables; ///< every one, if they come from a folder

    [[nodiscard]] bool are_built_in() const { return fingerprint.empty(); }
    [[nodiscard]] bool is_checked(std::string_view name) const;
    /// What a report says of its basis: who checked the tables and when, or that nobody has.
    [[nodiscard]] std::string sentence() const;
};

/// Those of the job that was last read; without one, the built-in tables.
TableChecks tables_in_use();
void set_tables_in_use(TableChecks checks);

} // namespace sitehazard
