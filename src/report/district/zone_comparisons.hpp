#pragma once

#include "hazards/wind/zone_comparison.hpp"
#include "report/district/result_table.hpp"
#include "report/html/view.hpp"

namespace sitehazard {

/// The column with the zone of the calculated speed. A result without the table methods has only `wind_zone`.
std::string_view calculated_zone_column(const ResultTable& table);

/// A result's wind zones, set against one another. Each view is empty if the result lacks its columns.
class ZoneComparisons {
public:
    explicit ZoneComparisons(const ResultTable& table);

    /// For the partial `headlines`.
    [[nodiscard]] View lead_figures() const;
    [[nodiscard]] View existing_map() const;
    /// The zone by the table against that of the calculated speed.
    [[nodiscard]] View methods() const;
    /// The sites whose calculated zone would be higher without shielding.
    [[nodiscard]] std::size_t resting_on_shelter() const { return unshielded_.sites(ZoneComparison::higher); }

private:
    std::size_t sites_;
    ZoneComparison published_; // these three are against the existing map
    ZoneComparison by_table_;
    ZoneComparison by_speed_;
    ZoneComparison methods_;
    ZoneComparison unshielded_;
};

} // namespace sitehazard
