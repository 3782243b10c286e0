#pragma once

#include "model/site/working.hpp"

namespace sitehazard {

/// Adds to a result the determinations under which it was worked, and their flags.
void add_determinations(const SiteDeterminations& determined, const JobInputs& inputs, SiteResult& result);

/// Says of each determined value what it replaced, or why it played no part. `without` is the same site, worked without
/// any determination.
void explain_determinations(const SiteWorking& without, const JobInputs& inputs, SiteWorking& working);

} // namespace sitehazard
