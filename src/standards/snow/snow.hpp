#pragma once

#include "standards/country.hpp"

#include <string_view>

/// AS/NZS 1170.3:2003. The formulas rest on one source.
namespace sitehazard::snow {

/// In the order of the choices of input::snow_region.
enum class Region : std::uint8_t { n0, n1, n2, n3, n4, n5, an, ac, as, at, none };

/// Country::none for Region::none, which either country may have.
Country country_of(Region region);

/// Whether a region has snow at any elevation.
bool has_snow(Region region);

/// The region with the greatest load that a place could be in, since the standard's boundaries are not to hand.
Region safe_region(Country country, Point position);

/// The regions that a place could be in, given that safe one.
std::span<const Region> possible_regions(Region safe);

/// The name of the region of a territorial authority or regional council; empty for one that has none.
/// @throws ValueError if it is neither.
std::string_view region_of_authority(std::string_view name);

/// k_p, linear in the logarithm of the return period between the rows of its table.
double probability_factor(Country country, double return_period);

/// The ultimate ground snow load s_g in kPa, at an elevation in metres. `kt` is the Australian alpine terrain factor.
double ground_load(Region region, double elevation, double kp, double kt);

} // namespace sitehazard::snow
