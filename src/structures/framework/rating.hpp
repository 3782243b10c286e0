#pragma once

#include "structures/framework/calculator.hpp"

namespace sitehazard {

inline constexpr const char* not_a_rating =
    "This is a screen. It is not an earthquake rating, which needs an engineer's assessment of the building.";

/// Below 34 %NBS a building is earthquake prone, and below 67 an earthquake risk.
enum class Risk : std::uint8_t { prone, at_risk, low };
Risk risk_of(double nbs);

/// What a %NBS is measured against.
struct RatingBasis {
    double importance_level = no_value;
    double return_factor = no_value; ///< only where it is not that of the level
};

/// For a calculator whose actions were found elsewhere: the level that they are for, and the basis that it gives.
Parameter stated_level_input();
RatingBasis stated_basis(const Sheet& sheet);

/// "76 %NBS (IL4)"
std::string quoted_rating(double nbs, RatingBasis basis);
/// Records that, and returns it. Empty when the sheet is quiet.
std::string rating_step(const Sheet& sheet, double nbs, RatingBasis basis);

struct Grade {
    double from; ///< %NBS
    std::string_view name;
    std::string_view relative_risk;
    std::string_view life_safety_risk;
};
const Grade& grade_of(double nbs);

/// Records the grade of an unrounded %NBS and what it means. Returns the grade, "A+" to "E".
std::string_view grade_steps(const Sheet& sheet, double nbs);

/// The outputs `nbs` and `grade`.
std::vector<Headline> rating_outputs(std::vector<Headline> further = {});

/// The lowest or highest of some scores, and whose it is.
template <typename Beats>
struct Extreme {
    double score = no_value;
    std::string name;

    [[nodiscard]] bool found() const { return known(score); }
    /// A value that is not finite is passed over.
    void offer(double value, std::string_view whose) {
        if (std::isfinite(value) && (!found() || Beats{}(value, score))) {
            score = value;
            name = whose;
        }
    }
};
using Lowest = Extreme<std::less<>>;
using Highest = Extreme<std::greater<>>;

/// Ends a calculation with the lowest score, its grade, what governs and the verdict. Returns the %NBS.
double conclude_rating(const Sheet& sheet, const Lowest& lowest, std::string_view formula, RatingBasis basis);

} // namespace sitehazard
