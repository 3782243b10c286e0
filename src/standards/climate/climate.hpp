#pragma once

#include "base/value.hpp"

#include <string_view>

/// The climate zones of clause H1 of New Zealand's Building Code, since November 2022. Australia's code has eight.
namespace sitehazard::climate {

inline constexpr int new_zealand_zones = 6;
inline constexpr int australian_zones = 8;

/// A zone, or zones of which a place is in one.
struct Zones {
    int colder = 0; ///< 0 for none
    int milder = 0;
};

/// A number that stands for the zones of a territorial authority: its zone, or a little less where it holds a milder
/// one too. no_value for ground outside them all. @throws ValueError for any other name.
double code_of_authority(std::string_view name);

/// The zones that a code, or a zone's own number, leaves possible at a latitude.
Zones zones_at(double code, double latitude);

} // namespace sitehazard::climate
