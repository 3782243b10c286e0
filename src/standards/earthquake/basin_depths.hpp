#pragma once

#include "base/value.hpp"
#include "standards/earthquake/soil.hpp"

namespace sitehazard {

// What ground-motion models need of a site, besides its position. Vs30 is in m/s.

/// Z1.0 in metres: Chiou and Youngs (2014), the relation for everywhere but Japan.
double depth_to_1_km_s(double vs30);

/// Z2.5 in kilometres: Campbell and Bozorgnia (2014), the relation for California.
double depth_to_2_5_km_s(double vs30);

/// The Vs30 that stands for a class when nothing else is known. For B, C and D it is the soft end of the class by
/// soil_class_from_vs30(), and for A and E the limit in NZS 1170.5 clause 3.1.3.
double soft_vs30_of(SoilClass soil);

} // namespace sitehazard
