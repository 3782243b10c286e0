#pragma once

#include "report/district/themes.hpp"
#include "report/html/view.hpp"

// The district page's figures and charts.
namespace sitehazard {

/// For the partial `headlines`. `first` is the leading theme.
View district_headlines(const ResultTable& table, const Theme& first, const Attention& attention);

/// A bar for each class of each charted theme.
View theme_charts(const std::vector<Theme>& themes);

/// A bar for each flag, the commonest first, with its remedy.
View flag_chart(const Attention& attention, std::size_t sites);

View speed_histogram(const ResultTable& table, bool australian);

} // namespace sitehazard
