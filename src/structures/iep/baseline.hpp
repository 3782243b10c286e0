#pragma once

#include "structures/seismic/hazard.hpp"

namespace sitehazard {

// Step 2 of the IEP in one direction: the baseline %NBS, and the inputs that only that edition has.

double baseline_2017(const Sheet& sheet, const SiteHazard& hazard);
std::vector<Parameter> baseline_2017_inputs();

double baseline_2006(const Sheet& sheet, const SiteHazard& hazard);
std::vector<Parameter> baseline_2006_inputs();

} // namespace sitehazard
