#include "hazards/earthquake/earthquake.hpp"
#include "hazards/wind/wind.hpp"
#include "report/html/figure.hpp"
#include "report/site/views.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

bool takes_white_text(Colour colour) {
    return 0.299 * colour.red + 0.587 * colour.green + 0.114 * colour.blue < 140;
}

} // namespace

View rose_figure(const SiteWorking& working) {
    const auto& wind = working.result.of<WindResult>();
    if (!known(wind.vsit_max)) {
        return {};
    }
    Figure figure({300, 300}, "The site speed from each direction, with and without shielding");
    const Point centre{150, 150};
    const double fastest = std::ceil(wind.vsit_unshielded / 10) * 10;
    const double scale = 112 / fastest;
    for (int speed = 10; speed <= fastest; speed += 10) {
        figure.draw("grid", svg::circle(centre, speed * scale));
    }
    for (std::size_t d = 0; d < direction_count; ++d) {
        const bool governs = direction_names[d] == wind.vsit_dir;
        const double unshielded = working.of<WindWorking>().sectors[d].unshielded_speed;
        if (wind.ms[d] < 1) {
            figure.draw("unshielded", svg::sector(centre, wind.vsit[d] * scale, unshielded * scale, d, 4), {},
                        fmt::format("{} without shielding: {:.1f} m/s", direction_names[d], unshielded));
        }
        figure.draw(governs ? "petal governs" : "petal", svg::sector(centre, 0, wind.vsit[d] * scale, d, 4), {},
                    fmt::format("{}: {:.1f} m/s", direction_names[d], wind.vsit[d]));
        const Point name = svg::polar(centre, 132, 45.0 * static_cast<double>(d));
        figure.label("strong", name - Point{0, 7}, direction_names[d]);
        figure.label(governs ? "strong accent" : "small", name + Point{0, 7}, fixed_number(wind.vsit[d], 1));
    }
    return figure.view();
}

View band_figure(const WindBand& band, Screen screen) {
    if (!known(band.speed)) {
        return {};
    }
    const double width = width_of(screen);
    const double depth = screen == Screen::wide ? 24 : 34; // two lines of text on a phone
    Figure figure({width, depth + 46}, "The site's speed among the limits of the zones or classes");
    const double first = band.bands.front().limit;
    const double last = band.bands[band.bands.size() - 2].limit;
    const double margin = (last - first) * 0.27;
    const Plot plot{{{0, 26}, {width, 26 + depth}},
                    {std::min(first - margin, band.speed - 2), std::max(last + margin, band.speed + 2)},
                    {0, 1}};
    double from = plot.x.min;
    for (const SpeedBand& one : band.bands) {
        const double to = known(one.limit) ? one.limit : plot.x.max;
        const Colour colour = band.legend->colour_of(one.name);
        const Point corner = plot({from, 1});
        figure.draw("ring", svg::rectangle(corner, plot({to, 0}) - corner), colour.hex());
        const std::string style =
            fmt::format("{} {}", one.name == band.name && screen == Screen::wide ? "strong" : "small",
                        takes_white_text(colour) ? "light" : "dark");
        const Point middle = plot({(from + to) / 2, 0.5});
        const std::string_view name = one.name;
        if (const std::size_t space = name.find(' '); screen == Screen::narrow && space != std::string_view::npos) {
            figure.label(style, middle - Point{0, 6}, name.substr(0, space));
            figure.label(style, middle + Point{0, 6}, name.substr(space + 1));
        } else {
            figure.label(style, middle, name);
        }
        if (known(one.limit)) {
            figure.label("small", plot({to, 0}) + Point{0, 11}, short_number(to));
        }
        from = to;
    }
    const Point mark = plot({band.speed, 1});
    figure.draw("solid", svg::rings(std::array{mark + Point{0, 3}, mark + Point{-6, -8}, mark + Point{6, -8}}));
    const bool on_a_limit = std::any_of(band.bands.begin(), band.bands.end(),
                                        [&band](const SpeedBand& b) { return std::abs(b.limit - band.speed) < 0.1; });
    figure.label("strong", {std::clamp(mark.x, 80.0, width - 80), 8},
                 fmt::format("{} m/s at {} years", fixed_number(band.speed, on_a_limit ? 2 : 1), band.period));
    return figure.view();
}

View spectrum_figure(const SiteWorking& working, Screen screen) {
    const auto& quake = working.result.of<QuakeResult>();
    const double own = use_of(working, input::period).chosen.value;
    double highest = 0;
    for (const SpectrumPoint& point : working.of<SiteSpectrum>()) {
        highest = std::fmax(highest, std::fmax(std::fmax(point.elastic, point.design), point.ts));
    }
    if (highest <= 0 || !known(own)) {
        return {};
    }

    const bool wide = screen == Screen::wide;
    Figure figure({width_of(screen), wide ? 270.0 : 330.0}, "The response spectrum, with the building's period");
    const Plot plot{{{40, 24}, {width_of(screen) - 14, 230}},
                    {0, std::max(working.of<SiteSpectrum>().back().period, 1.1 * own)},
                    {0, 1.12 * highest}};
    plot.draw_axes(figure, wide ? 10 : 5, 6);
    figure.label("small", {plot.frame.centre().x, 262}, "Period T, s");
    figure.label("small", {34, 8}, "g", Anchor::end);
    const Point foot = plot({own, 0});
    figure.draw("pole", svg::line(foot, {foot.x, 16}));
    figure.label("strong site-name", {std::max(foot.x, 70.0), 8}, fmt::format("T = {} s", short_number(own)));

    struct Series {
        std::string_view style;
        std::string_view name;
        double SpectrumPoint::*values;
        double at_period;
    };
    Point key = wide ? Point{600, 8} : Point{40, 284};
    for (const Series& series :
         {Series{"ts", "TS 1170.5, elastic", &SpectrumPoint::ts, working.result.of<TsResult>().sa},
          Series{"elastic", "Elastic", &SpectrumPoint::elastic, quake.c_elastic},
          Series{"design", "Design", &SpectrumPoint::design, quake.c_design}}) {
        if (!known(series.at_period)) {
            continue;
        }
        std::vector<Point> curve{key, key + Point{24, 0}, no_point};
        for (const SpectrumPoint& point : working.of<SiteSpectrum>()) {
            curve.push_back(plot({point.period, point.*series.values}));
        }
        figure.draw(fmt::format("curve {}", series.style), svg::line(curve));
        figure.draw(fmt::format("dot {}", series.style), svg::circle(plot({own, series.at_period}), 4));
        figure.label("halo", key + Point{32, 0}, series.name, Anchor::start);
        figure.label(fmt::format("strong halo {}", series.style), {plot.frame.max.x, key.y},
                     fmt::format("{:.3f} g at T", series.at_period), Anchor::end);
        key.y += 18;
    }
    return figure.view();
}

} // namespace sitehazard
