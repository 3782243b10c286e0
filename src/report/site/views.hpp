#pragma once

#include "hazards/wind/wind.hpp"
#include "model/style/palette.hpp"
#include "report/html/figure.hpp"
#include "report/site/criteria.hpp"

// The figures and tables of a site's page. Each is empty where there is nothing to draw.
namespace sitehazard {

/// The site in its country, with its wind region if that came from the built-in map.
View locator_figure(const SiteWorking& working);

/// The land cover under the terrain rings.
View cover_figure(const SiteWorking& working);
/// The ring sectors, coloured by their mean category.
View terrain_figure(const SiteWorking& working);
View shielding_figure(const SiteWorking& working);
/// Contours, with the bearing and crest that govern each direction.
View contour_figure(const SiteWorking& working);

enum class Detail : std::uint8_t { small, full };
View profile_figure(const SiteWorking& working, std::size_t direction, Detail detail, Screen screen = Screen::wide);

/// The open ground that the table method found, and the profile that sets its topographic class.
View open_ground_figure(const SiteWorking& working);
View table_profile_figure(const SiteWorking& working, Screen screen);
/// The colour of a terrain category on that plan.
Colour open_ground_colour(TableMethod method, double category);

View rose_figure(const SiteWorking& working);
/// The zones or classes along a scale of speed, with the site's speed marked.
View band_figure(const WindBand& band, Screen screen);
View spectrum_figure(const SiteWorking& working, Screen screen);

/// The colour of a terrain category, which may lie between two of the legend's.
Colour category_colour(double category);

/// For the partial `criteria`: one row for each.
View criteria_view(const SiteWorking& working, std::string_view group);

/// These are for the partial `directions`, which sets values out by direction.
View directions_view(const SiteWorking& working);
View terrain_section(const SiteWorking& working);
View shielding_section(const SiteWorking& working);
View topography_section(const SiteWorking& working);

/// For the partial `site_table`.
View table_section(const SiteWorking& working);

} // namespace sitehazard
