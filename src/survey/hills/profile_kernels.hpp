#pragma once

#include "survey/hills/profile.hpp"

#include <string_view>

namespace sitehazard {

// The vectorised loops. Highway picks the instruction set when the program runs, and all of them give the same bits.

/// The stations from `first` up to, but not including, `end`.
struct StationRun {
    int first = 0;
    int end = profile_size;
};

/// Bilinear heights along `downwind`, NaN beside any cell without data. It sets the run's stations, and up to 15 more
/// on each side. True if any of those is NaN.
bool sample_line(const Surface& surface, Point downwind, StationRun run, Stations& heights);

/// The first station after `from` that has a height if `from` has none, or none if it has one. Else `profile_size`.
int end_of_run(const Stations& heights, int from);

/// Puts the stations in order from the other end.
void reverse_stations(Stations& values);

std::string_view instruction_set();

} // namespace sitehazard
