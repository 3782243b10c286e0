#include "pipeline/soil_ladder.hpp"

namespace sitehazard {
namespace {

SiteSoil from_layer(const MappedSoil& mapped) {
    constexpr std::array<SoilRung, 3> by_kind{SoilRung::vs30, SoilRung::mapped, SoilRung::geology};
    return {mapped.soil, by_kind[static_cast<std::size_t>(mapped.kind)], mapped.vs30};
}

SiteSoil from_slope(Ground ground, Country country) {
    const double vs30 = vs30_from_slope(regional_slope(ground), country);
    return known(vs30) ? SiteSoil{soil_class_from_vs30(vs30, false), SoilRung::slope, vs30} : SiteSoil{};
}

} // namespace

std::string_view rung_name(SoilRung rung) {
    constexpr std::array<std::string_view, 7> names{"given",   "site_vs30", "mapped", "vs30",
                                                    "geology", "slope",     "default"};
    return names[static_cast<std::size_t>(rung)];
}

SiteSoil settle_soil(Assessment& site, const std::optional<MappedSoil>& mapped, Ground ground) {
    Ledger& ledger = site.ledger;
    const Sourced given_class = ledger.given(Input::soil_class);
    const Sourced given_vs30 = ledger.given(Input::vs30);
    const Source given = std::min(given_class.source, given_vs30.source);

    if (given < (mapped ? Source::layer : Source::assumed)) {
        const double displaced = mapped ? static_cast<double>(mapped->soil) : no_value;
        const bool vs30_stands = given_vs30.source == given;
        if (vs30_stands) {
            ledger.record(Input::vs30, given_vs30, mapped ? mapped->vs30 : no_value);
        }
        if (given_class.source == given) {
            ledger.record(Input::soil_class, given_class, displaced);
            return {soil_class_of_choice(given_class.choice()), SoilRung::given,
                    vs30_stands ? given_vs30.value : no_value, is_australian_soil_choice(given_class.choice())};
        }
        const SoilClass soil = soil_class_from_vs30(given_vs30.value, true);
        ledger.record(Input::soil_class, {static_cast<double>(soil), given}, displaced);
        return {soil, SoilRung::site_vs30, given_vs30.value};
    }

    const SiteSoil soil = mapped ? from_layer(*mapped) : from_slope(ground, site.country);
    const Source source = mapped ? Source::layer : Source::assumed;
    ledger.pass_over(Input::soil_class, source);
    ledger.pass_over(Input::vs30, source);
    ledger.record(Input::soil_class, {static_cast<double>(soil.soil), source});
    site.flags.raise(Flag::soil_assumed, !mapped);
    site.flags.raise(Flag::soil_borderline, mapped && known(soil.vs30) && is_borderline(soil.vs30));
    return soil;
}

} // namespace sitehazard
