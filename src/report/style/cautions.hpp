#pragma once

#include <string>
#include <string_view>

namespace sitehazard {

/// A flag or a notice in an officer's words, for the district page and the statement.
struct Caution {
    std::string topic;
    std::string words;
    std::string leans; ///< which way the error runs, as in data/report/cautions.csv; empty if that is not known
    double weight = 0;

    /// "May be too low"
    [[nodiscard]] std::string_view leaning() const;
};

/// Whether the table has words for a flag or a notice.
bool is_worded_caution(std::string_view code);

/// A flag that the table lacks has its own words, and one that this version does not know has its code.
Caution caution_of(std::string_view code);

} // namespace sitehazard
