#include "pipeline/quake_criteria.hpp"

#include "standards/nzs1170_5.hpp"

namespace sitehazard {

QuakeResult quake_criteria(Assessment& site, const SiteSoil& soil) {
    namespace nzs = nzs1170_5;
    QuakeResult quake;
    quake.soil_class = spec_of(Input::soil_class).choices[static_cast<std::size_t>(soil.soil)];
    quake.soil_source = rung_name(soil.rung);
    quake.vs30 = soil.vs30;
    Ledger& ledger = site.ledger;
    const bool applies = site.standards.earthquake == QuakeStandard::nzs1170_5 || site.country == Country::new_zealand;
    if (!applies || !ledger.given(Input::hazard_factor)) {
        site.flags.raise(Flag::no_hazard_factor);
        return quake;
    }
    if (soil.australian_name) {
        throw ValueError(
            "soil_class: an Australian class was given, but NZS 1170.5 applies. Choose from: A, B, C, D, E.");
    }
    quake.hazard_factor = ledger.settle(Input::hazard_factor).value;
    quake.eq_zone = nzs::nzs3604_zone(quake.hazard_factor);
    const Sourced fault = ledger.settle(Input::fault_distance, {2, Source::assumed});
    quake.fault_distance = fault.value;
    const double years = site.return_periods_in(Country::new_zealand).earthquake;
    const double r = ledger.settle(Input::return_factor, sourced(nzs::return_factor(years), Source::built_in)).value;
    if (!known(r)) {
        site.flags.raise(Flag::special_study);
        return quake;
    }
    const double period = ledger.settle(Input::period).value;
    const double ductility = ledger.settle(Input::ductility).value;
    const double sp = ledger.settle(Input::sp, {nzs::performance_factor(ductility), Source::built_in}).value;
    const nzs::Site ground{soil.soil, quake.hazard_factor, fault.value};
    quake.return_factor = r;
    quake.near_fault_factor = nzs::near_fault_factor(period, fault.value, r);
    quake.c_elastic = nzs::elastic_coefficient(ground, period, r);
    quake.c_design = nzs::design_coefficient(ground, period, r, ductility, sp);
    site.flags.raise(Flag::fault_assumed, fault.source == Source::assumed && quake.near_fault_factor > 1);
    return quake;
}

} // namespace sitehazard
