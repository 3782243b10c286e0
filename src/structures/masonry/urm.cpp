#include "structures/masonry/masonry.hpp"

#include "structures/seismic/actions.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

Parameter nbs_before_input() {
    return input::number("nbs_before", "%NBS before the damage", "%", {0.01, 1000});
}

double damage_step(const Sheet& sheet, double after) {
    const double before = sheet["nbs_before"];
    return sheet.step(
        {"damage_ratio", "Damage ratio", "100 (%NBS before - %NBS after) / %NBS before", "%", "", either_sign},
        100 * (before - after) / before);
}

/// The ratio of each direction, given its %NBS after the damage, and the larger of the two.
template <typename After>
void damage_steps(const Sheet& sheet, After after) {
    sheet.heading("Damage");
    Highest worst;
    const std::vector<Sheet> directions = sheet.rows("directions");
    for (std::size_t d = 0; d < directions.size(); ++d) {
        worst.offer(damage_step(directions[d], after(directions[d], d)), directions[d].name());
    }
    const double ratio =
        sheet.step({"damage_ratio", "Damage ratio", "the larger direction", "%", "", either_sign}, worst.score);
    sheet.verdict("The damage ratio is {:.0f} %, in {}.", ratio, worst.name);
}

WallDemands urm_demands(const Sheet& sheet, const std::vector<Sheet>& walls, double coefficient) {
    const bool all_given =
        std::all_of(walls.begin(), walls.end(), [](const Sheet& wall) { return wall.has("demand"); });
    if (all_given && !sheet.is_given("weight")) {
        sheet.note(
            "The walls' in-plane demands are as given. They do not follow the site's hazard, as the face loads do.");
        return {std::vector<double>(walls.size(), no_value)};
    }
    const double shear = sheet.step({"base_shear", "Base shear", "V = C_d W", "kN", "NZS 1170.5 6.2.1.2", above_zero},
                                    coefficient * sheet["weight"]);
    return all_given && !walls.front().has("position") ? WallDemands{std::vector<double>(walls.size(), no_value)}
                                                       : wall_demands(sheet, walls, shear);
}

void risk_steps(const Sheet& sheet, double nbs) {
    struct Words {
        std::string_view risk;
        std::string_view verdict;
    };
    constexpr std::array<Words, 3> by_risk{
        {{"high", "That is earthquake prone, and a high risk."},
         {"moderate", "That is a moderate risk: lawful, but improvement is recommended."},
         {"low", "That is a low risk."}}};
    const Risk risk = risk_of(nbs);
    const Words& words = by_risk[static_cast<std::size_t>(risk)];
    sheet.word({"risk", "Risk class", "high below 34 %NBS, moderate below 67, else low", "", "NZSEE 2006"}, words.risk);
    sheet.word({"earthquake_prone", "Earthquake prone by this calculation", "below 34 %NBS"},
               risk == Risk::prone ? "yes" : "no");
    sheet.verdict("{}", words.verdict);
    if (risk != Risk::low) {
        sheet.verdict("Strengthen to at least 67 %NBS, and preferably to 100.");
    }
}

void work_urm(const Sheet& sheet) {
    sheet.warn("method_superseded",
               "This method, of the NZSEE guidelines of 2006 and 2011, is superseded by section C8 of the 2017 "
               "guidelines (recalled). Use that for a new assessment.");
    const SiteHazard hazard = site_hazard(sheet);
    const std::vector<Sheet> walls = sheet.rows("walls");
    const WallDemands demands = urm_demands(sheet, walls, design_coefficient_steps(sheet, hazard));
    const std::vector<Sheet> directions = sheet.rows("directions");
    const bool damaged = directions[0].has("nbs_before") || directions[1].has("nbs_before");
    Lowest lowest;
    std::vector<WallMark> marks;
    std::array<double, 2> by_direction{infinity, infinity};
    for (std::size_t i = 0; i < walls.size(); ++i) {
        const Sheet& wall = walls[i];
        sheet.heading("In-plane strength");
        const InPlaneStrength strength = in_plane_strength(wall);
        const double along = wall.step({"in_plane_nbs", "%NBS in plane", "100 phi V_n / demand", "%", "phi [B]"},
                                       100 * wall["phi"] * strength.capacity / demand_step(wall, demands.shears[i]));
        sheet.heading("Out-of-plane rocking");
        const double across = out_of_plane_nbs(wall, hazard);
        sheet.heading("Rating");
        const double nbs = wall.step({"nbs", "%NBS of the wall", "the lesser of in plane and out of plane", "%"},
                                     std::min(along, across));
        marks.push_back({rounded_nbs(nbs) + " %", risk_of(nbs) == Risk::prone});
        lowest.offer(nbs, fmt::format("wall {}, {}", wall.name(),
                                      across < along ? "out of plane" : fmt::format("in plane by {}", strength.mode)));
        if (damaged) { // a wall is loaded on its face by an earthquake across it
            const std::size_t way = wall.choice("direction");
            by_direction[way] = std::min(by_direction[way], along);
            by_direction[1 - way] = std::min(by_direction[1 - way], across);
        }
    }
    draw_walls(sheet, demands, marks, "Each wall shows its %NBS, and is red and marked ✕ below 34.");
    risk_steps(sheet, conclude_rating(sheet, lowest, "the lowest wall", hazard.basis));
    if (damaged) {
        damage_steps(sheet, [&](const Sheet& direction, std::size_t d) {
            return direction.step(
                {"nbs_after", "%NBS as it stands", "the lowest wall under load in that direction", "%"},
                by_direction[d]);
        });
    }
}

} // namespace

Calculator urm_calculator() {
    const std::vector<Parameter> each = input::all(
        {wall_layout_inputs(),
         {input::number("top_load", "Load N_t, or P, on its top", "kN", {0, 1e5}).required("6|3|2|1"),
          input::number("demand", "In-plane demand, in place of its share of the base shear", "kN", {0.001, 1e6})},
         input::inherited(urm_wall_inputs())});
    return {
        "urm",
        "Unreinforced masonry building, by the superseded method of 2006 and 2011",
        Form({hazard_inputs(),
              {building_height_input().required("3"),
               input::of_site(input::weight, "Seismic weight W, unless every wall's demand is given").example("60")},
              coefficient_inputs(),
              plan_inputs(),
              urm_wall_inputs(),
              {nbs_before_input(),
               input::rows("walls", "The walls and piers", most_walls, each).required("south|north|west|east"),
               input::named_rows("directions", "For a damage ratio", {"x", "y"}, {nbs_before_input().inherited()})}}),
        rating_outputs({{{"risk"}, "", "high, moderate or low"}, {{"earthquake_prone"}, "", "yes below 34 %NBS"}}),
        work_urm,
        std::string(not_a_rating) + " Its method is superseded.",
        QuakeStandard::nzs1170_5};
}

Calculator damage_ratio_calculator() {
    const auto after = [] { return input::number("nbs_after", "%NBS after it", "%", {0, 1000}); };
    return {"damage_ratio",
            "Damage ratio, from %NBS before and after an earthquake",
            Form({{nbs_before_input().example("40"), after().example("30"),
                   input::named_rows("directions", "What differs between the two directions", {"x", "y"},
                                     {nbs_before_input().inherited(), after().inherited()})}}),
            {{{"damage_ratio", FieldType::real}, "%", "Damage ratio of the worse direction"}},
            [](const Sheet& sheet) {
                damage_steps(sheet, [](const Sheet& direction, std::size_t) { return direction["nbs_after"]; });
            }};
}

} // namespace sitehazard
