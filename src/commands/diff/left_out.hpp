#pragma once

#include "base/notices.hpp"
#include "results/stored_result.hpp"

namespace sitehazard {

/// Says what a comparison cannot see, where the columns of either result were chosen, and which it would need.
void notice_left_out(const StoredResult& before, const StoredResult& after, Notices& notices);

} // namespace sitehazard
