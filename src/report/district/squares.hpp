#pragma once

#include "report/district/themes.hpp"

namespace sitehazard {

/// A district that is too large to show site by site, as squares of ground. Each has the most severe value of every
/// theme among its sites: the highest, or of a distance to a hazard the least.
class Squares {
public:
    Squares(const ResultTable& sites, const std::vector<Theme>& themes);
    Squares(const Squares&) = delete;
    Squares& operator=(const Squares&) = delete;

    /// A row for each square that holds a site: `site_id` says how many, and a column follows for each theme.
    [[nodiscard]] const ResultTable& table() const { return table_; }
    [[nodiscard]] double side() const { return side_; } ///< m

private:
    struct Square {
        Point corner; ///< the south-west
        std::size_t sites = 0;
        std::string name;
        std::vector<double> worst; ///< by theme: a class's code, or a number
    };

    bool sort_into_squares(const ResultTable& sites, double latitude);

    double side_ = 100;
    Point degrees_;
    std::vector<Square> squares_;
    std::vector<std::optional<std::uint32_t>> square_of_; ///< each site that has a position
    ResultTable table_;
};

} // namespace sitehazard
