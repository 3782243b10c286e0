#pragma once

#include "structures/framework/calculator.hpp"

#include <set>

namespace sitehazard {

/// What the sheets of one calculation share. Only the framework uses it.
struct Worklog {
    struct Line {
        std::string heading;
        Quantity quantity;
    };

    /// Kept only when someone will read it.
    struct Working {
        std::string heading;
        std::vector<Line> steps;
        std::set<std::pair<const Record*, std::size_t>> inputs_used;
        std::vector<std::string> missing; ///< each with its place and what is allowed
        Calculation calculation;
    };

    const Calculator* calculator = nullptr;
    std::span<const Override> overrides;
    Screening* screening = nullptr;
    Working* working = nullptr;
    std::set<const Override*> applied;
};

/// Gathers lines into parts by heading, and the lines of a list's rows into tables.
std::vector<CalculationPart> lay_out(const std::vector<Worklog::Line>& lines);

} // namespace sitehazard
