#pragma once

#include "commands/serve/site_question.hpp"

namespace sitehazard {

/// JSON: a site as it is, its values before and after what the question supposes, the `determine` command that would
/// record that, and the buildings round the site.
std::string what_if_json(const SiteQuestion& question, const ServedDistrict& district);

/// JSON: each input that a question may set, with its meaning and the values that it takes.
std::string settable_inputs_json();

} // namespace sitehazard
