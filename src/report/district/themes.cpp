#include "report/district/themes.hpp"

#include "hazards/catalogue.hpp"
#include "hazards/wind/wind.hpp"
#include "report/district/zone_comparisons.hpp"
#include "report/style/speed_colours.hpp"
#include "report/style/wording.hpp"

namespace sitehazard {
namespace {

constexpr Colour calm_colour{0xcf, 0xdc, 0xe6};

/// With a class of its own for each alias.
std::vector<Swatch> legend_classes(const Legend& legend) {
    std::vector<Swatch> classes;
    for (const Swatch& swatch : legend.swatches) {
        classes.push_back(swatch);
        if (!swatch.alias.empty()) {
            classes.push_back({swatch.alias, swatch.alias + swatch.label.substr(swatch.name.size()), swatch.colour});
        }
    }
    return classes;
}

/// Classes that are named as they are written, along the colours of the wind zones.
std::vector<Swatch> graded_classes(const std::vector<std::string>& names, double darkest) {
    std::vector<Swatch> classes;
    for (const std::string& name : names) {
        const double share = static_cast<double>(classes.size()) / static_cast<double>(names.size() - 1);
        classes.push_back({name, heading_of(name), wind_zone_legend().colour_along(darkest * share)});
    }
    return classes;
}

void count_codes(Theme& theme) {
    theme.counts.assign(theme.classes.size() + 1, 0);
    for (const std::uint8_t code : theme.codes) {
        ++theme.counts[code];
    }
}

Theme classed_theme(const ResultTable& table, const std::string& column, std::string title,
                    std::vector<Swatch> classes) {
    constexpr std::size_t most_classes = 40;
    Theme theme{column, std::move(title), std::move(classes)};
    const ResultColumn values(table, column);
    std::map<std::string, std::uint8_t> codes{{"", 0}};
    for (std::size_t i = 0; i < theme.classes.size(); ++i) {
        codes[theme.classes[i].name] = static_cast<std::uint8_t>(i + 1);
    }
    theme.codes.reserve(table.size);
    for (std::size_t row = 0; row < table.size; ++row) {
        const std::string value = values.text(row);
        auto found = codes.find(value);
        if (found == codes.end() && theme.classes.size() < most_classes) { // from a later version, or edited in
            theme.classes.push_back({value, value, {0x4d, 0x4d, 0x4d}});
            found = codes.emplace(value, theme.classes.size()).first;
        }
        theme.codes.push_back(found != codes.end() ? found->second : 0);
    }
    count_codes(theme);
    return theme;
}

Theme attention_theme(std::size_t size, const Attention& attention) {
    Theme theme{std::string(attention_column),
                "Needs attention",
                {{"neither", "Neither", calm_colour},
                 {"data", "Better data", status_legend().colour_of("partial")},
                 {"engineer", "An engineer", status_legend().colour_of("failed")}},
                std::vector<std::uint8_t>(size, 1)};
    for (const ListedSite& concern : attention.data) {
        theme.codes[concern.row] = 2;
    }
    for (const ListedSite& concern : attention.engineer) {
        theme.codes[concern.row] = 3;
    }
    count_codes(theme);
    theme.charted = false;
    return theme;
}

/// No site has a value unless the zone of some site rests on shielding.
Theme shelter_theme(const ResultTable& table) {
    Theme theme{std::string(shelter_column), "Zone without shielding, where higher",
                legend_classes(wind_zone_legend())};
    theme.classes.front() = {"No higher", "No higher", calm_colour}; // Low is above no other zone
    const ResultColumn shielded(table, calculated_zone_column(table));
    const ResultColumn unshielded(table, "zone_unshielded");
    theme.codes.assign(table.size, 0);
    for (std::size_t row = 0; row < table.size; ++row) {
        const std::optional<std::size_t> with = find_wind_zone(shielded.text(row));
        const std::optional<std::size_t> without = find_wind_zone(unshielded.text(row));
        if (with && without) {
            theme.codes[row] = static_cast<std::uint8_t>(*without > *with ? *without + 1 : 1);
        }
    }
    if (std::ranges::none_of(theme.codes, [](std::uint8_t code) { return code > 1; })) {
        theme.codes.assign(table.size, 0);
    }
    count_codes(theme);
    return theme;
}

/// Whether one of the council's maps touches each site. Its classes have no order that the result knows.
Theme hazard_map_theme(const ResultTable& table, const HazardMap& map) {
    Theme theme{" map " + map.name,
                map.title,
                {{"Not mapped", "Not mapped", calm_colour}, {"Mapped", "Mapped", from_rgb(0x1a5cc0)}}};
    const ResultColumn match(table, map.match_column());
    theme.codes.reserve(table.size);
    for (std::size_t row = 0; row < table.size; ++row) {
        const std::string own = match.text(row);
        const MappedHazard hazard = map.at([&own](const std::string& /*column*/) { return Cell(own); });
        theme.codes.push_back(hazard.is_known ? 1 + static_cast<int>(hazard.is_mapped) : 0);
    }
    count_codes(theme);
    return theme;
}

/// The bands of a speed, which break where the zones or classes do.
Theme speed_theme(const ResultTable& table, const Caption& caption, bool australian) {
    const std::vector<Stop> stops = speed_stops(australian);
    Theme theme{.column = " " + std::string(caption.column), .title = std::string(caption.title), .charted = false};
    for (const Stop& stop : stops) {
        theme.classes.push_back({stop.label, stop.label, stop.colour});
    }
    const ResultColumn speeds(table, caption.column);
    theme.codes.reserve(table.size);
    for (std::size_t row = 0; row < table.size; ++row) {
        const double speed = speeds.number(row);
        theme.codes.push_back(static_cast<std::uint8_t>(known(speed) ? step_of(stops, speed) + 1 : 0));
    }
    count_codes(theme);
    return theme;
}

bool has_numbers(const ResultTable& table, std::string_view column) {
    const ResultColumn values(table, column);
    for (std::size_t row = 0; row < table.size; ++row) {
        if (known(values.number(row))) {
            return true;
        }
    }
    return false;
}

} // namespace

std::vector<Theme> themes_of(const ResultTable& table, const Attention& attention, const std::vector<HazardMap>& maps) {
    std::vector<Theme> themes;
    for (const Caption* theme : all_themes()) {
        if (theme->legend != nullptr) {
            themes.push_back(classed_theme(table, std::string(theme->column), std::string(theme->title),
                                           legend_classes(*theme->legend)));
        }
    }
    const bool australian = mostly_australian(table);
    if (australian) {
        std::swap(themes[0], themes[1]);
    }
    themes.push_back(shelter_theme(table));
    for (const HazardMap& map : maps) {
        themes.push_back(hazard_map_theme(table, map));
    }
    for (const std::string& column : assessment_columns(table, "_grade")) {
        themes.push_back(classed_theme(table, column, column == "iep_grade" ? "IEP grade" : heading_of(column),
                                       graded_classes({"A+", "A", "B", "C", "D", "E"}, 1)));
    }
    for (const std::string& column : priority_columns(table)) {
        std::vector<Swatch> classes = graded_classes({"low", "medium", "high"}, 0.8);
        classes.insert(classes.begin(),
                       {{"set aside", "Set aside", calm_colour}, {"unknown", "Unknown", {0x77, 0x88, 0x99}}});
        themes.push_back(classed_theme(table, column, heading_of(column), classes));
    }
    themes.push_back(classed_theme(table, "status", "Status", legend_classes(status_legend())));
    themes.push_back(attention_theme(table.size, attention));
    themes.push_back(classed_theme(table, "zone_change", "Against the existing map",
                                   {{"same", "The same", calm_colour},
                                    {"lower", "Lower than the map", {0x2c, 0x74, 0xb3}},
                                    {"higher", "Higher than the map", {0xdd, 0x53, 0x30}}}));
    themes.back().charted = false;
    themes.push_back(
        classed_theme(table, "mapped_zone", "Zone on the existing map", legend_classes(wind_zone_legend())));
    themes.back().charted = false;
    std::erase_if(themes, [&table](const Theme& theme) { return theme.counts[0] == table.size; });
    for (const Caption* theme : all_themes()) {
        if (theme->legend != nullptr || !has_numbers(table, theme->column)) {
            continue;
        }
        if (const Column* column = find_column(theme->column); column != nullptr && column->watch == Watch::speed) {
            themes.push_back(speed_theme(table, *theme, australian));
        } else {
            themes.push_back(
                {.column = std::string(theme->column), .title = std::string(theme->title), .charted = false});
        }
    }
    return themes;
}

} // namespace sitehazard
