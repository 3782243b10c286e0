#include "structures/masonry/masonry.hpp"

#include "hazards/wind/wind.hpp"
#include "standards/wind/speed.hpp"
#include "structures/seismic/actions.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

constexpr std::string_view free_wall_source = "AS/NZS 1170.2, free-standing walls [R]";

/// At the base of a metre of wall.
struct BaseActions {
    double shear = no_value;  // kN
    double moment = no_value; // kNm
};

BaseActions quake_on_wall(const Sheet& sheet, const SiteHazard& hazard) {
    const double coefficient = design_coefficient_steps(sheet, hazard);
    sheet.heading("Earthquake on a metre of wall");
    const double height = sheet["wall_height"];
    const double weight = sheet.step({"wall_weight", "Weight", "W = unit weight x h", "kN", "", above_zero},
                                     sheet["unit_weight"] * height);
    const double shear = sheet.step(
        {"quake_shear", "Earthquake shear at the base", "V = C_d W", "kN", "NZS 1170.5 6.2.1.2"}, coefficient * weight);
    const double arm = sheet.step({"quake_arm", "Height at which it acts",
                                   "(0.92 x 2/3 + 0.08) h: the force grows with height, and 8 % is at the top", "m",
                                   "NZS 1170.5 6.2.1.3, for an even weight [D]", above_zero},
                                  (0.92 * 2 / 3 + 0.08) * height);
    return {shear,
            sheet.step({"quake_moment", "Earthquake moment at the base", "V x that height", "kNm", "", above_zero},
                       shear * arm)};
}

BaseActions wind_on_wall(const Sheet& sheet) {
    if (!sheet.has("v_des")) {
        sheet.warn("wind_unchecked", "Wind is left out, and often governs a light wall. Give v_des, or a site.");
        return {};
    }
    sheet.heading("Wind on a metre of wall");
    const double height = sheet["wall_height"];
    if (sheet.source("v_des") == Source::site && sheet["height"] < height) {
        sheet.warn("wind_height_low",
                   "The site's wind speed is for a height below the wall's top. Give a greater height.");
    }
    const double q = sheet.step({"q_des", "Design pressure", "q = 0.6 v_des^2", "kPa", "AS/NZS 1170.2 2.4.1"},
                                wind_pressure(sheet["v_des"]));
    const double aspect = std::max(sheet["wall_length"] / height, 0.5);
    const double square_on =
        sheet.step({"c_pn", "Net pressure coefficient, with the wind square on",
                    "C_p,n = 1.3 - 0.1 (0.3 + log10(b/h)) for b/h from 0.5 to 5, then 1.2", "", free_wall_source},
                   std::max(1.3 - 0.1 * (0.3 + std::log10(aspect)), 1.2));
    sheet.step({"wind_moment_middle", "Wind moment, further than 2 h from an end", "C_p,n q h^2 / 2", "kNm"},
               square_on * q * height * height / 2);
    const double at_end = sheet.step({"c_pn_end", "The coefficient within 2 h of an end, with the wind at 45 degrees",
                                      "2.4 at a free end; 1.8 at a corner that returns by more than h", "",
                                      "AS/NZS 1170.2, free-standing walls [R]; for short walls too [D]"},
                                     sheet.flag("returned_ends") ? 1.8 : 2.4);
    const double shear = sheet.step({"wind_shear", "Wind shear at the base", "the larger coefficient x q h", "kN"},
                                    std::max(square_on, at_end) * q * height);
    return {shear, sheet.step({"wind_moment", "Wind moment at the base", "that shear x h / 2", "kNm", "", above_zero},
                              shear * height / 2)};
}

/// Courses above the bars are a part that stands on the wall, and that only its weight holds upright.
void unreinforced_top_steps(const Sheet& sheet, const SiteHazard& hazard) {
    const double top = sheet["unreinforced_top"];
    const double height = sheet["wall_height"];
    if (top > height) {
        sheet.refuse("unreinforced_top", "is more than the wall's height. Give a number from 0 to {} m.", height);
    }
    if (!(top > 0)) {
        return;
    }
    sheet.heading("The unreinforced top, as a rigid part");
    const double weight = sheet["unit_weight"] * top;
    const double demand =
        sheet.step({"top_moment", "Earthquake moment at its foot", "C_p w a^2 / 2", "kNm", "[D]"},
                   std::min(part_coefficient(sheet, hazard, height - top / 2, 0, height), 3.6) * weight * top / 2);
    const double restoring =
        sheet.step({"top_restoring", "Moment with which its weight holds it", "0.9 w a t / 2", "kNm", "[D]"},
                   0.9 * weight * sheet["thickness"] / 2);
    sheet.word({"top_rocks", "It starts to rock", "the first exceeds the second"}, demand > restoring ? "yes" : "no");
    if (demand > restoring) {
        sheet.verdict("The unreinforced top may FALL in an earthquake, whatever the base scores.");
    }
    sheet.warn("unreinforced_top", demand > restoring
                                       ? "The unreinforced top rocks in the design earthquake, and may fall. No result "
                                         "here covers it: secure it, or assess it as a parapet."
                                       : "The unreinforced top stands by its weight in the design earthquake, if it is "
                                         "sound. No %NBS here covers it, and wind on it is not checked.");
}

