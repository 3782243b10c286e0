#include "hazards/earthquake/criteria.hpp"

#include "base/error.hpp"
#include "standards/earthquake/as1170_4.hpp"
#include "standards/earthquake/en1998.hpp"
#include "standards/earthquake/hazard_towns.hpp"
#include "standards/earthquake/nzs1170_5.hpp"

namespace sitehazard {
namespace {

/// What is found for Z, before anything that was given.
struct FoundZ {
    Sourced z;
    ZEstimate estimate;       ///< if it is one
    double mapped = no_value; ///< what the layer has, where that is higher and a listed town governs
};

/// The hazard factor by precedence, raised to the code's least. Returns its doubts.
ZDoubts settle_hazard(SiteCriteria& site, const FoundZ& found, double least, QuakeResult& quake) {
    const Sourced z = site.ledger.settle(input::hazard_factor, found.z);
    site.flags.raise(flag::no_hazard_factor, !z);
    quake.hazard_factor = z.value < least ? least : z.value;
    if (z.value < least - 1e-6 && z.source != Source::assumed) { // a raster holds 0.13 only roughly
        site.ledger.record(input::hazard_factor, {least, Source::built_in}, z.value);
        site.flags.raise(flag::hazard_factor_raised);
    }
    if (z.source == Source::assumed && known(found.estimate.z)) {
        return {std::max(found.estimate.least, least), std::max(found.estimate.most, least)};
    }
    return {.mapped = z.is_given() ? no_value : found.mapped};
}

/// The factor for the return period, or the one given. False if a special study is needed.
bool settle_return_factor(SiteCriteria& site, double built_in, QuakeResult& quake) {
    quake.return_factor = site.ledger.settle(input::return_factor, sourced(built_in, Source::built_in)).value;
    site.flags.raise(flag::special_study, !known(quake.return_factor));
    return known(quake.return_factor);
}

FoundZ new_zealand_z(const SiteCriteria& site, const HazardTown* town, double mapped) {
    // In a listed town the table governs, unless the layer is higher by more than a digitised map errs.
    constexpr double map_error = 0.05;
    if (known(mapped) && (town == nullptr || mapped > town->z + map_error)) {
        return {{mapped, Source::layer}};
    }
    const bool is_given = static_cast<bool>(site.ledger.given(input::hazard_factor));
    if (town != nullptr) {
        constexpr double notable = 1.051; // 5 %, and a raster's rounding
        // A default must not outrank both the town and the layer.
        return {.z = {town->z, known(mapped) && is_given ? Source::layer : Source::built_in},
                .mapped = mapped > notable * town->z ? mapped : no_value};
    }
    const ZEstimate estimate = is_given ? ZEstimate{} : estimate_new_zealand_z(site.position);
    return {sourced(estimate.z, Source::assumed), estimate};
}

Sourced fault_distance(Point position, const HazardTown* town, double mapped) {
    // Where newer traces lie further off than the standard's table allows, the table governs.
    if (town != nullptr) {
        return known(mapped) ? Sourced{mapped > town->furthest_fault ? town->nearest_fault : mapped, Source::layer}
                             : sourced(town->nearest_fault, Source::built_in);
    }
    constexpr double no_effect = 20; // km
    const double rough = rough_fault_distance(position);
    // Other lists of faults, such as that of TS 1170.5, lack some of the eleven.
    const bool lacks_one = mapped > rough + rough_fault_uncertainty && rough < no_effect + rough_fault_uncertainty;
    if (known(mapped) && !lacks_one) {
        return {mapped, Source::layer};
    }
    const bool is_clear = rough == infinity && country_at(position) == Country::new_zealand;
    return is_clear ? Sourced{} : Sourced{assumed_fault_distance, Source::assumed};
}

/// The largest that a coefficient takes on any soil of the site.
template <typename Coefficient>
double over_soils(const SiteSoil& soil, Coefficient of) {
    double largest = of(soil.soil);
    for (const SoilPatch& patch : soil.stiffer) {
        largest = patch.soil != soil.soil ? std::max(largest, of(patch.soil)) : largest;
    }
    return largest;
}

/// Works a spectrum at the building's period, and at each period that the working draws.
template <typename Spectrum>
void take_coefficients(const SiteCriteria& site, double period, Spectrum at, QuakeResult& quake) {
    const SpectrumPoint own = at(period);
    quake.c_elastic = own.elastic;
    quake.c_design = own.design;
    for (SpectrumPoint& point : spectrum_to_draw(site)) {
        point = at(point.period);
    }
}

ZDoubts apply_nzs(SiteCriteria& site, const SiteSoil& soil, QuakeResult& quake) {
    namespace nzs = nzs1170_5;
    Ledger& ledger = site.ledger;
    const HazardTown* town = new_zealand_town_at(site.position);
    const ZDoubts doubts = settle_hazard(site, new_zealand_z(site, town, site.layers[layer::hazard_factor]),
                                         least_new_zealand_z(site.position), quake);
    const Sourced zone = ledger.settle(input::eq_zone);
    quake.eq_zone = zone ? input::eq_zone.choices[zone.choice()] : nzs::nzs3604_zone(quake.hazard_factor);
    if (!known(quake.hazard_factor)) {
        return doubts;
    }
    const double mapped_fault = site.layers.of<MappedFault>().distance;
    const Sourced found = fault_distance(site.position, town, mapped_fault);
    Sourced fault = ledger.settle(input::fault_distance, found);
    if (known(mapped_fault) && found.source == Source::assumed && fault.source == Source::defaults) {
        ledger.record(input::fault_distance, fault = found); // the layer would have outranked that default
    }
    quake.fault_assumed = fault.source == Source::assumed;
    quake.fault_distance = quake.fault_assumed ? no_value : fault.value;
    const auto on = [&](SoilClass ground) { return nzs::Site{ground, quake.hazard_factor, fault.value}; };
    const ReturnPeriods periods = site.return_periods_in(Country::new_zealand);
    const double period = ledger.settle(input::period).value;
    const double ductility = ledger.settle(input::ductility).value;
    if (known(periods.serviceability)) {
        const double r = nzs::return_factor(periods.serviceability);
        quake.c_sls = over_soils(
            soil, [&](SoilClass ground) { return nzs::serviceability_coefficient(on(ground), period, r, ductility); });
    }
    if (settle_return_factor(site, nzs::return_factor(periods.earthquake), quake)) {
        const double r = quake.return_factor;
        const double sp = ledger.settle(input::sp, {nzs::performance_factor(ductility), Source::built_in}).value;
        quake.near_fault_factor = nzs::near_fault_factor(period, fault.value, r);
        const auto design = [&](SoilClass ground, double t) {
            return nzs::design_coefficient(on(ground), t, r, ductility, sp);
        };
        const auto at = [&](double t) {
            return SpectrumPoint{
                t, over_soils(soil, [&](SoilClass ground) { return nzs::elastic_coefficient(on(ground), t, r); }),
                over_soils(soil, [&](SoilClass ground) { return design(ground, t); })};
        };
        take_coefficients(site, period, at, quake);
        SoilClass governing = soil.soil;
        for (const SoilPatch& patch : soil.stiffer) {
            governing = patch.soil != governing && design(patch.soil, period) > design(governing, period) ? patch.soil
                                                                                                          : governing;
        }
        // A calculator is fed the softest class, and may have a shorter period than the site.
        const bool has_d = std::any_of(soil.stiffer.begin(), soil.stiffer.end(),
                                       [](const SoilPatch& patch) { return patch.soil == SoilClass::d; });
        site.flags.raise(flag::soil_mixed, governing != soil.soil || (soil.soil == SoilClass::e && has_d));
        if (site.working != nullptr) {
            site.note({"spectral_shape", nzs::static_spectral_shape(governing, period)});
            site.note({"inelastic_factor", nzs::inelastic_factor(governing, period, ductility)});
        }
    }
    return doubts;
}

/// The layer's, else that of a listed town near by, else the least that the standard allows anywhere.
FoundZ australian_z(SiteCriteria& site) {
    const double mapped = site.layers[layer::hazard_factor];
    // A value under the floor is from an old edition, or is a peak ground acceleration, which is far less than Z.
    if (mapped >= as1170_4::least_z - 1e-6) {
        return {{mapped, Source::layer}};
    }
    const bool is_given = static_cast<bool>(site.ledger.given(input::hazard_factor));
    site.flags.raise(flag::hazard_factor_raised, known(mapped) && !is_given);
    if (const ZEstimate town = nearest_australian_z(site.position); known(town.z)) {
        return {{town.z, Source::assumed}, town};
    }
    const bool takes_floor = site.country == Country::australia;
    site.flags.raise(flag::hazard_factor_floor, takes_floor && !is_given);
    return {takes_floor ? Sourced{as1170_4::least_z, Source::assumed} : Sourced{}};
}

ZDoubts apply_as(SiteCriteria& site, const SiteSoil& soil, QuakeResult& quake) {
    namespace as = as1170_4;
    Ledger& ledger = site.ledger;
    quake.soil_class = soil_class_name(soil.soil, true);
    const ZDoubts doubts = settle_hazard(site, australian_z(site), as::least_z, quake);
    if (!known(quake.hazard_factor) ||
        !settle_return_factor(site, as::probability_factor(site.return_periods_in(Country::australia).earthquake),
                              quake)) {
        return doubts;
    }
    const double kpz = as::design_hazard(quake.return_factor, quake.hazard_factor);
    const double sp = ledger.settle(input::sp, {as::performance_factor, Source::built_in}).value;
    const double ductility = ledger.settle(input::ductility).value;
    const auto at = [&](double period) {
        const double elastic = kpz * as::static_spectral_shape(soil.soil, period);
        return SpectrumPoint{period, elastic, elastic * sp / ductility};
    };
    const double period = ledger.settle(input::period).value;
    take_coefficients(site, period, at, quake);
    site.note({"spectral_shape", as::static_spectral_shape(soil.soil, period)});
    quake.design_category = as::design_category(site.importance_level, soil.soil, kpz, site.z);
    return doubts;
}

/// The ground type. Where a parcel has several, or an inferred Vs30 allows several, it is the one with the largest
/// spectrum at the period.
SoilClass eurocode_ground(const SiteSoil& soil, int type, double period) {
    const auto size = [&](SoilClass ground) { return en1998::recommended_spectrum(type, ground).elastic(period, 5); };
    SoilClass governing = soil.soil;
    if (soil.rung == SoilRung::site_vs30) {
        governing = en1998::ground_type(soil.vs30);
    } else if (soil.rung != SoilRung::given && known(soil.vs30)) {
        governing = std::max(SoilClass::b, en1998::ground_type(soil.vs30 / inferred_vs30_doubt));
        const SoilClass stiffest = en1998::ground_type(std::fmax(soil.vs30, soil.stiffest_vs30) * inferred_vs30_doubt);
        for (const SoilClass ground : {SoilClass::c, SoilClass::b}) {
            governing = ground < governing && ground >= stiffest && size(ground) > size(governing) ? ground : governing;
        }
        return governing;
    }
    for (const SoilPatch& patch : soil.stiffer) {
        const SoilClass ground =
            known(patch.vs30) ? std::max(SoilClass::b, en1998::ground_type(patch.vs30)) : patch.soil;
        governing = size(ground) > size(governing) ? ground : governing;
    }
    return governing;
}

/// The recommended spectrum, with whatever a national annex gives in its place.
en1998::Spectrum annex_spectrum(Ledger& ledger, int type, SoilClass ground) {
    const en1998::Spectrum usual = en1998::recommended_spectrum(type, ground);
    const auto annex = [&ledger](const Input& input, double value) {
        return ledger.settle(input, {value, Source::built_in}).value;
    };
    return {annex(input::soil_factor, usual.s), annex(input::period_b, usual.tb), annex(input::period_c, usual.tc),
            annex(input::period_d, usual.td)};
}

void apply_eurocode(SiteCriteria& site, const SiteSoil& soil, QuakeResult& quake) {
    Ledger& ledger = site.ledger;
    const double period = ledger.settle(input::period).value;
    const auto type = static_cast<int>(ledger.settle(input::spectrum_type).value);
    const SoilClass ground = eurocode_ground(soil, type, period);
    quake.soil_class = soil_class_name(ground, false);
    settle_hazard(site, {sourced(site.layers[layer::hazard_factor], Source::layer)}, 0, quake);
    if (!known(quake.hazard_factor)) {
        return;
    }
    settle_return_factor(site, en1998::importance_factor(site.importance_level), quake);
    const en1998::Spectrum spectrum = annex_spectrum(ledger, type, ground);
    if (spectrum.tb > spectrum.tc || spectrum.tc > spectrum.td) {
        throw ValueError("period_b, period_c and period_d are {}, {} and {} s. They must rise in that order.",
                         spectrum.tb, spectrum.tc, spectrum.td);
    }
    const double ag = quake.return_factor * quake.hazard_factor;
    const double damping = ledger.settle(input::damping).value;
    const double q = ledger.settle(input::behaviour_factor).value;
    const auto at = [&](double other) {
        // Another period may have another ground type, which must stay out of the site's own ledger.
        const SoilClass governing = eurocode_ground(soil, type, other);
        en1998::Spectrum own = spectrum;
        if (governing != ground) {
            Ledger unrecorded = ledger;
            own = annex_spectrum(unrecorded, type, governing);
        }
        return SpectrumPoint{other, ag * own.elastic(other, damping), ag * own.design(other, q)};
    };
    take_coefficients(site, period, at, quake);
}

QuakeStandard standard_of(const SiteCriteria& site) {
    if (site.standards.earthquake != QuakeStandard::by_country || site.country == Country::none) {
        return site.standards.earthquake;
    }
    return site.country == Country::new_zealand ? QuakeStandard::nzs1170_5 : QuakeStandard::as1170_4;
}

QuakeResult quake_criteria(SiteCriteria& site, const SiteSoil& soil) {
    QuakeResult quake{
        .soil_class = soil_class_name(soil.soil, false), .soil_source = rung_name(soil.rung), .vs30 = soil.vs30};
    const QuakeStandard standard = standard_of(site);
    if (standard == QuakeStandard::by_country) {
        site.flags.raise(flag::no_hazard_factor);
        return quake;
    }
    quake.standard = name_of(standard);
    check_soil_name(soil.australian_name, standard);
    ZDoubts doubts;
    if (standard == QuakeStandard::nzs1170_5) {
        doubts = apply_nzs(site, soil, quake);
    } else if (standard == QuakeStandard::as1170_4) {
        doubts = apply_as(site, soil, quake);
    } else {
        apply_eurocode(site, soil, quake);
    }
    weigh_quake_doubts(site, soil, quake, doubts);
    quake.base_shear = quake.c_design * site.ledger.settle(input::weight).value;
    return quake;
}

} // namespace

void check_soil_name(bool australian, QuakeStandard standard) {
    if (australian && standard != QuakeStandard::as1170_4 && standard != QuakeStandard::by_country) {
        throw ValueError("an Australian soil_class was given, but {} applies. Choose from: A, B, C, D, E.",
                         name_of(standard));
    }
}

void work_earthquake(SiteCriteria& site, const SiteSurvey& survey) {
    if (!site.scope.has(Scope::earthquake)) {
        return;
    }
    for (int hundredths = 0; site.working != nullptr && hundredths <= 400; hundredths += hundredths < 100 ? 2 : 5) {
        site.working->edit<SiteSpectrum>().push_back({hundredths / 100.0});
    }
    site.note({"earthquake_return_period", site.usual_return_periods().earthquake, "years", Source::built_in});
    const SiteSoil soil = settle_soil(site, survey);
    site.result.put(quake_criteria(site, soil));
    if (site.working != nullptr) { // the Vs30 behind a class has that class's source
        site.note(
            {"vs30", site.result.of<QuakeResult>().vs30, "m/s", site.ledger.use_of(input::soil_class).chosen.source});
    }
    if (const auto* mapped = site.layers.find<MappedTs>()) {
        site.result.put(ts_criteria(site, soil, *mapped));
    }
}

} // namespace sitehazard
