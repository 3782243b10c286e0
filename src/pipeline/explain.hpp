#pragma once

#include "model/working.hpp"
#include "pipeline/layers.hpp"
#include "pipeline/site.hpp"

namespace sitehazard {

/// The result that screen_sites() gives a site, with its working.
SiteWorking explain_site(const Site& site, const Job& job, const Layers& layers);

} // namespace sitehazard