void check_wall_capacity(const Sheet& sheet, const SiteHazard& hazard, BaseActions quake, BaseActions wind) {
    const double capacity = sheet["moment_capacity"];
    if (known(wind.moment)) {
        const double ratio =
            sheet.step({"wind_ratio", "Capacity over the wind moment", "", ""}, capacity / wind.moment);
        sheet.verdict("The wall is {}strong enough for the wind.", ratio >= 1 ? "" : "NOT ");
        if (ratio < 1) {
            sheet.warn("fails_in_wind", "The wall is not strong enough for the wind, which its %NBS does not cover.");
        }
    }
    sheet.heading("Rating");
    const double nbs = sheet.step({"nbs", "%NBS in bending at the base", "100 x capacity / earthquake moment", "%"},
                                  100 * capacity / quake.moment);
    const std::string rating = rating_step(sheet, nbs, hazard.basis);
    sheet.verdict("In an earthquake its base scores {}, grade {}.", rating, grade_steps(sheet, nbs));
}

void work_boundary_wall(const Sheet& sheet) {
    const SiteHazard hazard = site_hazard(sheet);
    const BaseActions quake = quake_on_wall(sheet, hazard);
    const BaseActions wind = wind_on_wall(sheet);
    unreinforced_top_steps(sheet, hazard);
    sheet.heading("Demand on a metre of wall");
    const double shear = sheet.step({"shear", "Shear at the base of a metre", "the larger action", "kN"},
                                    std::fmax(quake.shear, wind.shear));
    const double moment = sheet.step({"moment", "Moment at the base of a metre", "the larger action", "kNm"},
                                     std::fmax(quake.moment, wind.moment));
    const bool is_wind = wind.moment > quake.moment;
    sheet.word({"action", "The action that gives that moment"}, is_wind ? "wind" : "earthquake");
    sheet.governs("{}", is_wind ? "Wind, within twice the wall's height of an end." : "Earthquake, across the wall.");
    if (!sheet.quiet()) {
        sheet.verdict("The demand at the base of each metre is {} kNm and {} kN{}.", rounded(moment, "kNm"),
                      rounded(shear, "kN"), known(wind.moment) ? "" : ", from earthquake alone");
    }
    if (sheet.has("moment_capacity")) {
        check_wall_capacity(sheet, hazard, quake, wind);
    }
    sheet.note(
        "The wall is solid, cantilevers from its footing and retains no soil. Its shear strength and its footing "
        "are not checked.");
}

} // namespace

Calculator boundary_wall_calculator() {
    return {
        "boundary_wall",
        "Free-standing boundary wall: earthquake and wind demand, and %NBS",
        Form({hazard_inputs(),
              coefficient_inputs(),
              {input::number("wall_height", "Height h above the footing", "m", {0.3, 10}).required("2"),
               input::number("wall_length", "Length b, for wind", "m", {0.3, 1e4}).example("20"),
               input::number("unit_weight", "Weight w of a square metre of wall", "kPa", {0.05, 50}).required("3.3"),
               input::number("v_des", "Design wind speed at the wall's top", "m/s", {30, 200})
                   .example("36")
                   .from_result(),
               input::of_site(input::height, "Height at which a site's wind speed is found; at least the wall's")
                   .or_else(no_value),
               input::flag("returned_ends", "Both ends turn a corner that runs on for more than h"),
               input::number("unreinforced_top", "Height a of any courses above the bars", "m", {0, 10}).or_else(0),
               input::number("thickness", "Thickness t of those courses", "m", {0.05, 2}),
               input::number("moment_capacity", "Moment capacity of a metre at the base, for a rating", "kNm",
                             {0.001, 1e5})}}),
        {{{"moment", FieldType::real}, "kNm", "Moment at the base of a metre of wall"},
         {{"shear", FieldType::real}, "kN", "Shear there"},
         {{"action"}, "", "earthquake or wind: that which gives the moment"},
         {{"nbs", FieldType::real}, "%", "Percentage of new building standard, if the capacity is given"},
         {{"grade"}, "", "Its grade, A+ to E"}},
        work_boundary_wall,
        not_a_rating,
        QuakeStandard::nzs1170_5};
}

} // namespace sitehazard
