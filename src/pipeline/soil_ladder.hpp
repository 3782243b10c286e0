#pragma once

#include "pipeline/assessment.hpp"
#include "pipeline/soil_layer.hpp"
#include "survey/ground.hpp"

namespace sitehazard {

/// The rungs of the ladder, best first.
enum class SoilRung : std::uint8_t { given, site_vs30, mapped, vs30, geology, slope, assumed };

struct SiteSoil {
    SoilClass soil = SoilClass::d;
    SoilRung rung = SoilRung::assumed;
    double vs30 = no_value;
    bool australian_name = false; ///< it was given as one of Ae to Ee
};

std::string_view rung_name(SoilRung rung);

/// A site's soil from the first rung that has a value: what was given, the soil layer, the slope, and last class D.
SiteSoil settle_soil(Assessment& site, const std::optional<MappedSoil>& mapped, Ground ground);

} // namespace sitehazard
