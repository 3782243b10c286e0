#include "report/site/table_steps.hpp"

#include "hazards/wind/recalled.hpp"
#include "hazards/wind/table.hpp"
#include "report/site/views.hpp"
#include "standards/wind/table_methods.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

struct OpeningKind {
    Opening Openings::*member;
    std::string_view name;
    std::string_view subject;
    double width;
};

/// Of each width, the smoothest comes first.
constexpr std::array<OpeningKind, 5> opening_kinds{
    {{&Openings::bare_terrain, "bare_terrain", "Water or bare ground", open_terrain_width},
     {&Openings::terrain, "terrain", "Open terrain", open_terrain_width},
     {&Openings::sparse_terrain, "sparse_terrain", "Thinly built ground", open_terrain_width},
     {&Openings::space, "space", "An open space", open_space_width},
     {&Openings::sparse_space, "sparse_space", "A thinly built space", open_space_width}}};

std::string opening_words(std::string_view subject, const Opening& opening) {
    if (opening.distance < 5) {
        return fmt::format("{} reaches the site", subject);
    }
    const long eighths = std::lround(std::atan2(opening.centre.x, opening.centre.y) / (45 * degree));
    return fmt::format("{} lies {:.0f} m to the {}", subject, opening.distance,
                       direction_names[static_cast<std::size_t>(eighths + 8) % direction_count]);
}

std::string openings_reason(const SiteWorking& working, double width, std::string_view otherwise) {
    if (!working.survey.table.has_cover) {
        return "No land cover was read, so the ground counts as open";
    }
    const std::vector<OpeningFound> found = openings_found(working);
    const auto smoothest = std::ranges::find(found, width, &OpeningFound::width);
    return smoothest != found.end() ? smoothest->words : std::string(otherwise);
}

std::string exposure_reason(const SiteWorking& working, const TableResult& result) {
    std::string words = openings_reason(working, open_space_width, "No open space 100 m across lies within 100 m");
    const double fall = working.survey.table.ground.fall;
    if (result.method == TableMethod::as4055) {
        return result.topography > "T2" ? words + ". T3 allows only partial shielding, and T4 and T5 none" : words;
    }
    if (!known(fall)) {
        return words + ". Without elevation, only a site given as T1 counts as level";
    }
    if (result.steep && fall <= steep_gradient) {
        return words + ". The site is on the crest of a steep hill";
    }
    return fmt::format("{}. The ground falls {:.1f} m in 100 m, which is {}", words, fall * two_rows,
                       result.steep ? "steep" : "not steep");
}

std::string topography_reason(const TableGround& ground, TableMethod method) {
    if (!known(ground.fall)) {
        return "There is no elevation at the site";
    }
    const TableHill& hill = ground.hill;
    if (!known(hill.bearing)) {
        return fmt::format("No hill of {} m or more reaches the site on two adjacent profiles",
                           least_table_hill(method));
    }
    const std::string slope =
        method == TableMethod::nzs3604
            ? fmt::format("smoothed gradient {:.3f} ({})", hill.gradient, nzs3604_steepness(hill.gradient))
            : fmt::format("slope 1 in {:.1f}", 1 / hill.gradient);
    return fmt::format("{} {:.0f} m high, {}. The site is {:.0f} m from the crest, in the {}{}",
                       hill.escarpment ? "Escarpment" : "Hill", hill.height, slope, std::abs(hill.distance),
                       hill_part_name(hill.part),
                       hill.shoulder ? ": this crest is only a shoulder of much higher ground within 1 km" : "");
}

View open_ground_legend(TableMethod method) {
    View legend;
    const auto add = [&](double category, std::string_view label) {
        legend.add({{"colour", open_ground_colour(method, category).hex()}, {"label", label}});
    };
    if (method == TableMethod::as4055) {
        for (const double category : {1.0, 2.0, 2.5, 3.0}) {
            add(category, fmt::format("TC{}", category));
        }
    } else {
        add(3, "Built up or forest");
        add(2, "Open");
    }
    add(no_value, "Not mapped: taken as open");
    return legend;
}

} // namespace

std::string_view table_standard(const SiteWorking& working) {
    if (working.brief.table != TableMethod::as4055) {
        return "NZS 3604:2011";
    }
    return is_as4055_recalled() ? "AS 4055-2012, as recalled" : "AS 4055-2012";
}

std::vector<OpeningFound> openings_found(const SiteWorking& working) {
    std::vector<OpeningFound> found;
    for (const OpeningKind& kind : opening_kinds) {
        if (const Opening& opening = working.survey.table.openings.*kind.member; opening.distance < infinity) {
            found.push_back({kind.name, kind.width, opening, opening_words(kind.subject, opening)});
        }
    }
    return found;
}

std::string_view hill_part_name(HillPart part) {
    constexpr std::array<std::string_view, 7> names{"ground beyond", "outer zone", "crest zone",       "lower third",
                                                    "middle third",  "top third",  "zone over the top"};
    return names.at(static_cast<std::size_t>(part));
}

std::string table_reason(const SiteWorking& working, std::string_view column) {
    const auto& result = working.result.of<TableResult>();
    if (column == "table_roughness") {
        return openings_reason(working, open_terrain_width, "No open terrain 200 m across lies within 500 m");
    }
    if (column == "table_exposure") {
        return exposure_reason(working, result);
    }
    if (column == "table_topography") {
        return topography_reason(working.survey.table.ground, result.method);
    }
    if (column.starts_with("table_")) {
        const std::string_view lee = result.lee ? ", in a lee zone" : ", outside the lee zones";
        return fmt::format("Region {}{}", result.region, result.method == TableMethod::nzs3604 ? lee : "");
    }
    const auto& wind = working.result.of<WindResult>();
    return known(wind.zoning_speed) ? fmt::format("{:.1f} m/s at {} years", wind.zoning_speed, wind.zoning_period) : "";
}

View table_section(const SiteWorking& working) {
    const auto& result = working.result.of<TableResult>();
    if (result.method == TableMethod::none) {
        return {};
    }
    const TableSurvey& survey = working.survey.table;
    const bool australian = result.method == TableMethod::as4055;
    View openings;
    for (const OpeningFound& found : openings_found(working)) {
        openings.add(found.words);
    }
    return {{"standard", table_standard(working)},
            {"kind", australian ? "wind class" : "wind zone"},
            {"published", result.published},
            {"recalled", australian && is_as4055_recalled()},
            {"steps_recalled", australian && !is_as4055_recalled()},
            {"funnelling", !australian},
            {"elsewhere", survey.position == working.result.position ? "" : position_text(survey.position)},
            {"steps", criteria_view(working, "table")},
            {"plan", open_ground_figure(working)},
            {"openings", openings},
            {"legend", open_ground_legend(result.method)},
            {"profile", for_both_screens([&working](Screen screen) { return table_profile_figure(working, screen); })},
            {"bearing", fmt::format("{}", survey.ground.hill.bearing)}};
}

} // namespace sitehazard
