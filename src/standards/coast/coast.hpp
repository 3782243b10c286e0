#pragma once

#include "model/geometry/geometry.hpp"

#include <array>
#include <cstdint>
#include <string_view>

/// NZS 3604's exposure zones and AS 4312's corrosivity categories. Distances are in metres.
namespace sitehazard::coast {

/// From the harshest.
enum class Shore : std::uint8_t { surf, gulf, bay, estuary };
inline constexpr std::array<std::string_view, 4> shore_names{"surf", "gulf", "bay", "estuary"};

/// From the mildest.
inline constexpr std::array<std::string_view, 3> exposure_zones{"B", "C", "D"};
inline constexpr std::array<std::string_view, 4> corrosivities{"C2", "C3", "C4", "C5"};
inline constexpr std::size_t zone_c = 1;
inline constexpr std::size_t zone_d = 2;

/// A place among the zones: D near the shore, and otherwise C, since only the standard's map tells B from it.
std::size_t exposure_zone(Shore shore, double distance);
/// A place among the categories.
std::size_t corrosivity(Shore shore, double distance);

/// Whether any zone or category ends between two distances.
bool has_limit_between(double near, double far);

/// Whether a longitude and latitude is on one of New Zealand's larger offshore islands.
bool is_on_listed_island(Point position);

/// m by which the built-in outline of both countries may be out, where it has a coast at all.
inline constexpr double outline_error = 5000;
/// To that outline, or infinity if it is beyond `limit`.
double distance_to_outline(Point position, double limit);
/// How far the sea is at the least, given that the outline lacks harbours and small islands. 0 near any coast.
double least_distance_by_outline(Point position);

} // namespace sitehazard::coast
