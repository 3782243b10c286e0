#pragma once

#include "model/run/run_record.hpp"
#include "report/district/result_table.hpp"
#include "report/html/view.hpp"

#include <map>
#include <optional>

namespace sitehazard {

/// A flag or a notice in an officer's words.
struct Caution {
    std::string topic;
    std::string words;
    std::string leans; ///< which way the error runs, as in data/report/cautions.csv; empty if that is not known
    double weight = 0;

    /// "May be too low"
    [[nodiscard]] std::string_view leaning() const;
};

/// A flag that the table lacks has its own words, and one that this version does not know has its code.
Caution caution_of(std::string_view code);

/// A caution, and how much of a district it bears on.
struct DistrictCaution {
    std::string code;
    Caution caution;
    std::optional<std::size_t> sites; ///< that it touches; none if they were not counted
    std::size_t flagged = 0;
};

/// What a reader of a result should bear in mind, the gravest first. `flag_counts` are by code.
std::vector<DistrictCaution> district_cautions(const ResultTable& table,
                                               const std::map<std::string, std::size_t>& flag_counts,
                                               const std::optional<RunRecord>& record);

/// For the template: the `first` few, and the `rest`.
View cautions_view(const std::vector<DistrictCaution>& cautions, std::size_t sites);

} // namespace sitehazard
