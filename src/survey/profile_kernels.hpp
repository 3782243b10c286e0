#pragma once

#include "survey/profile.hpp"

#include <string_view>

namespace sitehazard {

// The vectorised loops. Highway picks the instruction set when the program runs, and all of them give the same bits.

/// Bilinear heights at every station along `downwind`, NaN beside any cell without data. True if any is NaN.
bool sample_line(const Surface& surface, Point downwind, Stations& heights);

/// q = p - slope s, and a bit for each station whose q is above that of the station before it.
void tilt_profile(const Stations& p, float slope, Stations& q, StationBits& rising);

/// The greatest value from station `first` to the last whose s is at most `until`.
float greatest(const Stations& values, int first, float until);

/// Whether any value over those stations is below a level.
bool any_below(const Stations& values, int first, float until, float level);

std::string_view instruction_set();

} // namespace sitehazard
