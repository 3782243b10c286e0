#include "hazards/earthquake/criteria.hpp"

namespace sitehazard {
namespace {

SiteSoil from_layer(const MappedSoil& mapped) {
    constexpr std::array<SoilRung, 3> by_kind{SoilRung::vs30, SoilRung::mapped, SoilRung::geology};
    return {.soil = mapped.softest().soil,
            .rung = by_kind[static_cast<std::size_t>(mapped.kind)],
            .vs30 = mapped.softest().vs30,
            .stiffest_vs30 = mapped.patches.front().vs30,
            .source = Source::layer,
            .stiffer = {mapped.patches.begin(), mapped.patches.end() - 1}};
}

SiteSoil from_slope(double slope, Country country) {
    const double vs30 = vs30_from_slope(slope, country);
    return known(vs30) ? SiteSoil{.rung = SoilRung::slope, .vs30 = vs30} : SiteSoil{};
}

SiteSoil from_user(Ledger& ledger, Source source, double mapped_vs30) {
    const Sourced soil_class = ledger.given(input::soil_class);
    const Sourced vs30 = ledger.given(input::vs30);
    SiteSoil soil{.rung = SoilRung::site_vs30, .source = source};
    if (vs30.source == source) {
        ledger.record(input::vs30, vs30, mapped_vs30);
        soil.vs30 = vs30.value;
    }
    if (soil_class.source == source) {
        soil.soil = soil_class_of_choice(soil_class.choice());
        soil.rung = SoilRung::given;
        soil.australian_name = is_australian_soil_choice(soil_class.choice());
    }
    return soil;
}

/// Where the layer misses the position assessed, the ground there takes the job's default, or else class D.
void fill_gap(SiteCriteria& site, SiteSoil& soil) {
    const Sourced given = site.ledger.given(input::soil_class);
    const Sourced vs30 = site.ledger.given(input::vs30);
    SiteSoil gap;
    if (given) {
        gap = {.soil = soil_class_of_choice(given.choice()), .rung = SoilRung::given, .source = given.source};
    } else if (vs30) {
        site.ledger.record(input::vs30, vs30);
        gap = {.soil = soil_class_from_vs30(vs30.value, true, site.ledger.settle(input::site_period).value),
               .rung = SoilRung::site_vs30,
               .vs30 = vs30.value,
               .source = vs30.source};
    }
    site.flags.raise(flag::soil_assumed, !given && !vs30);
    // Within one class a lower Vs30, or none, widens the envelope of TS 1170.5.
    if (gap.soil > soil.soil || (gap.soil == soil.soil && !(gap.vs30 >= soil.vs30))) {
        gap.stiffer = std::move(soil.stiffer);
        gap.stiffest_vs30 = soil.stiffest_vs30;
        std::swap(gap, soil);
    }
    soil.stiffer.push_back({gap.soil, gap.vs30});
}

/// A map's Vs30 that is near the limit of a softer class leaves the class in doubt. But class D needs deep soil, which
/// does not lie on hillsides, so there the doubt is only that of the whole map.
void weigh_borderline(SiteCriteria& site, const SiteSoil& soil, double slope) {
    // EN 1998-1 has other limits, and already takes the worst type over a wider range.
    if (soil.source != Source::layer || !known(soil.vs30) || site.standards.earthquake == QuakeStandard::en1998) {
        return;
    }
    const double site_period = site.ledger.use_of(input::site_period).chosen.value;
    if (soil_class_from_vs30(soil.vs30 * borderline_share, false, site_period) == soil.soil) {
        return;
    }
    if (soil.soil == SoilClass::c && slope >= least_hillside_slope) {
        site.flags.waive(flag::soil_borderline);
    } else {
        site.flags.raise(flag::soil_borderline);
    }
}

} // namespace

std::string_view rung_name(SoilRung rung) {
    constexpr std::array<std::string_view, 7> names{"given",   "site_vs30", "mapped", "vs30",
                                                    "geology", "slope",     "default"};
    return names[static_cast<std::size_t>(rung)];
}

SiteSoil settle_soil(SiteCriteria& site, const SiteSurvey& survey) {
    const auto* mapped = site.layers.find<MappedSoil>();
    Ledger& ledger = site.ledger;
    const Source given = std::min(ledger.given(input::soil_class).source, ledger.given(input::vs30).source);
    // Soil from nearby is a guess, so even a default outranks it.
    const bool is_given = given < (mapped && !mapped->nearby ? Source::layer : Source::assumed);
    SiteSoil soil;
    if (is_given) {
        soil = from_user(ledger, given, mapped ? mapped->softest().vs30 : no_value);
    } else {
        soil = mapped ? from_layer(*mapped) : from_slope(survey.regional_slope, site.country);
        ledger.pass_over(input::soil_class, soil.source);
        ledger.pass_over(input::vs30, soil.source);
        site.flags.raise(flag::soil_assumed, !mapped);
        site.flags.raise(flag::soil_nearby, mapped && mapped->nearby);
    }
    if (soil.rung != SoilRung::given && known(soil.vs30)) {
        const double site_period = ledger.settle(input::site_period).value;
        const auto class_at = [&](double vs30) { return soil_class_from_vs30(vs30, is_given, site_period); };
        soil.soil = class_at(soil.vs30);
        if (!is_given) {
            soil.stiffer.push_back({.vs30 = soil.vs30 / borderline_share});
        }
        for (SoilPatch& patch : soil.stiffer) {
            patch.soil = class_at(patch.vs30);
        }
    }
    if (!is_given && mapped && mapped->misses_position) {
        fill_gap(site, soil);
    } else {
        site.flags.raise(flag::soil_gap, !is_given && mapped && mapped->has_gap && soil.soil != SoilClass::e);
    }
    weigh_borderline(site, soil, survey.hillside_slope);
    ledger.record(input::soil_class, {static_cast<double>(soil.soil), soil.source},
                  is_given && mapped ? static_cast<double>(mapped->softest().soil) : no_value);
    return soil;
}

} // namespace sitehazard
