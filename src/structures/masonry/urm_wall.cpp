#include "structures/masonry/masonry.hpp"

#include "structures/seismic/actions.hpp"

#include <algorithm>
#include <numbers>

namespace sitehazard {
namespace {

constexpr std::string_view in_plane_source = "NZSEE 2011";
constexpr std::string_view rocking_source = "NZSEE 2006 section 10";

double wall_weight(const Sheet& wall) {
    return wall["unit_weight"] * wall["length"] * wall["height"];
}

/// The two halves of a cracked wall.
struct RockingWall {
    double instability = 0; // Delta_i
    double period = 0;
    double participation = 0;
};

RockingWall rocking_wall(const Sheet& wall) {
    const double h = wall["height"];
    const double p = wall["top_load"];
    const double half = wall.step({"weight", "Weight of the wall",
                                   "W = w l_w h; each half has W/2, at h/4 from its end", "kN", "", above_zero},
                                  wall_weight(wall)) /
                        2;
    const double t =
        wall.step({"t", "Effective thickness", "t = t_nom (0.975 - 0.025 P / W)", "m", rocking_source, above_zero},
                  wall["thickness"] * (0.975 - 0.025 * p / (2 * half)));
    if (t <= 0) {
        wall.refuse("top_load", "{} kN leaves the wall no effective thickness. Give less than {:.1f} kN.", p,
                    78 * half);
    }
    const double y = h / 4;
    const double e_b = wall["base_pivot"] * t;
    const double upper_arm = t + e_b; // e_o + e_b + e_t
    const double load_arm = upper_arm + wall["load_eccentricity"] * t;
    const double b =
        wall.step({"b", "Restoring moment",
                   "b = W_b e_b + W_t (e_o + e_b + e_t) + P (e_o + e_b + e_t + e_p) - Psi (W_b y_b + W_t y_t); "
                   "e_o = e_t = t/2",
                   "kNm", "NZSEE 2006 section 10; e_o and e_t [R]", above_zero},
                  half * (e_b + upper_arm) + p * load_arm - wall["initial_slope"] * 2 * half * y);
    if (b <= 0) {
        wall.refuse("initial_slope", "the wall leans too far to stand. Give less than {:.4f}.",
                    wall["initial_slope"] + b / (2 * half * y));
    }
    const double a =
        wall.step({"a", "Overturning term", "a = W_b y_b + W_t (h - y_t) + P h", "kNm", rocking_source, above_zero},
                  half * h + p * h);
    RockingWall rocking;
    rocking.instability =
        wall.step({"delta_i", "Instability deflection", "Delta_i = b h / (2 a)", "m", rocking_source}, b * h / (2 * a));
    wall.step({"delta_m", "Usable deflection, for information", "Delta_m = 0.6 Delta_i", "m", rocking_source},
              0.6 * rocking.instability);
    const double own =
        wall.step({"j_o", "Rotational inertia of each half", "J_bo = J_to = (W/2) ((h/2)^2 + t^2) / (12 g)", "t m2"},
                  half * (h * h / 4 + t * t) / (12 * gravity));
    const double shifted = half * (e_b * e_b + upper_arm * upper_arm + 2 * y * y) + p * load_arm * load_arm;
    const double j =
        wall.step({"j", "Rotational inertia",
                   "J = 2 J_bo + (W_b (e_b^2 + y_b^2) + W_t ((e_o + e_b + e_t)^2 + y_t^2) + P (e_o + e_b + e_t "
                   "+ e_p)^2) / g + ancillary",
                   "t m2", rocking_source, above_zero},
                  2 * own + shifted / gravity + wall["ancillary_inertia"]);
    rocking.period = wall.step({"t_p", "Rocking period", "T_p = 6.27 sqrt(J / a)", "s", rocking_source, above_zero},
                               6.27 * std::sqrt(j / a));
    rocking.participation =
        wall.step({"gamma", "Participation factor", "gamma = (W_b y_b + W_t y_t) h / (2 J g)", "", rocking_source},
                  2 * half * y * h / (2 * j * gravity));
    return rocking;
}

} // namespace

std::vector<Parameter> urm_wall_inputs() {
    return {
        input::number("height", "Height h of a wall", "m", {0.1, 30}).example("2.4"),
        input::number("base_height", "Height of its base above the building's", "m", {0, 100}).or_else(0),
        input::number("thickness", "Full thickness t_nom", "m", {0.03, 3}).example("0.14"),
        input::yes_or_no("hollow", "Of hollow blocks, so that half the thickness carries load").example("true"),
        input::number("net_thickness", "Or the net thickness b_w itself", "m", {0.01, 3}),
        input::number("unit_weight", "Weight w of a square metre of face", "kPa", {0.1, 80}).example("1.8"),
        input::number("cohesion", "Cohesion c of the bed joints", "kPa", {1, 2000}).example("180"),
        input::number("friction", "Coefficient of friction mu_f", "", {0.05, 1.5}).example("0.65"),
        input::number("masonry_strength", "Compressive strength f'm", "kPa", {200, 1e5}).example("4000"),
        input::number("phi", "Strength reduction factor in plane", "", {0.1, 1}).or_else(0.75),
        input::number("base_pivot", "Offset e_b of the base pivot, as a share of t", "", {0, 0.5}).or_else(0.5),
        input::number("load_eccentricity", "Eccentricity e_p of the top load, as a share of t", "", {-0.5, 0.5})
            .or_else(0),
        input::number("initial_slope", "Initial slope Psi", "rad", {0, 0.5}).or_else(0),
        input::number("ancillary_inertia", "Rotational inertia of veneers and the like", "t m2", {0, 1e4}).or_else(0),
        input::number("part_risk_factor", "Risk factor R_p", "", {0.5, 2}).or_else(1),
    };
}

InPlaneStrength in_plane_strength(const Sheet& wall) {
    const double length = wall["length"];
    const double h = wall["height"];
    const double top = wall["top_load"];
    const double friction = 0.8 * wall["friction"]; // less an allowance for vertical acceleration
    const double b_w =
        wall.step({"net_thickness", "Net thickness", "b_w: half the width of a hollow block", "m", "", above_zero},
                  wall.has("net_thickness") ? no_value : wall["thickness"] * (wall.flag("hollow") ? 0.5 : 1));
    if (b_w > wall["thickness"]) {
        wall.refuse("net_thickness", "{} is more than the thickness. Give a number from 0.01 to {} m.", b_w,
                    wall["thickness"]);
    }
    const double area = wall.step({"area", "Net area", "A_w = l_w b_w", "m2", "", above_zero}, length * b_w);
    const double n_b =
        wall.step({"n_b", "Axial load at the base", "N_b = w l_w h + N_t", "kN"}, wall_weight(wall) + top);
    const double sigma = wall.step({"sigma", "Axial stress at the top", "sigma = N_t / A_w", "kPa"}, top / area);
    const double f_dt = wall.step(
        {"f_dt", "Strength in diagonal tension", "f_dt = (c + 0.8 mu_f sigma) / 2", "kPa", in_plane_source, above_zero},
        (wall["cohesion"] + friction * sigma) / 2);
    const double zeta =
        wall.step({"zeta", "Shape factor", "1 at h / l_w <= 0.5, 1.5 from 2, linear between", "", in_plane_source},
                  1 + std::clamp((h / length - 0.5) / 3, 0.0, 0.5));
    const double toe = wall.step(
        {"l_etc", "Length of the crushed toe", "l_etc = 2 N_b / (1.3 f'm b_w)", "m", in_plane_source, {0, length}},
        2 * n_b / (1.3 * wall["masonry_strength"] * b_w));
    if (toe > length) {
        wall.refuse("top_load", "the wall crushes under gravity alone. With its own weight it can carry {:.1f} kN.",
                    n_b * length / toe);
    }
    InPlaneStrength least{infinity};
    const auto mode = [&](std::string_view key, std::string_view name, std::string_view formula, double value) {
        if (const double shear = wall.step({key, name, formula, "kN", in_plane_source}, value);
            shear < least.capacity) {
            least = {shear, name};
        }
    };
    mode("v_dt", "diagonal tension", "V_dt = 0.54 A_w zeta f_dt sqrt(1 + sigma / f_dt); brittle",
         0.54 * area * zeta * f_dt * std::sqrt(1 + sigma / f_dt));
    mode("v_s", "bed-joint sliding", "V_s = A_w c + 0.8 mu_f N_t", area * wall["cohesion"] + friction * top);
    mode("v_r", "rocking", "V_r = (N_b / h)(0.5 l_w - 0.1 l_w / 3); controlled by drift",
         n_b / h * (0.5 - 0.1 / 3) * length);
    mode("v_tc", "toe crushing", "V_tc = (N_b / h)(0.5 l_w - l_etc / 3)", n_b / h * (0.5 * length - toe / 3));
    least.capacity =
        wall.step({"v_n", "In-plane capacity", "V_n = the least of the four", "kN", in_plane_source}, least.capacity);
    wall.word({"mode", "The mode that governs"}, least.mode);
    return least;
}

double out_of_plane_nbs(const Sheet& wall, const SiteHazard& hazard) {
    const RockingWall rocking = rocking_wall(wall);
    const double h_i = wall.step({"h_i", "Height of the part", "the wall's mid-height", "m", "[B]"},
                                 wall["base_height"] + wall["height"] / 2);
    const double c_p = part_coefficient(wall, hazard, h_i, rocking.period, wall["building_height"]);
    const double demand = wall.step(
        {"d_ph", "Displacement demand", "D_ph = gamma (T_p / 2 pi)^2 C_p R_p g", "m", rocking_source, above_zero},
        rocking.participation * std::pow(rocking.period / (2 * std::numbers::pi), 2) * c_p * wall["part_risk_factor"] *
            gravity);
    return wall.step({"out_of_plane_nbs", "%NBS out of plane", "100 x 0.72 Delta_i / D_ph", "%", rocking_source},
                     72 * rocking.instability / demand);
}

} // namespace sitehazard
