#include "structures/masonry/block_wall.hpp"

#include "structures/masonry/bending.hpp"
#include "structures/seismic/parts.hpp"
#include "structures/steel/section.hpp"

namespace sitehazard {
namespace {

Parameter wall_component(std::string key, std::string meaning, const std::vector<Parameter>& section) {
    return input::table(std::move(key), std::move(meaning),
                        input::both({input::number("capacity", "Moment capacity, in place of that of the section",
                                                   "kNm", {0.001, 1e6})},
                                    section))
        .required();
}

double component_capacity(const Sheet& part, std::string_view key) {
    if (key == "column") {
        return probable_moment(part, part);
    }
    return reinforced_moment(part) * (key == "bond_beam" ? 1 : 1000 / part["width"]);
}

void work_block_wall(const Sheet& sheet) {
    conclude_rating(sheet, rate_block_wall(sheet, site_hazard(sheet)), "the lowest component");
}

} // namespace

std::vector<Parameter> block_wall_inputs() {
    return input::both(
        part_inputs(),
        {input::number("unit_weight", "Weight of a square metre of wall", "kPa", {0.1, 50}).required("4.2"),
         input::number("span", "Height L from the slab to the bond beam", "m", {0.1, 20}).required("1.8"),
         input::number("upstand", "Height u of wall above the bond beam", "m", {0, 10}).required("0.7"),
         input::number("column_spacing", "Span s of the bond beam between columns", "m", {0.1, 30}).required("3.1"),
         wall_component("slab", "A metre of the slab, which fixes the wall's base", reinforced_section_inputs()),
         wall_component("wall", "A metre of the wall", reinforced_section_inputs()),
         wall_component("bond_beam", "The bond beam", reinforced_section_inputs()),
         wall_component("column", "A steel cantilever column, about the axis that is bent", probable_moment_inputs())});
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
            nzs1170_5_name};
}

} // namespace sitehazard
