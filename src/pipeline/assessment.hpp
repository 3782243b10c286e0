#pragma once

#include "model/ledger.hpp"
#include "model/result.hpp"
#include "pipeline/job.hpp"
#include "standards/return_periods.hpp"

namespace sitehazard {

/// What the hazards of one site share while its criteria are worked out.
struct Assessment {
    const Standards& standards;
    Ledger ledger;
    Flags flags;
    Point position;
    Country country = Country::none; ///< where it lies, or failing that the country of its wind region
    double z = no_value;
    double elevation = no_value;

    /// Those of a country, for the site's importance level and life.
    ReturnPeriods return_periods_in(Country of) {
        const auto level = static_cast<int>(ledger.settle(Input::importance_level).value);
        const ReturnPeriods periods = return_periods(of, level, ledger.settle(Input::design_life).value);
        flags.raise(Flag::long_life, periods.beyond_code);
        return periods;
    }
};

} // namespace sitehazard
