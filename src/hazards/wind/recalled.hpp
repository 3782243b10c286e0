#pragma once

#include "model/run/checks_in_use.hpp"

namespace sitehazard {

/// Our tables of AS 4055 are from recall. False once the job records a check of both.
inline bool is_as4055_recalled() {
    return !is_table_checked("wind/as4055_table") || !is_table_checked("wind/as4055_topography");
}

} // namespace sitehazard
