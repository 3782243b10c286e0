#pragma once

#include "structures/seismic/hazard.hpp"

namespace sitehazard {

/// The initial evaluation procedure of The Seismic Assessment of Existing Buildings (2017), Part B.
Calculator iep_calculator();
/// That of the NZSEE guidelines (2006), whose factors have other letters.
Calculator iep_2006_calculator();

/// The inputs of the 2017 edition, without hazard_inputs().
std::vector<Parameter> iep_inputs();

struct IepScore {
    double nbs = no_value;
    bool estimated = false;     ///< it rests on an estimated chart value
    double baseline = no_value; ///< of one direction
    double par = no_value;
};

/// Its steps 2 to 8.
IepScore evaluate_iep(const Sheet& sheet, const SiteHazard& hazard);

} // namespace sitehazard
