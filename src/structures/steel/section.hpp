#pragma once

#include "structures/framework/sheet.hpp"

namespace sitehazard {

// Steel members to NZS 3404. Sections are in mm and MPa, lengths in m and results in kN. Each function reads a
// `section` and writes its steps to `sheet`, which may be the same.

std::vector<Parameter> steel_stiffness_inputs();
std::vector<Parameter> steel_strength_inputs();
/// The inputs of probable_moment(), which are among the strength inputs.
std::vector<Parameter> probable_moment_inputs();
/// The further inputs of bending_capacity().
std::vector<Parameter> steel_buckling_inputs();

inline constexpr double steel_phi = 0.9;

/// E I in kNm^2.
inline double flexural_rigidity(const Sheet& section) {
    return section["elastic_modulus"] * section["inertia"] / 1e6;
}

/// A_n in mm^2.
inline double net_area(const Sheet& section) {
    return section[section.has("net_area") ? "net_area" : "area"];
}

/// M_prob.
double probable_moment(const Sheet& sheet, const Sheet& section);

struct SteelYield {
    double moment = no_value;
    double rotation = no_value;
    double ductility = no_value; ///< if the section gives its total rotation
};

/// `axial_share` is N* / phi N_c for a column, and 0 for a beam.
SteelYield steel_yield(const Sheet& sheet, const Sheet& section, double length, double axial_share);

/// phi N_c.
double compression_capacity(const Sheet& sheet, const Sheet& section, double effective_length);
/// N* / phi N_c, for the input that holds N*. A load that buckles the member is refused.
double share_of_compression(const Sheet& sheet, std::string_view load, double capacity);

/// phi M_b.
double bending_capacity(const Sheet& sheet, const Sheet& section, double effective_length);

} // namespace sitehazard
