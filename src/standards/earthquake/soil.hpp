#pragma once

#include "standards/country.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace sitehazard {

/// Site subsoil classes of NZS 1170.5 clause 3.1.3, from the stiffest. AS 1170.4 calls them Ae to Ee.
enum class SoilClass : std::uint8_t { a, b, c, d, e };

inline constexpr std::size_t soil_class_count = 5;

/// The class that a value of input::soil_class names, and whether it was written the Australian way.
inline SoilClass soil_class_of_choice(std::size_t choice) {
    return static_cast<SoilClass>(choice % soil_class_count);
}
inline bool is_australian_soil_choice(std::size_t choice) {
    return choice >= soil_class_count;
}

/// The screening rule for a Vs30 in m/s: E up to 200, D up to 450, C up to 750. Above that it is B only for the site's
/// own Vs30, since a map cannot show that rock lies at the surface. It is never A.
/// With the site's period in seconds, D is a period over 0.6 s or a Vs30 up to 250.
SoilClass soil_class_from_vs30(double vs30, bool sites_own, double site_period = no_value);

/// A mapped Vs30 is borderline if this share of it gives a softer class.
inline constexpr double borderline_share = 0.9;

/// Ground of this slope (m/m) or more is not taken for deep soil. By the slope alone its Vs30 would be 620 m/s or more.
inline constexpr double least_hillside_slope = 0.1;

/// Vs30 from the slope (m/m) of ground coarsened to about a kilometre. Australia is stable crust, the rest active.
double vs30_from_slope(double slope, Country country);

struct GeologyGroup {
    std::string code;
    std::string name;
    double vs30 = 0;
};

const std::vector<GeologyGroup>& geology_groups();

} // namespace sitehazard
