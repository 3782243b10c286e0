#include "base/table.hpp"
#include "report/html/figure.hpp"
#include "report/site/views.hpp"
#include "report/style/wording.hpp"
#include "standards/wind/table_methods.hpp"

namespace sitehazard {
namespace {

/// The stretch of a profile that shows the hill and the site, m.
Range shown_stretch(const GroundProfile& profile, const TopographySector& sector) {
    if (!known(sector.bearing)) {
        return {-800, 400};
    }
    const double first = std::min(profile.distance[sector.found.toe], 0.0);
    const double last = std::max(profile.distance[sector.found.crest], 0.0);
    const double span = std::max(last - first, 120.0);
    return {std::max(profile.distance.front(), first - 0.25 * span),
            std::min(profile.distance.back(), last + 0.6 * span)};
}

/// The stations within a stretch, between its two ends.
std::vector<Point> ground_within(const GroundProfile& profile, const Curve& ground, Range stretch) {
    std::vector<Point> points{{stretch.min, ground(stretch.min)}};
    for (std::size_t i = 0; i < profile.distance.size(); ++i) {
        if (stretch.contains(profile.distance[i])) {
            points.push_back({profile.distance[i], profile.height[i]});
        }
    }
    points.push_back({stretch.max, ground(stretch.max)});
    return points;
}

void draw_ground(Figure& figure, const Plot& plot, const GroundProfile& profile, std::vector<Point> surface) {
    std::transform(surface.begin(), surface.end(), surface.begin(), plot);
    const std::string top = svg::line(surface);
    surface.insert(surface.end(), {plot.frame.max, {plot.frame.min.x, plot.frame.max.y}});
    figure.draw("earth", svg::rings(surface));
    figure.draw("surface", top);
    std::vector<Point> filled;
    for (std::size_t i = 0; i < profile.distance.size(); ++i) {
        const bool shown = profile.filled[i] && plot.x.contains(profile.distance[i]);
        filled.push_back(shown ? plot({profile.distance[i], profile.height[i]}) : no_point);
    }
    if (std::any_of(filled.begin(), filled.end(), is_finite)) {
        figure.draw("filled", svg::line(filled), {}, "No elevation here: the ground is continued level");
    }
}

void mark_hill(Figure& figure, const Plot& plot, const GroundProfile& profile, const TopographySector& sector,
               Detail detail) {
    const Hill& hill = sector.found.hill;
    const Point top{-hill.distance, sector.found.crest_height};
    const Point crest = plot(top);
    const Point toe = plot({profile.distance[sector.found.toe], profile.height[sector.found.toe]});
    const Point half = plot(top - Point{hill.half_length, hill.height / 2});
    const auto measure = [detail](std::string_view symbol, double metres) {
        return detail == Detail::full ? fmt::format("{} = {:.1f} m", symbol, metres) : std::string(symbol);
    };
    figure.draw("guide", svg::line(toe, {crest.x, toe.y}));
    figure.draw("dimension", svg::dimension(crest, {crest.x, toe.y}) + svg::dimension(half, {crest.x, half.y}));
    figure.label("measure", {crest.x + 6, (crest.y + 3 * toe.y) / 4}, measure("H", hill.height), Anchor::start);
    // Under its line if there is room on the slope, else out in the air upwind.
    const bool fits = crest.x - half.x >= (detail == Detail::full ? 90 : 22) && toe.y - half.y >= 16;
    figure.label("measure", fits ? Point{(half.x + crest.x) / 2, half.y + 9} : half + Point{-7, -4},
                 measure("L_u", hill.half_length), fits ? Anchor::middle : Anchor::end);
    figure.draw("toe", svg::circle(toe, 3));
    figure.draw("crest", svg::circle(crest, 3));
    figure.label("small halo", toe + Point{0, 11}, "Toe");
    const bool site_is_left = hill.distance < 0;
    figure.label("small halo", crest + Point{site_is_left ? 6.0 : -6.0, -9}, "Crest",
                 site_is_left ? Anchor::start : Anchor::end);
}

/// A figure of the ground along a stretch of a profile, with the site on it.
struct DrawnProfile {
    Curve ground;
    Figure figure;
    Plot plot;

