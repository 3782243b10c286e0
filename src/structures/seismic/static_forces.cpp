#include "structures/seismic/actions.hpp"

#include <algorithm>
#include <numbers>

namespace sitehazard {
namespace {

constexpr double top_share = 0.08;

Parameter displacement_input() {
    return input::number("displacement", "Elastic displacement under the level forces, for the Rayleigh period", "mm",
                         {0.0001, 1e4});
}

double rayleigh_period(const Sheet& sheet, std::span<const LevelForce> levels) {
    sheet.heading("Rayleigh period");
    double inertia = 0;
    double work = 0;
    for (const LevelForce& level : levels) {
        const double metres = level.displacement / 1000;
        inertia += level.weight * metres * metres;
        work += level.force * metres;
    }
    return sheet.step(
        {"rayleigh_period", "Rayleigh period", "T = 2 pi sqrt(sum(W d^2) / (g sum(F d)))", "s", "NZS 1170.5 4.1.2.1"},
        2 * std::numbers::pi * std::sqrt(inertia / (gravity * work)));
}

/// The weight of a building that is described without levels.
double weight_by_area(const Sheet& sheet) {
    const bool area_by_default = sheet.any_default({"floor_area", "storeys", "unit_weight"});
    if (sheet.any_default({"weight"}) || (sheet.source("weight") == Source::site && area_by_default)) {
        const double by_area = sheet.optional("floor_area") * sheet.optional("storeys") * sheet.optional("unit_weight");
        return by_area > sheet["weight"] ? by_area : no_value;
    }
    if (sheet.source("weight") < Source::site || !(sheet.has("unit_weight") || sheet.is_given("floor_area"))) {
        return no_value;
    }
    return sheet["floor_area"] * sheet["storeys"] * sheet["unit_weight"];
}

void distribute(const Sheet& sheet, const std::vector<Sheet>& rows, StaticForces& forces) {
    const double top = sheet.step({"top_force",
                                   "Further force at the top level",
                                   "F_t = 0.08 V",
                                   "kN",
                                   "NZS 1170.5 6.2.1.3",
                                   {0, forces.base_shear}},
                                  top_share * forces.base_shear);
    const std::vector<double> shares = force_shares(forces.levels);
    double sum = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const bool is_top = i + 1 == rows.size();
        const double by_weight = (shares[i] - (is_top ? top_share : 0)) / (1 - top_share);
        sum += forces.levels[i].force =
            rows[i].step({"force", "Force at the level", "F_i = 0.92 V W_i h_i / sum(W h), plus F_t at the top", "kN",
                          "NZS 1170.5 6.2.1.3"},
                         (forces.base_shear - top) * by_weight + (is_top ? top : 0));
    }
    if (std::abs(sum - forces.base_shear) > 1e-3 * forces.base_shear) {
        sheet.warn("forces_unbalanced", "With their overrides, the level forces do not add up to the base shear.");
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i].step({"storey_shear", "Shear below the level", "sum of the forces from the level up", "kN"}, sum);
        sum -= forces.levels[i].force;
    }
}

void work_base_shear(const Sheet& sheet) {
    const SiteHazard hazard = site_hazard(sheet);
    const StaticForces forces = static_forces(sheet, hazard);
    check_period(sheet, hazard, forces);
    sheet.governs("The ultimate limit state, with C_d = {:.3f}.", forces.coefficient);
    sheet.verdict("The base shear is {} kN.", sheet.quiet() ? "" : rounded(forces.base_shear, "kN"));
}

void work_rayleigh_period(const Sheet& sheet) {
    std::vector<LevelForce> levels;
    for (const Sheet& row : sheet.rows("levels")) {
        levels.push_back({no_value, row["weight"], row["force"], row["displacement"]});
    }
    sheet.verdict("The period is {:.2f} s.", rayleigh_period(sheet, levels));
}

} // namespace

std::vector<Parameter> static_force_inputs() {
    const std::vector<Parameter> level = input::all(
        {{input::number("height", "Height above the base", "m", {0.1, 500}).required("3|6"), displacement_input()},
         level_weight_inputs()});
    return input::all(
        {coefficient_inputs(),
         {input::of_site(input::weight, "Seismic weight W, in place of that from levels or from floor_area"),
          input::number("floor_area", "Without levels: the area of one floor", "m2", {0.1, 1e6})
              .from_footprint(Measure::plan_area),
          input::whole("storeys", "Storeys above ground", {1, most_levels}),
          input::number("unit_weight", "Without levels: seismic weight of a square metre of floor", "kPa", {0.1, 100}),
          input::rows("levels", "The floors and roof, in any order", most_levels, level).example("Level 1|Roof"),
          limit_states_input()}});
}

