#pragma once

#include <string>
#include <string_view>

// Dates are text, as 2026-01-31, which sorts by time.

namespace sitehazard {

/// A date as people write it in New Zealand and Australia: 2026-01-31, 31/01/2026, 31 January 2026, 31-Jan-26 or
/// 20260131. A time of day behind it is dropped. @throws ValueError
std::string read_date(std::string_view text);

/// Whether such a date would be another if its month came first, as 3/4/2026 would.
bool could_be_month_first(std::string_view text);

/// The date so many days later.
std::string days_after(std::string_view date, int days);

/// The local date, or that in the variable SITEHAZARD_TODAY. @throws JobError if the variable holds no date.
std::string today();

} // namespace sitehazard
