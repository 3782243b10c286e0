#include "structures/ec8/ec8_check.hpp"

#include "standards/earthquake/en1998.hpp"
#include "structures/seismic/hazard.hpp"

#include <algorithm>

namespace sitehazard {
namespace ec8 {
namespace {

std::vector<Parameter> demand_inputs() {
    return {
        input::whole("storeys", "Storeys from the lowest ground level, with an open ground storey", {1, 200})
            .required("2"),
        input::number("plan_area", "Floor area of one storey", "m2", {1, 1e6})
            .required("288")
            .from_footprint(Measure::plan_area),
        input::number("building_height", "Total height H", "m", {1, 900})
            .required("6")
            .from_footprint(Measure::building_height),
        input::number("dead_load", "Permanent load G on each floor", "kPa", {0.1, 50}).required("6"),
        input::number("live_load", "Imposed load Q on each floor", "kPa", {0, 50}).required("2"),
        soil_class_input("Ground type of EN 1998-1").required("C"),
        input::number("hazard_factor", "Reference ground acceleration a_gR", "g", {0.001, 2})
            .required("0.09")
            .from_site(input::hazard_factor),
        input::number("importance_factor", "Importance factor gamma_I", "", {0.5, 2})
            .or_else(1)
            .from_site(input::return_factor),
        input::number("behaviour_factor", "Behaviour factor q; above 1.5 only for a permit after 1986", "", {1, 2})
            .or_else(1.5)
            .from_site(input::behaviour_factor),
        input::of_site(input::spectrum_type, "Spectrum type; the form's is 1").or_else(no_value),
        input::of_site(input::soil_factor),
        input::of_site(input::period_b),
        input::of_site(input::period_c),
        input::of_site(input::period_d),
        input::number("period_coefficient", "C_t; 0.075 for a concrete frame", "", {0.02, 0.1}).or_else(0.075),
    };
}

/// The recommended spectrum of a type, with any values of a national annex.
en1998::Spectrum spectrum_of(const Sheet& sheet, int type) {
    const auto annex = [&sheet](std::string_view key, double usual) { return sheet.has(key) ? sheet[key] : usual; };
    const en1998::Spectrum usual = en1998::recommended_spectrum(type, sheet.choice<SoilClass>("soil_class"));
    const en1998::Spectrum spectrum{annex("soil_factor", usual.s), annex("period_b", usual.tb),
                                    annex("period_c", usual.tc), annex("period_d", usual.td)};
    if (spectrum.tb > spectrum.tc || spectrum.tc > spectrum.td) {
        sheet.refuse("period_c", "period_b, period_c and period_d are {}, {} and {} s. They must rise in that order.",
                     spectrum.tb, spectrum.tc, spectrum.td);
    }
    return spectrum;
}

/// `load` is the weight of all the storeys over one square metre.
double required_shear(const Sheet& sheet, double load) {
    const double weight = sheet.step({"weight", "Seismic weight", "W = floor area x load", "kN", "EN 1998-1 3.2.4"},
                                     sheet["plan_area"] * load);
    const double period = sheet.step({"period", "Period", "T1 = C_t H^0.75", "s", "EN 1998-1 4.3.3.2.2"},
                                     sheet["period_coefficient"] * std::pow(sheet["building_height"], 0.75));
    if (sheet.at_site("importance_factor") > sheet["importance_factor"] && !sheet.is_given("importance_factor")) {
        sheet.require("importance_factor"); // the site's is out of range, and the default would be too low
    }
    const double a_g = sheet.step({"a_g", "Design ground acceleration", "a_g = gamma_I a_gR", "g", "EN 1998-1 3.2.1"},
                                  sheet["importance_factor"] * sheet["hazard_factor"]);
    const double q = sheet["behaviour_factor"];
    if (q > 1.5 && !(sheet.optional("permit_year") > 1986)) {
        sheet.warn("high_behaviour_factor", "A behaviour factor above 1.5 needs a permit later than 1986.");
    }
    if (sheet.at_site("behaviour_factor") > q && !sheet.is_given("behaviour_factor")) {
        sheet.warn("behaviour_factor_unused",
                   "The job's behaviour_factor is above the form's limit of 2, so it is not used.");
    }
    const int type = sheet.optional("spectrum_type") == 2 ? 2 : 1;
    const double shape = sheet.step({"spectral_shape", type == 1 ? "Type 1 design spectrum" : "Type 2 design spectrum",
                                     "S_d / a_g; 2.5 S / q from T_B to T_C", "", "EN 1998-1 3.2.2.5 [R]"},
                                    spectrum_of(sheet, type).design(period, q));
    const double s_d =
        sheet.step({"s_d", "Design acceleration", "S_d = a_g x that", "g", "EN 1998-1 3.2.2.5"}, a_g * shape);
    return sheet.step({"demand", "Base shear required", "V_req = W S_d / g", "kN", "EN 1998-1 4.3.3.2.2", above_zero},
                      weight * s_d);
}

void work_ec8_check(const Sheet& sheet) {
    if (!form_applies(sheet)) {
        return;
    }
    sheet.heading("Seismic demand");
    const double load =
        sheet.step({"load", "Load of all the storeys", "storeys x (G + 0.3 Q)", "kPa", "EN 1998-1 3.2.4"},
                   sheet["storeys"] * (sheet["dead_load"] + 0.3 * sheet["live_load"]));
    const double demand = required_shear(sheet, load);
    const StoreyResistance storey = storey_resistance(sheet, load);
    if (sheet.incomplete()) {
        return;
    }
    sheet.heading("Base shear check");
    const double weaker = std::min(storey.shear[0], storey.shear[1]);
    const double ratio =
        sheet.step({"ratio", "Resistance over demand", "the lesser V_R0 / V_req", ""}, weaker / demand);
    const bool satisfied = ratio > 1 && !storey.out_of_range;
    sheet.word({"base_shear_check", "Base shear check", "V_R0 > V_req in both directions, with no column out of range",
                "", form_reference},
               satisfied ? "satisfied" : "not satisfied");
    sheet.governs("Direction {}: V_R0 = {:.0f} kN against V_req = {:.0f} kN.", weaker == storey.shear[0] ? "x" : "y",
                  weaker, demand);
    sheet.verdict("The base shear check is {}satisfied.", satisfied ? "" : "not ");
    give_findings(sheet, satisfied);
}

} // namespace
} // namespace ec8

Calculator ec8_check_calculator() {
    return {"ec8_check",
            "Rapid assessment of a low concrete building, with a base shear check to EN 1998-1",
            Form({ec8::demand_inputs(), ec8::column_inputs(), ec8::inspection_inputs()}),
            {{{"demand", FieldType::real}, "kN", "Base shear required, V_req"},
             {{"resistance_x", FieldType::real}, "kN", "Resistance V_R0 of the ground storey along x"},
             {{"resistance_y", FieldType::real}, "kN", "The same along y"},
             {{"ratio", FieldType::real}, "", "The lesser resistance over the demand"},
             {{"base_shear_check"}, "", "satisfied or not satisfied"},
             {{"finding"}, "", "meets, does not meet, not inspected or full assessment"},
             {{"concerns"}, "", "What gives concern, joined by semicolons"},
             {{"structural_report"}, "", "required, recommended, not required, or unknown without a permit year"}},
            ec8::work_ec8_check,
            "This check is a screen, not an earthquake rating. It does not replace an assessment to EN 1998-3.",
            QuakeStandard::en1998};
}

} // namespace sitehazard
