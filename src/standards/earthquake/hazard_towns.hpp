#pragma once

#include "model/geometry/geometry.hpp"

namespace sitehazard {

/// A row of NZS 1170.5 Table 3.3. An unknown distance means that no major fault is within 20 km.
struct HazardTown {
    Point position;
    double z = 0;
    double nearest_fault = no_value; ///< km, from the nearest and the furthest part of the town
    double furthest_fault = no_value;
    double built_up = 0; ///< km from its position to which it is built up
};

/// The listed New Zealand town within 2 km, or the listed area that holds the position, or null.
const HazardTown* new_zealand_town_at(Point position);

/// Z as the listed towns give it at a place, and the least and the most that those round about have. Across a town's
/// built-up area all three are that town's. All are unknown where no town is near enough.
struct ZEstimate {
    double z = no_value;
    double least = no_value;
    double most = no_value;
};

/// Z beyond the New Zealand towns' own positions. Where those round about disagree it leans high. It reaches 150 km.
ZEstimate estimate_new_zealand_z(Point position);

/// km by which the built-in courses of the major faults may be out.
inline constexpr double rough_fault_uncertainty = 12;
/// Kilometres to the nearest of those courses; infinity beyond 150.
double rough_fault_distance(Point position);

/// The least Z that the Building Code allows: 0.13, or 0.30 in Christchurch City, Selwyn and Waimakariri.
double least_new_zealand_z(Point position);

/// Z of the nearest listed Australian town within 25 km.
ZEstimate nearest_australian_z(Point position);

} // namespace sitehazard
