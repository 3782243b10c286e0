#pragma once

#include "report/district/themes.hpp"

namespace sitehazard {

/// The most that a page's data may take, so that the whole page stays under 25 MB.
inline constexpr std::size_t map_data_budget = 23'000'000;

/// What the district page's script reads.
struct MapData {
    std::string json;                  ///< safe in a script element. Over the budget if even the ids do not fit
    std::vector<std::string> left_out; ///< columns that did not fit
    bool outlines_left_out = false;
};

/// `attention` is null for a table of squares. `job` is the path that the page suggests for `sitehazard site`.
MapData map_data(const ResultTable& table, const std::vector<Theme>& themes, const Attention* attention,
                 const std::string& job, std::size_t budget = map_data_budget);

} // namespace sitehazard
