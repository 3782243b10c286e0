#pragma once

#include "report/district/page.hpp"
#include "report/district/themes.hpp"

namespace sitehazard {

/// What the district page's script reads, and what had to give way for it to fit.
struct MapData {
    std::string json;                  ///< safe in a script element
    std::vector<std::string> left_out; ///< columns
    bool outlines_left_out = false;
    bool buildings_left_out = false;
    double square_side = 0; ///< m, if the map shows squares of ground in place of sites
};

MapData map_data(const ResultTable& table, const std::vector<Theme>& themes, const Attention& attention,
                 const std::optional<RunRecord>& record, const DistrictExtras& extras);

} // namespace sitehazard