std::vector<double> force_shares(std::span<const LevelForce> levels) {
    double sum = 0;
    for (const LevelForce& level : levels) {
        sum += level.weight * level.height;
    }
    std::vector<double> shares;
    for (const LevelForce& level : levels) {
        shares.push_back((1 - top_share) * level.weight * level.height / sum);
    }
    shares.back() += top_share;
    return shares;
}

StaticForces static_forces(const Sheet& sheet, const SiteHazard& hazard) {
    std::vector<Sheet> rows = sheet.rows("levels");
    std::stable_sort(rows.begin(), rows.end(),
                     [](const Sheet& a, const Sheet& b) { return a["height"] < b["height"]; });
    sheet.heading("Seismic weight");
    StaticForces forces;
    double sum = 0;
    for (const Sheet& row : rows) {
        if (!forces.levels.empty() && forces.levels.back().height == row["height"]) {
            row.refuse("height", "two levels are at {} m. Put their loads in one level.", row["height"]);
        }
        forces.levels.push_back(
            {row["height"], level_weight(row), no_value, row.optional("displacement"), std::string(row.name())});
        sum += forces.levels.back().weight;
    }
    const double weight = sheet.step({"weight", "Seismic weight",
                                      rows.empty() ? "W = floor area x storeys x unit weight" : "W = sum of the levels",
                                      "kN", "NZS 1170.5 4.2", above_zero},
                                     rows.empty() ? weight_by_area(sheet) : sum);
    forces.coefficient = design_coefficient_steps(sheet, hazard);
    limit_state_steps(sheet, hazard);
    sheet.heading("Equivalent static forces");
    forces.base_shear = sheet.step({"base_shear", "Base shear", "V = C_d W", "kN", "NZS 1170.5 6.2.1.2", above_zero},
                                   forces.coefficient * weight);
    if (!rows.empty()) {
        distribute(sheet, rows, forces);
    }
    return forces;
}

void check_period(const Sheet& sheet, const SiteHazard& hazard, const StaticForces& forces) {
    const auto displaced = static_cast<std::size_t>(std::count_if(
        forces.levels.begin(), forces.levels.end(), [](const LevelForce& level) { return known(level.displacement); }));
    if (displaced == 0 || displaced < forces.levels.size()) {
        if (displaced > 0) {
            sheet.note("There is no Rayleigh period, since not every level has a displacement.");
        }
        return;
    }
    const auto coefficient = [&](double period) {
        const double distance = sheet.has("fault_distance") ? sheet["fault_distance"] : 0;
        return nzs1170_5::design_coefficient({hazard.soil, hazard.z, distance}, period, hazard.r, sheet["ductility"],
                                             1);
    };
    if (coefficient(rayleigh_period(sheet, forces.levels)) > 1.01 * coefficient(sheet["period"])) {
        sheet.warn("period_unsafe",
                   "The Rayleigh period gives larger forces than the period assumed. Give it as period.");
    }
}

Calculator base_shear_calculator() {
    return {"base_shear",
            "Equivalent static base shear and level forces, to NZS 1170.5",
            Form({hazard_inputs(), static_force_inputs()}),
            {{{"base_shear", FieldType::real}, "kN", "Ultimate base shear V"},
             {{"weight", FieldType::real}, "kN", "Seismic weight W"},
             {{"c_design", FieldType::real}, "g", "Design action coefficient C_d(T)"}},
            work_base_shear,
            "",
            QuakeStandard::nzs1170_5};
}

Calculator rayleigh_period_calculator() {
    return {"rayleigh_period",
            "Rayleigh period, from the weights, forces and displacements of levels",
            Form({{input::rows("levels", "The floors and roof", most_levels,
                               {input::like(input::weight, "Seismic weight").required("2100|170"),
                                input::number("force", "Lateral force", "kN", {0.001, 1e8}).required("1000|300"),
                                displacement_input().required("4|8")})
                       .required("Level 1|Roof")}}),
            {{{"rayleigh_period", FieldType::real}, "s", "Rayleigh period"}},
            work_rayleigh_period};
}

} // namespace sitehazard
