#include "report/district/counts.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "report/html/figure.hpp"
#include "report/html/parts.hpp"
#include "report/style/speed_colours.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace sitehazard {
namespace {

View count_bar(std::size_t count, std::size_t longest, std::size_t sites) {
    return {{"count", counted(count)},
            {"share", share_text(count, sites)},
            {"length",
             count == 0 ? "" : fixed_number(100.0 * static_cast<double>(count) / static_cast<double>(longest), 1)}};
}

} // namespace

View theme_charts(const std::vector<Theme>& themes) {
    View charts;
    for (const Theme& theme : themes) {
        if (!theme.charted) {
            continue;
        }
        const std::size_t longest = *std::max_element(theme.counts.begin(), theme.counts.end());
        const bool whole_legend =
            theme.column == "wind_zone" || theme.column == "status" || theme.column.ends_with("grade");
        View bars;
        for (std::size_t i = 0; i < theme.classes.size(); ++i) {
            if (theme.counts[i + 1] > 0 || whole_legend) {
                const Swatch& swatch = theme.classes[i];
                bars.add(count_bar(theme.counts[i + 1], longest, theme.codes.size())
                             .set("label", swatch.label)
                             .set("colour", swatch.colour.hex()));
            }
        }
        if (theme.counts[0] > 0) {
            bars.add(count_bar(theme.counts[0], longest, theme.codes.size())
                         .set("label", "No result")
                         .set("colour", no_result_colour.hex()));
        }
        charts.add({{"title", theme.title}, {"column", theme.column}, {"bars", bars}});
    }
    return charts;
}

View flag_chart(const Attention& attention, std::size_t sites) {
    std::vector<std::pair<std::string, std::size_t>> counts(attention.flag_counts.begin(), attention.flag_counts.end());
    std::stable_sort(counts.begin(), counts.end(), [](auto& a, auto& b) { return a.second > b.second; });
    View bars;
    for (const auto& [code, count] : counts) {
        const Flag* flag = find_flag(code);
        bars.add(count_bar(count, counts.front().second, sites)
                     .set("code", code)
                     .set("words", notation(flag != nullptr ? flag->words : ""))
                     .set("remedy", remedy_for(code).text));
    }
    return bars.empty() ? View() : View{{"bars", bars}};
}

View speed_histogram(const ResultTable& table, bool australian) {
    constexpr Range plausible{0, 1000}; // m/s
    const ResultColumn speeds(table, "vsit_max");
    std::map<double, std::size_t> counts;
    std::size_t most = 0;
    for (std::size_t row = 0; row < table.size; ++row) {
        if (plausible.contains(speeds.number(row))) {
            most = std::max(most, ++counts[std::ceil(speeds.number(row)) - 1]); // a zone takes in its limit
        }
    }
    if (counts.empty()) {
        return {};
    }
    Figure figure({356, 168}, "The number of sites by their largest site speed");
    const Plot plot{{{40, 8}, {346, 146}},
                    {counts.begin()->first - 2, counts.rbegin()->first + 3},
                    {0, std::max(5.0, 1.05 * static_cast<double>(most))}};
    plot.draw_axes(figure, 8, 5);
    const std::vector<Stop> stops = speed_stops(australian);
    for (const auto& [speed, count] : counts) {
        const Point corner = plot({speed + 0.06, static_cast<double>(count)});
        figure.draw("bar", svg::rectangle(corner, plot({speed + 0.94, 0}) - corner),
                    stops[step_of(stops, speed + 1)].colour.hex(),
                    fmt::format("{} to {} m/s: {}", speed, speed + 1, counted(count, "site")));
    }
    return figure.view();
}

View district_headlines(const ResultTable& table, const Theme& first, const Attention& attention) {
    const ResultColumn status(table, "status");
    std::map<std::string, std::size_t> counts;
    for (std::size_t row = 0; row < table.size; ++row) {
        ++counts[status.text(row)];
    }
    const auto commonest = static_cast<std::uint8_t>(std::max_element(first.counts.begin() + 1, first.counts.end()) -
                                                     first.counts.begin());
    const auto of_all = [&table](std::size_t count) { return share_text(count, table.size) + " of the sites"; };
    return View()
        .add(headline_view("Sites screened", counted(table.size),
                           fmt::format("{} ok, {} partial, {} failed", counted(counts["ok"]),
                                       counted(counts["partial"]), counted(counts["failed"]))))
        .add(headline_view("Commonest " + lower(first.title.substr(0, first.title.find(','))),
                           first.class_name(commonest), of_all(first.counts[commonest])))
        .add(headline_view("Need an engineer", counted(attention.engineer.size()), of_all(attention.engineer.size())))
        .add(headline_view("Need better data", counted(attention.data.size()),
                           of_all(attention.data.size()) +
                               (attention.widespread.empty() ? "" : ", besides what holds for most")));
}

} // namespace sitehazard
