#include "structures/seismic/hazard.hpp"

#include "standards/return_periods.hpp"

namespace sitehazard {
namespace {

double usual_return_factor(const Sheet& sheet) {
    const auto level = static_cast<int>(sheet["importance_level"]);
    return nzs1170_5::return_factor(return_periods(Country::new_zealand, level, sheet["design_life"]).earthquake);
}

/// The default level says nothing of an R that was given, and a rating is never quoted for a level that R does not
/// match.
RatingBasis basis_of(const Sheet& sheet, double r) {
    if (sheet.quiet()) {
        return {};
    }
    if (sheet.has("return_factor") && sheet.source("importance_level") == Source::built_in) {
        return {no_value, r};
    }
    return {sheet["importance_level"], std::abs(usual_return_factor(sheet) - r) < 1e-9 ? no_value : r};
}

} // namespace

Parameter soil_class_input(std::string meaning) {
    Parameter soil = input::of_site(input::soil_class, std::move(meaning));
    soil.choices.resize(soil_class_count);
    return soil;
}

std::vector<Parameter> hazard_inputs() {
    return {
        soil_class_input().required("D"),
        input::of_site(input::hazard_factor, "Hazard factor Z").required("0.4"),
        input::of_site(input::fault_distance, "Distance D to a major fault; 20 or more if none is near"),
        input::of_site(input::importance_level),
        input::of_site(input::design_life),
        input::of_site(input::return_factor, "Ultimate return period factor R, in place of that of the level and life")
            .job_prevails(),
    };
}

SiteHazard site_hazard(const Sheet& sheet) {
    sheet.heading("Site hazard");
    SiteHazard hazard{sheet.choice<SoilClass>("soil_class"), sheet["hazard_factor"]};
    // The site's R allows for the job's own settings, so it stands unless this building has its own level or life.
    double r = no_value;
    if (!sheet.has("return_factor") || sheet.is_given("importance_level") || sheet.is_given("design_life")) {
        r = usual_return_factor(sheet);
        if (!known(r) && sheet.source("return_factor") > Source::computed) {
            sheet.refuse("return_factor", "importance level 4 with a life over 50 years needs a special study. Give "
                                          "the R that it finds.");
        }
    }
    hazard.r = sheet.step({"return_factor", "Return period factor", "R, by importance level and life", "",
                           "AS/NZS 1170.0 Table 3.3; NZS 1170.5 Table 3.5 [R+]", above_zero},
                          r);
    hazard.basis = basis_of(sheet, hazard.r);
    hazard.zr = sheet.step({"zr", "Hazard at the ultimate limit state", "min(Z R, 0.7)", "", "NZS 1170.5 3.1.1"},
                           nzs1170_5::capped_hazard(hazard.z, hazard.r));
    if (hazard.z < 0.13 - 1e-6) {
        sheet.warn("low_hazard_factor", "Z is below 0.13, the least that the Building Code allows.");
    }
    return hazard;
}

double near_fault(const Sheet& sheet, double period, double r) {
    const bool matters = nzs1170_5::near_fault_factor(period, 0, r) > 1;
    const double distance = matters ? sheet["fault_distance"] : sheet.optional("fault_distance");
    return nzs1170_5::near_fault_factor(period, distance, r);
}

} // namespace sitehazard
