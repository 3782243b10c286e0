#pragma once

#include "model/site/determination.hpp"
#include "model/site/flags.hpp"

namespace sitehazard {

/// Standing::applies if it is in force on that day, or else expired or pending.
Standing standing_on(const Determination& record, const std::string& day);

/// Settles which of the determinations that touch a position apply there. They come the latest first, and as applying
/// if they are in force and cover it. Each hazard takes its inputs from the latest that gives any of them, so a finding
/// on the wind does not cancel one on the soil.
SiteDeterminations choose_determinations(std::vector<SiteDetermination> touching);

/// Whether one of a site's determinations has lost this input to a later one.
bool is_superseded(const SiteDeterminations& site, const SiteDetermination& one, const Input& input);

void raise_determination_flags(const SiteDeterminations& site, Flags& flags);

} // namespace sitehazard