    DrawnProfile(const GroundProfile& profile, Range stretch, Detail detail, Screen screen, std::string description)
        : figure(detail == Detail::full ? Point{width_of(screen), 250} : Point{276, 218}, std::move(description)) {
        for (std::size_t i = 0; i < profile.distance.size(); ++i) {
            ground.add(profile.distance[i], profile.height[i]);
        }
        const std::vector<Point> surface = ground_within(profile, ground, stretch);
        const Box box = bounds(surface);
        const double relief = std::max(box.max.y - box.min.y, 30.0); // so that level ground looks level
        const bool full = detail == Detail::full;
        plot = {{{full ? 40.0 : 34.0, 22}, figure.size() - Point{full ? 14.0 : 12.0, full ? 40.0 : 22.0}},
                stretch,
                {box.min.y - 0.2 * relief, box.min.y + 1.12 * relief}};
        plot.draw_axes(figure, full && screen == Screen::wide ? 12 : 5, 5);
        draw_ground(figure, plot, profile, surface);
        const Point site = plot({0, ground(0)});
        figure.draw("pole", svg::line(site, {site.x, 16}));
        figure.label("strong site-name", {site.x, 8}, "Site");
        figure.add_site(site);
        if (full) {
            const Point units = plot({1, 0}) - plot({0, 1});
            figure.label(
                "small", {plot.frame.centre().x, figure.size().y - 8},
                screen == Screen::narrow
                    ? fmt::format("Metres downwind →. Heights are stretched {:.1f} times.", units.y / units.x)
                    : fmt::format("Metres downwind of the site. Heights are metres above the sea, drawn at {:.1f} "
                                  "times the scale of distances.",
                                  units.y / units.x));
            if (screen == Screen::wide) {
                figure.label("strong", {plot.frame.min.x, 8}, "Wind →", Anchor::start);
            }
        }
    }
};

/// How far one of NZS 3604's zones, so many heights wide, runs along a profile.
Range zone_of(const TableHill& hill, double heights) {
    const double reach = heights * hill.height;
    return {-hill.distance - reach, -hill.distance + reach * (hill.escarpment ? escarpment_stretch : 1)};
}

void mark_zones(DrawnProfile& section, const TableHill& hill) {
    const Plot& plot = section.plot;
    const auto band = [&](std::string_view style, Range zone) {
        const Point corner = plot({std::max(zone.min, plot.x.min), plot.y.max});
        section.figure.draw(style, svg::rectangle(corner, plot({std::min(zone.max, plot.x.max), plot.y.min}) - corner));
        return Point{corner.x + 4, plot.frame.max.y - 9};
    };
    section.figure.label("small dark", band("zone-outer", zone_of(hill, outer_zone_heights)) - Point{0, 13},
                         "Outer zone", Anchor::start);
    if (!hill.shoulder) {
        section.figure.label("small dark", band("zone-crest", zone_of(hill, crest_zone_heights)), "Crest zone",
                             Anchor::start);
    }
    const double from = -hill.distance - gradient_length(hill.height);
    const Point low = plot({from, section.ground(from)});
    const Point crest = plot({-hill.distance, section.ground(-hill.distance)});
    section.figure.draw("dimension", svg::line(low, crest));
    section.figure.label("measure halo", (low + crest) * 0.5 + Point{-8, -10},
                         fmt::format("Gradient {:.3f}", hill.gradient), Anchor::end);
}

void mark_thirds(DrawnProfile& section, const TableHill& hill, double base) {
    constexpr std::array<std::string_view, 3> names{"Lower third", "Middle third", "Top third"};
    const Plot& plot = section.plot;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const double level = base + hill.height * static_cast<double>(i + 1) / 3;
        section.figure.draw("guide", svg::line(plot({plot.x.min, level}), plot({plot.x.max, level})));
        section.figure.label("small halo", plot({plot.x.min, level}) + Point{4, 9}, names[i], Anchor::start);
    }
}

} // namespace

View table_profile_figure(const SiteWorking& working, Screen screen) {
    const GroundProfile& profile = working.table_profile;
    if (profile.distance.empty()) {
        return {};
    }
    const TableHill& hill = working.survey.table.ground.hill;
    const Point top{profile.distance[hill.top], profile.height[hill.top]};
    const Point foot{profile.distance[hill.foot], profile.height[hill.foot]};
    const Range outer = zone_of(hill, outer_zone_heights);
    const Range shown{std::min({outer.min, foot.x, 0.0}), std::max(outer.max, 0.0)};
    const double margin = 0.15 * (shown.max - shown.min);
    DrawnProfile section(
        profile,
        {std::max(profile.distance.front(), shown.min - margin), std::min(profile.distance.back(), shown.max + margin)},
        Detail::full, screen, "The ground along the profile that sets the topographic class");
    if (working.brief.table == TableMethod::nzs3604) {
        mark_zones(section, hill);
    } else {
        mark_thirds(section, hill, foot.y);
    }
    Figure& figure = section.figure;
    const Point crest = section.plot(top);
    const Point toe = section.plot(foot);
    figure.draw("guide", svg::line(toe, {crest.x, toe.y}));
    figure.draw("dimension", svg::dimension(crest, {crest.x, toe.y}));
    figure.label("measure", {crest.x + 6, (crest.y + toe.y) / 2}, fmt::format("H = {:.1f} m", hill.height),
                 Anchor::start);
    figure.draw("toe", svg::circle(toe, 3));
    figure.draw("crest", svg::circle(crest, 3));
    return figure.view();
}

View profile_figure(const SiteWorking& working, std::size_t direction, Detail detail, Screen screen) {
    const GroundProfile& profile = working.profiles[direction];
    if (profile.distance.empty()) {
        return {};
    }
    const TopographySector& sector = working.survey.topography.directions[direction];
    DrawnProfile section(profile, shown_stretch(profile, sector), detail, screen,
                         fmt::format("The ground along the wind from the {}", direction_names[direction]));
    if (known(sector.bearing)) {
        mark_hill(section.figure, section.plot, profile, sector, screen == Screen::wide ? detail : Detail::small);
    }
    return section.figure.view();
}

} // namespace sitehazard
