#pragma once

#include "structures/seismic/hazard.hpp"

namespace sitehazard {

// One unreinforced masonry wall without flanges, in m, kN and kPa.

/// What walls usually have in common: their height, masonry and supports.
std::vector<Parameter> urm_wall_inputs();

struct InPlaneStrength {
    double capacity = no_value; ///< V_n
    std::string_view mode;
};

/// The least of diagonal tension, bed-joint sliding, rocking and toe crushing.
InPlaneStrength in_plane_strength(const Sheet& wall);

/// The %NBS of a wall that is held at its top and bottom, and rocks about a crack at mid-height.
double out_of_plane_nbs(const Sheet& wall, const SiteHazard& hazard);

} // namespace sitehazard
