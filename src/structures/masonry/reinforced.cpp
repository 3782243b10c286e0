#include "structures/masonry/masonry.hpp"

#include "structures/seismic/actions.hpp"
#include "structures/steel/steel.hpp"

#include <algorithm>
#include <numbers>

namespace sitehazard {
namespace {

constexpr std::string_view probable_source = "2017 assessment guidelines, C5";

double area_of_bars(const Sheet& section) {
    if (!section.has("bar_diameter")) {
        return no_value;
    }
    if (section.has("bars") && section.has("bar_spacing")) {
        section.refuse("bars", "give either bars or bar_spacing.");
    }
    const double count = section.has("bars") ? section["bars"] : section["width"] / section["bar_spacing"];
    return count * std::numbers::pi / 4 * std::pow(section["bar_diameter"], 2);
}

std::vector<Parameter> reinforced_section_inputs() {
    return {
        input::choice("material", "What is in compression", {"masonry", "concrete"}).example("masonry"),
        input::number("strength", "Specified strength f'm or f'c", "MPa", {1, 120}).example("12"),
        input::number("yield_strength", "Specified yield strength f_y of the bars", "MPa", {100, 1000}).example("500"),
        input::number("width", "Width B; a wall or slab takes a strip of 1000", "mm", {10, 1e5}).or_else(1000),
        input::number("depth", "Depth d to the bars", "mm", {10, 1e4}).example("95"),
        input::number("bar_diameter", "Diameter of the bars in tension", "mm", {3, 60}).example("12"),
        input::number("bar_spacing", "Their spacing", "mm", {10, 1e4}).example("400"),
        input::whole("bars", "Or their number", {1, 1000}),
        input::number("steel_area", "Or their area A_s", "mm2", {1, 1e6}),
    };
}

/// M_prob in kNm.
double reinforced_moment(const Sheet& section) {
    const double area =
        section.step({"steel_area", "Area of the bars", "A_s", "mm2", "", above_zero}, area_of_bars(section));
    const double f_yp = section.step({"f_yp", "Probable yield strength", "f_yp = 1.08 f_y", "MPa", probable_source},
                                     1.08 * section["yield_strength"]);
    const double f_p =
        section.step({"f_p", "Probable compressive strength", "f_p = 1.5 f'", "MPa", probable_source, above_zero},
                     1.5 * section["strength"]);
    const double beta =
        section.step({"beta",
                      "Depth of the stress block over c",
                      "0.85 for masonry; 0.85 - 0.008 (f_p - 30), from 0.65 to 0.85, for concrete",
                      "",
                      "NZS 4230; NZS 3101, limits [R]",
                      {0.5, 1}},
                     section.is("material", "masonry") ? 0.85 : std::clamp(0.85 - 0.008 * (f_p - 30), 0.65, 0.85));
    const double c = section.step({"c", "Depth of the neutral axis", "c = A_s f_yp / (0.85 beta f_p B)", "mm"},
                                  area * f_yp / (0.85 * beta * f_p * section["width"]));
    const double depth = section["depth"];
    if (c >= depth) {
        section.refuse("depth",
                       "the neutral axis, {:.1f} mm deep, lies past the bars. Give a greater depth, or less steel.", c);
    }
    if (c > depth * 600 / (600 + f_yp)) { // the bars' stress in MPa at a strain of 0.003
        section.warn("over_reinforced", "The section crushes before its bars yield, so M_prob is too high.");
    }
    const double a = section.step({"a", "Depth of the stress block", "a = beta c", "mm", "", {0, depth}}, beta * c);
    return section.step({"m_prob", "Probable moment capacity", "M_prob = A_s f_yp (d - a/2)", "kNm", probable_source},
                        area * f_yp * (depth - a / 2) / 1e6);
}

void work_section_strength(const Sheet& sheet) {
    sheet.heading("Probable bending strength");
    Lowest weakest;
    for (const Sheet& section : sheet.rows("sections")) {
        weakest.offer(reinforced_moment(section), section.name());
    }
    sheet.governs("Section {} is the weakest.", weakest.name);
    sheet.verdict("The least probable moment is {} kNm.",
                  rounded(sheet.step({"m_prob", "Least probable moment capacity", "", "kNm"}, weakest.score), "kNm"));
}

Parameter wall_component(std::string key, std::string meaning, const std::vector<Parameter>& section) {
    return input::table(std::move(key), std::move(meaning),
                        input::all({{input::number("capacity", "Moment capacity, in place of that of the section",
                                                   "kNm", {0.001, 1e6})},
                                    section}))
        .required();
}

double component_capacity(const Sheet& part, std::string_view key) {
    if (key == "column") {
        return probable_moment(part, part);
    }
    return reinforced_moment(part) * (key == "bond_beam" ? 1 : 1000 / part["width"]);
}

void work_block_wall(const Sheet& sheet) {
    const SiteHazard hazard = site_hazard(sheet);
    conclude_rating(sheet, rate_block_wall(sheet, hazard), "the lowest component", hazard.basis);
}

constexpr std::string_view masonry_standard = "NZS 4230:2004";

void work_reinforced_masonry(const Sheet& sheet) {
    sheet.heading("Reinforced masonry wall");
    const double t = sheet["thickness"];
    const double shear =
        sheet.step({"phi_vn", "In-plane shear capacity", "phi V_n = 0.75 v_n t (0.8 x length)", "kN", masonry_standard},
                   0.75 * sheet["shear_strength"] * t * 0.8 * sheet["length"] / 1000);
    const double force = 1000 * sheet["axial_load"] + sheet["steel_area"] * sheet["yield_strength"]; // N, on a metre
    const double a = sheet.step({"a",
                                 "Depth of the stress block",
                                 "a = (N_n + A_s f_y) / (0.85 f'm x 1000)",
                                 "mm",
                                 masonry_standard,
                                 {0, t / 2}},
                                force / (0.85 * sheet["masonry_strength"] * 1000));
    if (a > t / 2) {
        sheet.refuse("steel_area",
                     "with the axial load it needs a stress block {:.1f} mm deep, which passes the bars at {} mm.", a,
                     t / 2);
    }
    const double moment = sheet.step({"phi_mn", "Out-of-plane moment capacity of a metre",
                                      "phi M_n = 0.85 (N_n + A_s f_y)(t - a) / 2", "kNm", masonry_standard},
                                     0.85 * force * (t - a) / 2 / 1e6);
    Lowest lowest;
    lowest.offer(
        sheet.step({"shear_nbs", "%NBS in in-plane shear", "100 phi V_n / V*", "%"}, 100 * shear / sheet["shear"]),
        "in-plane shear");
    lowest.offer(sheet.step({"bending_nbs", "%NBS in out-of-plane bending", "100 phi M_n / M*", "%"},
                            100 * moment / sheet["moment"]),
                 "out-of-plane bending");
    if (sheet.has("face_shear")) {
        const double stress = sheet.step({"face_shear_stress", "Out-of-plane shear stress", "V* / (1000 x t/2)", "MPa",
                                          "Depth to the bars [D]", above_zero},
                                         sheet["face_shear"] / (t / 2));
        lowest.offer(sheet.step({"face_shear_nbs", "%NBS in out-of-plane shear", "100 x 0.75 v_m / stress", "%",
                                 "NZS 4230:2004; phi [D]"},
                                75 * sheet["masonry_shear_strength"] / stress),
                     "out-of-plane shear");
    } else {
        sheet.warn("face_shear_unchecked",
                   "Out-of-plane shear must be below the strength of the masonry alone. Give face_shear to check it.");
    }
    conclude_rating(sheet, lowest, "the least of these", stated_basis(sheet));
}

} // namespace

Calculator section_strength_calculator() {
    return {"section_strength",
            "Probable bending strength of reinforced masonry or concrete",
            Form({{input::rows("sections", "The sections", 200, reinforced_section_inputs()).required("wall")}}),
            {{{"m_prob", FieldType::real}, "kNm", "Least probable moment capacity"}},
            work_section_strength};
}

std::vector<Parameter> block_wall_inputs() {
    return input::all(
        {part_inputs(),
         {input::number("unit_weight", "Weight of a square metre of wall", "kPa", {0.1, 50}).required("4.2"),
          input::number("span", "Height L from the slab to the bond beam", "m", {0.1, 20}).required("1.8"),
          input::number("upstand", "Height u of wall above the bond beam", "m", {0, 10}).required("0.7"),
          input::number("column_spacing", "Span s of the bond beam between columns", "m", {0.1, 30}).required("3.1"),
          wall_component("slab", "A metre of the slab, which fixes the wall's base", reinforced_section_inputs()),
          wall_component("wall", "A metre of the wall", reinforced_section_inputs()),
          wall_component("bond_beam", "The bond beam", reinforced_section_inputs()),
          wall_component("column", "A steel cantilever column, about the axis that is bent",
                         probable_moment_inputs())}});
}

Lowest rate_block_wall(const Sheet& wall, const SiteHazard& hazard) {
    wall.heading("Block wall: face load");
    const double span = wall["span"];
    const double spacing = wall["column_spacing"];
    const double w = wall.step({"w", "Face load", "w = (F_ph / W_p) x unit weight", "kPa", "", above_zero},
                               part_forces(wall, hazard) * wall["unit_weight"]);
    const double w_b = wall.step({"w_b", "Load on the bond beam", "w_b = w (u + L/2)", "kN/m", "", above_zero},
                                 w * (wall["upstand"] + span / 2));
    Lowest lowest;
    const auto rate = [&](std::string_view key, std::string_view words, std::string_view formula, double moment) {
        wall.heading(fmt::format("Block wall: {}", words));
        const Sheet part = wall.rows(key).front();
        const double capacity =
            part.step({"capacity", "Capacity", "M_prob; of a metre, for the slab and the wall", "kNm"},
                      part.has("capacity") ? no_value : component_capacity(part, key));
        const double demand = part.step({"demand", "Demand", formula, "kNm", "", above_zero}, moment);
        lowest.offer(part.step({"nbs", "%NBS", "100 x capacity / demand", "%"}, 100 * capacity / demand),
                     fmt::format("the {}", words));
    };
    rate("slab", "slab", "w L^2 / 8", w * span * span / 8);
    rate("wall", "wall", "9 w L^2 / 128", 9 * w * span * span / 128);
    rate("bond_beam", "bond beam", "w_b s^2 / 8", w_b * spacing * spacing / 8);
    rate("column", "column", "w_b s L", w_b * spacing * span);
    return lowest;
}

Calculator block_wall_calculator() {
    return {"block_wall",
            "Reinforced block wall under face load, with its slab, bond beam and columns",
            Form({hazard_inputs(), {building_height_input().required("7.45")}, block_wall_inputs()}),
            rating_outputs(),
            work_block_wall,
            not_a_rating,
            QuakeStandard::nzs1170_5};
}

Calculator reinforced_masonry_calculator() {
    return {
        "reinforced_masonry",
        "Reinforced masonry wall in shear and face bending, to NZS 4230",
        Form({{input::number("thickness", "Thickness t", "mm", {50, 1000}).required("140"),
               input::number("length", "Length of the wall", "mm", {200, 2e5}).required("2400"),
               input::number("shear_strength", "v_n = v_m + v_p + v_s, from masonry, axial load and steel", "MPa",
                             {0.01, 5})
                   .required("0.3"),
               input::number("axial_load", "N_n: load and self-weight above the section, on a metre", "kN", {0, 1e4})
                   .required("6"),
               input::number("steel_area", "A_s of the central bars in a metre", "mm2", {1, 1e5}).required("188"),
               input::number("yield_strength", "Their yield strength f_y", "MPa", {100, 1000}).required("300"),
               input::number("masonry_strength", "Compressive strength f'm", "MPa", {1, 60}).required("12"),
               input::number("shear", "In-plane shear V*", "kN", {0.001, 1e6}).required("30"),
               input::number("moment", "Out-of-plane moment M* on a metre", "kNm", {0.001, 1e5}).required("2.5"),
               input::number("face_shear", "Out-of-plane shear on a metre", "kN", {0.001, 1e5}).example("4"),
               input::number("masonry_shear_strength", "v_m, of the masonry alone", "MPa", {0.01, 5}).example("0.25"),
               stated_level_input()}}),
        rating_outputs(),
        work_reinforced_masonry,
        not_a_rating};
}

} // namespace sitehazard
