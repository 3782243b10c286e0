#pragma once

#include "model/run/run_record.hpp"
#include "report/district/background.hpp"
#include "report/district/result_table.hpp"
#include "report/district/tiles.hpp"

#include <optional>
#include <string>

namespace sitehazard {

/// Beyond this many sites the map shows squares of ground.
inline constexpr std::size_t most_mapped_sites = 150'000;

/// The most that a page's data may take, so that the whole page stays under 25 MB.
inline constexpr std::size_t page_data_budget = 23'500'000;

/// What a district's page holds besides its result.
struct DistrictExtras {
    std::size_t most_sites = most_mapped_sites;
    std::size_t budget = page_data_budget;
    std::string job; ///< the path that the page's commands name
    Background background;
    TileService tiles;
    bool served = false; ///< it may ask its own server for sites, and shows no path
    std::string script;  ///< the server's own
    std::string style;
};

/// The page for a whole result. `name` is its file's or table's. @throws RunError if the record is damaged.
std::string district_html(const ResultTable& table, const std::string& name, const std::optional<RunRecord>& record,
                          const DistrictExtras& extras = {});

} // namespace sitehazard
