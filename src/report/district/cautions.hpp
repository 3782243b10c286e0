#pragma once

#include "model/run/run_record.hpp"
#include "report/district/result_table.hpp"
#include "report/html/view.hpp"
#include "report/style/cautions.hpp"

#include <map>
#include <optional>

namespace sitehazard {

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
