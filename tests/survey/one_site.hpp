#pragma once

#include "survey/hills/topography.hpp"

namespace sitehazard::testing {

inline Topography topography_of(Ground ground, const HillSearch& search) {
    return survey_topography(std::array{TopographySite{ground, search}}).front();
}

} // namespace sitehazard::testing
