#include "structures/seismic/actions.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

double permanent_load(const Sheet& level) {
    double sum = 0;
    for (const Sheet& load : level.rows("loads")) {
        const bool wall = load.has("perimeter") || load.has("height");
        if (wall && load.has("area")) {
            load.refuse("area", "give either an area, or a perimeter and a height.");
        }
        const double area = wall ? load["perimeter"] * load["height"] : load["area"];
        sum += load.step({"load", "Permanent load", "multiplier x unit weight x (area, or perimeter x height)", "kN",
                          "AS/NZS 1170.1 section 2"},
                         load["multiplier"] * load["unit_weight"] * area);
    }
    return level.step({"permanent_load", "Permanent load of the level", "G = sum of its loads", "kN", "NZS 1170.5 4.2"},
                      sum);
}

double seismic_live_load(const Sheet& level) {
    const double area = level.optional("tributary_area");
    const double psi_a = level.step({"psi_a",
                                     "Area reduction factor",
                                     "psi_a = 0.3 + 3 / sqrt(A), from 0.5 to 1",
                                     "",
                                     "AS/NZS 1170.1 3.4.2; limits [R]",
                                     {0, 1}},
                                    known(area) ? std::clamp(0.3 + 3 / std::sqrt(area), 0.5, 1.0) : 1);
    const double psi_e = level.step({"psi_e",
                                     "Earthquake combination factor",
                                     "psi_E = 0.3 for a floor, 0 for a roof",
                                     "",
                                     "NZS 1170.5 4.2",
                                     {0, 1}},
                                    level.flag("roof") ? 0 : 0.3);
    return level.step(
        {"imposed_load", "Imposed load in an earthquake", "psi_E psi_a Q x floor area", "kN", "NZS 1170.5 4.2"},
        psi_e * psi_a * level["live_load"] * level["floor_area"]);
}

void work_seismic_weight(const Sheet& sheet) {
    sheet.heading("Seismic weight");
    double sum = 0;
    for (const Sheet& level : sheet.rows("levels")) {
        sum += level_weight(level);
    }
    sheet.verdict("The seismic weight is {:.0f} kN.",
                  sheet.step({"weight", "Seismic weight", "W = sum of the levels", "kN", "NZS 1170.5 4.2"}, sum));
}

} // namespace

std::vector<Parameter> level_weight_inputs() {
    return {
        input::like(input::weight, "Seismic weight of the level, in place of that from its loads"),
        input::flag("roof", "A roof, whose imposed load does not count").example("false|true"),
        input::number("live_load", "Imposed load Q; a floor needs one", "kPa", {0, 100}).example("3|0.25"),
        input::number("floor_area", "Area that carries it", "m2", {0, 1e6}).example("400"),
        input::number("tributary_area", "Tributary area A; without it Q is not reduced", "m2", {0.1, 1e6}),
        input::rows("loads", "The level's permanent loads", 200,
                    {input::number("unit_weight", "Weight of a square metre", "kPa", {0, 200}).required("3.2"),
                     input::number("area", "Its area", "m2", {0, 1e6}).example("400"),
                     input::number("perimeter", "Or the length of a wall", "m", {0, 1e5}),
                     input::number("height", "And the height of it that this level carries", "m", {0, 100}),
                     input::number("multiplier", "A share or a count", "", {0, 1000}).or_else(1)})
            .example("slab"),
    };
}

double level_weight(const Sheet& level) {
    double weight = no_value;
    if (level.has("loads")) {
        weight = permanent_load(level);
        if (!level.flag("roof") || (level.has("live_load") && level.has("floor_area"))) {
            weight += seismic_live_load(level);
        }
    }
    return level.step({"weight", "Seismic weight of the level", "W = G + psi_E psi_a Q x floor area", "kN",
                       "NZS 1170.5 4.2", above_zero},
                      weight);
}

Calculator seismic_weight_calculator() {
    return {"seismic_weight",
            "Seismic weight of each level, from its loads",
            Form({{input::rows("levels", "The floors and roof", most_levels, level_weight_inputs())
                       .required("Level 1|Roof")}}),
            {{{"weight", FieldType::real}, "kN", "Seismic weight"}},
            work_seismic_weight};
}

} // namespace sitehazard
