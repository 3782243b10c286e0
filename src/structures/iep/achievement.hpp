#pragma once

#include "structures/framework/sheet.hpp"

namespace sitehazard {

enum class IepEdition : std::uint8_t { of_2006, of_2017 };

/// The weaknesses, neighbours and judgement of step 3, which may differ between a building's two directions.
std::vector<Parameter> achievement_inputs(IepEdition edition);

/// The performance achievement ratio PAR.
double achievement_ratio(const Sheet& sheet);

} // namespace sitehazard
