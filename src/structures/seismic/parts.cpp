#include "structures/seismic/actions.hpp"

#include "base/table.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace sitehazard {
namespace {

double floor_height_coefficient(double height, double building_height) {
    const double by_share = height < 0.2 * building_height ? 1 + 10 * height / building_height : 3;
    return height < 12 ? std::min(by_share, 1 + height / 6) : by_share;
}

double vertical_part_force(const Sheet& sheet, const SiteHazard& hazard) {
    const double alpha = hazard.soil >= SoilClass::d ? 1.5 : 0.9;
    const double c_v =
        sheet.step({"c_v", "Vertical coefficient",
                    "C_v = alpha C_h(0.1) Z R; alpha = 0.9 on soils A to C, 1.5 on D and E", "g", "NZS 1170.5 3.2"},
                   alpha * nzs1170_5::spectral_shape(hazard.soil, 0.1) * hazard.zr);
    const double c_vd = sheet.step({"c_vd", "Vertical design coefficient", "C_v S_p", "g", "NZS 1170.5 5.4"},
                                   c_v * sheet["vertical_sp"]);
    return sheet.step({"vertical_coefficient", "Vertical force over weight",
                       "F_pv / W_p = min(C_pv C_v S_p R_p, 2.5); C_pv = 1", "g", "NZS 1170.5 8.5.2"},
                      std::min(c_vd * sheet["part_risk_factor"], 2.5));
}

void work_parts(const Sheet& sheet) {
    const SiteHazard hazard = site_hazard(sheet);
    sheet.heading("Forces on the part");
    const double horizontal = part_forces(sheet, hazard);
    sheet.governs("{}",
                  horizontal == 3.6 ? "The limit of 3.6 W_p." : "The part's spectrum, below the limit of 3.6 W_p.");
    sheet.verdict("Design the part and its fixings for {:.2f} times its weight horizontally.", horizontal);
}

} // namespace

Parameter building_height_input() {
    return input::number("building_height", "Height h_n to the top seismic mass", "m", {0.5, 400})
        .from_footprint(Measure::building_height);
}

std::vector<Parameter> part_inputs() {
    return {
        input::number("part_height", "Height h_i of the part's attachment; if absent, the top of the building", "m",
                      {0, 400})
            .example("4.3"),
        input::number("part_period", "Period T_p of the part; the default gives the largest force", "s", {0, 20})
            .or_else(0),
        input::number("part_ductility", "Ductility mu_p: 1 for fixings in concrete, 1.25 for ductile ones", "", {1, 6})
            .or_else(1),
        input::number("part_risk_factor", "Risk factor R_p; 1 for category P.1", "", {0.5, 2}).or_else(1),
        input::number("vertical_sp", "S_p for the vertical force", "", {0.6, 1}).or_else(1),
        input::number("part_weight", "Weight W_p of the part, for forces in kN", "kN", {0, 1e6}),
    };
}

double part_coefficient(const Sheet& sheet, const SiteHazard& hazard, double part_height, double part_period,
                        double building_height) {
    const double c_0 = sheet.step({"c_0", "Site hazard at zero period", "C(0) = C_h(0) Z R", "g", "NZS 1170.5 8.2"},
                                  nzs1170_5::spectral_shape(hazard.soil, 0) * hazard.zr);
    const double c_hi =
        sheet.step({"c_hi", "Floor height coefficient",
                    "C_Hi = least that applies of 1 + h_i/6 (h_i < 12 m), 1 + 10 h_i/h_n (h_i < 0.2 h_n), 3", "",
                    "NZS 1170.5 8.3 [R]"},
                   floor_height_coefficient(part_height, building_height));
    const double c_i =
        sheet.step({"c_i", "Part spectral shape", "C_i = 2 (1.75 - T_p), from 0.5 to 2", "", "NZS 1170.5 8.4 [R+]"},
                   std::clamp(2 * (1.75 - part_period), 0.5, 2.0));
    return sheet.step({"c_p", "Part coefficient", "C_p = C(0) C_Hi C_i", "g", "NZS 1170.5 8.2"}, c_0 * c_hi * c_i);
}

double part_forces(const Sheet& sheet, const SiteHazard& hazard) {
    constexpr std::string_view table = "structures/nzs1170_5_part_response.csv";
    static const Curve by_ductility(built_in_table(table), "ductility", "c_ph");
    static const std::string rule =
        fmt::format("C_ph = {} at mu_p = {}; linear between", fmt::join(built_in_numbers(table, "c_ph"), ", "),
                    fmt::join(built_in_numbers(table, "ductility"), ", "));
    const double height = sheet.has("part_height") ? sheet["part_height"] : sheet["building_height"];
    const double c_p = part_coefficient(sheet, hazard, height, sheet["part_period"], sheet["building_height"]);
    const double c_ph =
        sheet.step({"c_ph", "Part response factor", rule, "", "NZS 1170.5 Table 8.2 [R+]; interpolation [D]"},
                   by_ductility(sheet["part_ductility"]));
    const double horizontal = sheet.step({"horizontal_coefficient", "Horizontal force over weight",
                                          "F_ph / W_p = min(C_p C_ph R_p, 3.6)", "g", "NZS 1170.5 8.5.1"},
                                         std::min(c_p * c_ph * sheet["part_risk_factor"], 3.6));
    const double vertical = vertical_part_force(sheet, hazard);
    if (const double weight = sheet.optional("part_weight"); known(weight)) {
        sheet.step({"horizontal_force", "Horizontal force", "F_ph", "kN", "NZS 1170.5 8.5.1"}, horizontal * weight);
        sheet.step({"vertical_force", "Vertical force", "F_pv", "kN", "NZS 1170.5 8.5.2"}, vertical * weight);
    }
    return horizontal;
}

Calculator parts_calculator() {
    return {"parts",
            "Earthquake forces on a part or component, to NZS 1170.5",
            Form({hazard_inputs(), {building_height_input().required("7.45")}, part_inputs()}),
            {{{"horizontal_coefficient", FieldType::real}, "g", "Horizontal force on the part over its weight"},
             {{"vertical_coefficient", FieldType::real}, "g", "Vertical force on the part over its weight"},
             {{"horizontal_force", FieldType::real}, "kN", "Horizontal force, if the part's weight is given"},
             {{"vertical_force", FieldType::real}, "kN", "Vertical force, if the part's weight is given"}},
            work_parts,
            "",
            QuakeStandard::nzs1170_5};
}

} // namespace sitehazard
