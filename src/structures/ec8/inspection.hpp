#pragma once

#include "structures/framework/sheet.hpp"

namespace sitehazard::ec8 {

/// The fields of the inspection form, but for those of the base shear check.
std::vector<Parameter> inspection_inputs();

/// Says whether a structural report is needed. False, with the finding given, if the form does not apply.
bool form_applies(const Sheet& sheet);

/// Lists the concerns, and gives the finding.
void give_findings(const Sheet& sheet, bool shear_satisfied);

} // namespace sitehazard::ec8
