#include "structures/masonry/masonry.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

constexpr std::string_view rigid_diaphragm = "Rigid diaphragm [D]";

/// The walls that run one way, and the axis across them on which their positions lie.
struct WallFamily {
    std::string_view direction;
    std::string_view plan_key;
    std::string_view mass_key;
    std::string_view centre_key;
    double stiffness = 0;
    double centre = 0;
    double mass = 0;
};

struct PlacedWall {
    std::size_t family = 0;
    double stiffness = 0;
    double arm = 0;
};

double within_plan(const Sheet& sheet, std::string_view key, const WallFamily& family) {
    if (sheet[key] > sheet[family.plan_key]) {
        sheet.refuse(key, "{} is outside the plan. Give a number from 0 to {} m, which is {}.", sheet[key],
                     sheet[family.plan_key], family.plan_key);
    }
    return sheet[key];
}

void work_wall_torsion(const Sheet& sheet) {
    const std::vector<Sheet> walls = sheet.rows("walls");
    const WallDemands demands = wall_demands(sheet, walls, sheet["base_shear"]);
    Highest heaviest;
    std::vector<WallMark> marks;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        const double demand = demand_step(walls[i], demands.shears[i]);
        heaviest.offer(demand, walls[i].name());
        marks.push_back({rounded(demand, "kN") + " kN"});
    }
    draw_walls(sheet, demands, marks, "Each wall shows its demand.");
    sheet.governs("Wall {} takes the most.", heaviest.name);
    sheet.verdict("The largest demand on a wall is {} kN.",
                  rounded(sheet.step({"largest_demand", "Largest demand on a wall", "", "kN"}, heaviest.score), "kN"));
}

} // namespace

std::vector<Parameter> plan_inputs() {
    constexpr Range size{0.1, 1000};
    return {input::number("plan_x", "Plan dimension B_x; positions start from a corner of the plan", "m", size)
                .example("8"),
            input::number("plan_y", "Plan dimension B_y", "m", size).example("4"),
            input::number("mass_x", "Centre of mass; by default, the middle of the plan", "m", {0, size.max}),
            input::number("mass_y", "Likewise", "m", {0, size.max})};
}

std::vector<Parameter> wall_layout_inputs() {
    return {input::number("length", "Length l_w", "m", {0.05, 500}).required("8|4|4|2"),
            input::choice("direction", "The way that it runs", {"x", "y"}).example("x|x|y|y"),
            input::number("position", "y of a wall that runs in x, or x of one that runs in y", "m", {0, 1000})
                .example("0|4|0|8"),
            input::number("start", "Where it starts along that line; only for the plan", "m", {0, 1000})};
}

WallDemands wall_demands(const Sheet& sheet, const std::vector<Sheet>& walls, double base_shear) {
    sheet.heading("In-plane demand with torsion");
    sheet.note("The walls share the load as under a rigid diaphragm. Under a light timber roof or floor, check their "
               "tributary loads too.");
    std::array<WallFamily, 2> families{
        {{"x", "plan_y", "mass_y", "rigidity_y"}, {"y", "plan_x", "mass_x", "rigidity_x"}}};
    std::vector<PlacedWall> placed;
    for (const Sheet& wall : walls) {
        const std::size_t index = wall.choice("direction");
        WallFamily& family = families[index];
        const double k = wall.step({"stiffness", "Relative stiffness", "k = l_w^2", "m2", "", above_zero},
                                   std::pow(wall["length"], 2));
        placed.push_back({index, k, within_plan(wall, "position", family)});
        family.stiffness += k;
        family.centre += k * placed.back().arm;
    }
    for (WallFamily& family : families) {
        if (family.stiffness == 0) {
            sheet.refuse("walls", "no wall runs in {}. Give at least one in each direction.", family.direction);
        }
        family.centre =
            sheet.step({family.centre_key, "Centre of rigidity", "sum(k x position) / sum(k)", "m", rigid_diaphragm},
                       family.centre / family.stiffness);
    }
    double polar = 0;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        PlacedWall& wall = placed[i];
        wall.arm = walls[i].step({"arm", "Distance from the centre of rigidity", "r", "m", "", either_sign},
                                 wall.arm - families[wall.family].centre);
        polar += wall.stiffness * wall.arm * wall.arm;
    }
    if (polar < 1e-12 * (families[0].stiffness + families[1].stiffness)) {
        sheet.refuse("walls", "their lines all pass through one point, so nothing resists torsion. Give two parallel "
                              "walls at different positions.");
    }
    polar = sheet.step({"j_r", "Torsional stiffness", "J_r = sum(k r^2)", "m4", rigid_diaphragm, above_zero}, polar);

    std::vector<double> demands(walls.size());
    for (std::size_t f = 0; f < families.size(); ++f) {
        WallFamily& family = families[f];
        const double size = sheet[family.plan_key];
        family.mass = sheet.has(family.mass_key) ? within_plan(sheet, family.mass_key, family) : size / 2;
        for (const double side : {1.0, -1.0}) {
            const double e = sheet.scope("cases", fmt::format("{}_{}", family.direction, side > 0 ? "plus" : "minus"))
                                 .step({"eccentricity", "Eccentricity of the force in that direction",
                                        "e = centre of mass - centre of rigidity, plus or minus 0.1 B", "m",
                                        "NZS 1170.5 5.3.2", either_sign},
                                       family.mass - family.centre + side * 0.1 * size);
            for (std::size_t i = 0; i < placed.size(); ++i) {
                const double direct = placed[i].family == f ? 1 / family.stiffness : 0;
                demands[i] = std::max(
                    demands[i], std::abs(base_shear * placed[i].stiffness * (direct + e * placed[i].arm / polar)));
            }
        }
    }
    return {std::move(demands), {families[1].mass, families[0].mass}, {families[1].centre, families[0].centre}};
}

double demand_step(const Sheet& wall, double demand) {
    return wall.step({"demand", "In-plane demand",
                      "the largest of four cases of |V k / sum(k), for parallel walls, + V e k r / J_r|", "kN",
                      rigid_diaphragm, above_zero},
                     demand);
}

Calculator wall_torsion_calculator() {
    return {
        "wall_torsion",
        "Share of a base shear on each wall, with torsion",
        Form({{input::number("base_shear", "Base shear V", "kN", {0.001, 1e8}).required("100")},
              plan_inputs(),
              {input::rows("walls", "The walls", most_walls, wall_layout_inputs()).required("south|north|west|east")}}),
        {{{"largest_demand", FieldType::real}, "kN", "Largest in-plane demand on a wall"}},
        work_wall_torsion};
}

} // namespace sitehazard
