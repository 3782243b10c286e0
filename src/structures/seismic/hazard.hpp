#pragma once

#include "hazards/earthquake/earthquake.hpp"
#include "standards/earthquake/nzs1170_5.hpp"
#include "structures/framework/rating.hpp"

namespace sitehazard {

inline constexpr double gravity = 9.81; // m/s^2

/// The site's hazard under NZS 1170.5. One soil class, Z and R serve every part of a calculation.
struct SiteHazard {
    SoilClass soil = SoilClass::d;
    double z = no_value;
    double r = no_value;  ///< at the ultimate limit state
    double zr = no_value; ///< with its cap
    RatingBasis basis;
};

/// The site's, from A to E: no calculator follows AS 1170.4.
Parameter soil_class_input(std::string meaning = {});
std::vector<Parameter> hazard_inputs();
SiteHazard site_hazard(const Sheet& sheet);

/// N(T,D). The fault distance is asked for only where it can matter.
double near_fault(const Sheet& sheet, double period, double r);

} // namespace sitehazard
