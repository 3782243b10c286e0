#pragma once

#include "pipeline/surroundings.hpp"

namespace sitehazard {

/// Where each site that has not failed is to be assessed, and at what height. With `worst` a parcel has several.
std::vector<Probe> place_probes(const std::vector<Site>& sites, const Job& job, const Layers& layers);

} // namespace sitehazard
