#pragma once

#include "base/notices.hpp"
#include "commands/diff/comparison.hpp"

namespace sitehazard {

/// Whether the columns of either result were chosen, and this is not among them.
bool is_left_out(const Comparison& results, std::string_view column);

/// Says what a comparison cannot see, where the columns of either result were chosen, and which it would need.
void notice_left_out(const StoredResult& before, const StoredResult& after, Notices& notices);

} // namespace sitehazard
