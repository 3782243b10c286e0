#pragma once

#include "model/geometry/geometry.hpp"
#include "model/run/run_record.hpp"
#include "model/run/title_block.hpp"
#include "report/html/view.hpp"

// What more than one kind of page shows.
namespace sitehazard {

/// With longitudes that run on past 180, so that the Chatham Islands lie east of the mainland.
Point eastward(Point position);
Rings eastward_path(std::string_view path);
/// The coasts of both countries, likewise.
const Rings& built_in_coast();

/// For the partials `run` and `layers`.
View run_view(const RunFacts& run);

View notices_view(const std::vector<Notice>& notices);

/// For the partial `title_block`, and the foot of each printed page.
View title_block_view(const TitleBlock& block);

/// One figure of the partial `headlines`, with a line under it.
View headline_view(std::string_view label, std::string_view value, std::string_view note);

} // namespace sitehazard
