#pragma once

#include "structures/framework/rating.hpp"
#include "structures/seismic/hazard.hpp"

namespace sitehazard {

/// The probable bending strength of singly reinforced masonry or concrete sections.
Calculator section_strength_calculator();

/// A masonry wall with central bars, in in-plane shear and out-of-plane bending (NZS 4230:2004).
Calculator reinforced_masonry_calculator();

/// A reinforced block wall under face load, spanning from a slab to a bond beam between cantilever columns.
Calculator block_wall_calculator();

/// The inputs of one wall, with those of it as a part.
std::vector<Parameter> block_wall_inputs();
/// Its lowest component.
Lowest rate_block_wall(const Sheet& wall, const SiteHazard& hazard);

/// The in-plane demand on each wall under a rigid diaphragm, with torsion.
Calculator wall_torsion_calculator();

inline constexpr std::size_t most_walls = 500;

/// The plan and its centre of mass.
std::vector<Parameter> plan_inputs();
/// One wall's length, direction and position.
std::vector<Parameter> wall_layout_inputs();

struct WallDemands {
    std::vector<double> shears; ///< kN
    Point mass = no_point;      ///< the two centres
    Point rigidity = no_point;
};

/// The largest shear that a base shear in either direction puts on each wall.
WallDemands wall_demands(const Sheet& sheet, const std::vector<Sheet>& walls, double base_shear);

/// What a plan says of one wall.
struct WallMark {
    std::string label;
    bool fails = false;
};

/// Draws the walls if the case places them all, and otherwise says what that needs. `legend` explains the marks.
void draw_walls(const Sheet& sheet, const WallDemands& demands, const std::vector<WallMark>& marks,
                std::string_view legend);

/// Records a wall's demand.
double demand_step(const Sheet& wall, double demand);

/// A building of unreinforced masonry: base shear, the demand on each wall, its strength both ways, and the rating.
Calculator urm_calculator();

/// A free-standing wall, which cantilevers from its footing: the demands of earthquake and wind on a metre of it.
Calculator boundary_wall_calculator();

/// The share of a building's %NBS that an earthquake took away, in each direction.
Calculator damage_ratio_calculator();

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
