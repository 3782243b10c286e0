#include "structures/framework/rating.hpp"

#include "hazards/framework/basis.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

constexpr double prone_limit = 34;
constexpr double risk_limit = 67;

/// Whether a %NBS falls short of a limit by more than the noise of arithmetic.
bool falls_below(double nbs, double limit) {
    return nbs < limit - 1e-9;
}

} // namespace

Risk risk_of(double nbs) {
    if (falls_below(nbs, prone_limit)) {
        return Risk::prone;
    }
    return falls_below(nbs, risk_limit) ? Risk::at_risk : Risk::low;
}

Parameter stated_level_input() {
    return input::like(input::importance_level, "Importance level that the actions are for, to quote with the rating")
        .or_else(no_value)
        .example("2");
}

RatingBasis stated_basis(const Sheet& sheet) {
    return {sheet.optional("importance_level")};
}

std::string quoted_rating(double nbs, RatingBasis basis) {
    const std::string level =
        known(basis.importance_level) ? fmt::format("IL{}", basis.importance_level) : "importance level not stated";
    return fmt::format("{} %NBS ({}{})", rounded_nbs(nbs), level,
                       known(basis.return_factor) ? ", with R = " + rounded(basis.return_factor, "") : "");
}

std::string rating_step(const Sheet& sheet, double nbs, RatingBasis basis) {
    if (sheet.quiet()) {
        return {};
    }
    std::string rating = quoted_rating(nbs, basis);
    sheet.word({"rating", "As it is quoted", "rounded down, with its importance level"}, rating);
    return rating;
}

const Grade& grade_of(double nbs) {
    static constexpr std::array<Grade, 6> grades{{{100 + 2e-9, "A+", "under 1", "low"},
                                                  {80, "A", "1 to 2", "low"},
                                                  {risk_limit, "B", "2 to 5", "low or medium"},
                                                  {prone_limit, "C", "5 to 10", "medium"},
                                                  {20, "D", "10 to 25", "high"},
                                                  {0, "E", "over 25", "very high"}}};
    return *std::find_if(grades.begin(), grades.end() - 1,
                         [nbs](const Grade& one) { return !falls_below(nbs, one.from); });
}

std::string_view grade_steps(const Sheet& sheet, double nbs) {
    const Grade& grade = grade_of(nbs);
    constexpr std::string_view source = "2017 assessment guidelines, Part A";
    sheet.word({"grade", "Grade", "A+ over 100 %NBS, A from 80, B from 67, C from 34, D from 20, else E; unrounded", "",
                source},
               grade.name);
    sheet.word({"relative_risk", "Risk, in times that of a new building", "", "", source}, grade.relative_risk);
    sheet.word({"life_safety_risk", "Risk to life", "", "", source}, grade.life_safety_risk);
    return grade.name;
}

double conclude_rating(const Sheet& sheet, const Lowest& lowest, std::string_view formula, RatingBasis basis) {
    sheet.heading("Rating");
    const double nbs = sheet.step({"nbs", "%NBS", formula, "%"}, lowest.score);
    sheet.governs("The lowest score: {}.", lowest.name);
    const std::string rating = rating_step(sheet, nbs, basis);
    sheet.conclude("The result is {}, grade {}.", rating, grade_steps(sheet, nbs));
    return nbs;
}

std::vector<Headline> rating_outputs(std::vector<Headline> further) {
    further.insert(further.begin(), {{{"nbs", FieldType::real}, "%", "Percentage of new building standard"},
                                     {{"grade"}, "", "Its grade, A+ to E"}});
    return further;
}

} // namespace sitehazard
