#pragma once

#include "hazards/earthquake/earthquake.hpp"
#include "hazards/framework/site_criteria.hpp"

namespace sitehazard {

/// The rungs of the ladder, best first.
enum class SoilRung : std::uint8_t { given, site_vs30, mapped, vs30, geology, slope, assumed };

/// A Vs30 that was not measured may be this many times too high or too low.
inline constexpr double inferred_vs30_doubt = 1.3;

struct SiteSoil {
    SoilClass soil = SoilClass::d;
    SoilRung rung = SoilRung::assumed;
    double vs30 = no_value;
    bool australian_name = false;    ///< it was given as one of Ae to Ee
    double stiffest_vs30 = no_value; ///< where a parcel spans several
    Source source = Source::assumed;
    std::vector<SoilPatch> stiffer; ///< what else the site has, or may have. The softest does not always govern

    [[nodiscard]] bool is_sites_own() const { return rung <= SoilRung::site_vs30; }
};

std::string_view rung_name(SoilRung rung);

inline std::string_view soil_class_name(SoilClass soil, bool australian) {
    return input::soil_class.choices[static_cast<std::size_t>(soil) + (australian ? soil_class_count : 0)];
}

/// What else a site's Z could be. Each is unknown where it does not apply.
struct ZDoubts {
    double least = no_value; ///< of the towns round about, where Z is estimated
    double most = no_value;
    double mapped = no_value; ///< the layer's, where a listed town governs
};

/// Works the site on the other side of each doubt in its soil, its Z and its distance from a fault.
void weigh_quake_doubts(SiteCriteria& site, const SiteSoil& soil, const QuakeResult& quake, const ZDoubts& z);

/// A site's soil from the first rung that has a value: what was given, the soil layer, the slope, and last class D.
SiteSoil settle_soil(SiteCriteria& site, const SiteSurvey& survey);

/// @throws ValueError if a soil class was written the Australian way under another standard.
void check_soil_name(bool australian, QuakeStandard standard);

/// The TS 1170.5 spectrum of a site, enveloping every class that it could have.
TsResult ts_criteria(SiteCriteria& site, const SiteSoil& soil, const MappedTs& mapped);

/// The earthquake coefficients of a site. @throws ValueError if its inputs contradict its standard.
void work_earthquake(SiteCriteria& site, const SiteSurvey& survey);

/// The points of the spectrum that the working draws; none unless the working is wanted.
inline std::span<SpectrumPoint> spectrum_to_draw(const SiteCriteria& site) {
    return site.working != nullptr ? site.working->edit<SiteSpectrum>() : std::span<SpectrumPoint>();
}

} // namespace sitehazard
