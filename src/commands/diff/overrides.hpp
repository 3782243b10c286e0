#pragma once

#include "commands/diff/comparison.hpp"

namespace sitehazard {

/// A value that a column gave for one site, and gives no longer.
struct LostOverride {
    std::string input;
    std::string value;         ///< empty if the result does not hold it
    bool had_replaced = false; ///< it stood in place of what the layers give

    /// "mt_n = 1.5"
    [[nodiscard]] std::string text() const { return value.empty() ? input : input + " = " + value; }
};

/// The columns that say what was given. They are long, and so are read only where columns gave inputs.
inline const std::vector<std::string> provenance_columns{"sources", "overridden"};

/// Whether a run, by its record, may have taken inputs from columns or from determinations.
bool may_have_overrides(const std::string& record);

/// Those whose loss made a difference. An input that the job no longer takes from a column is a change of settings.
std::vector<LostOverride> lost_overrides(const Comparison& results, RowPair rows);

/// The join that had a row for the site and has none now, as "joins.NAME"; or nothing.
std::string join_lost(const Comparison& results, RowPair rows);

/// Whether a determination has come to a site, has gone from it, or gives it another value.
bool determination_differs(const Comparison& results, RowPair rows);

} // namespace sitehazard
