#include "report/district/page.hpp"

#include "base/table.hpp"
#include "base/text.hpp"
#include "model/run/letterhead.hpp"
#include "report/district/basis.hpp"
#include "report/district/cautions.hpp"
#include "report/district/counts.hpp"
#include "report/district/map_data.hpp"
#include "report/district/zone_comparisons.hpp"
#include "report/html/parts.hpp"
#include "report/style/wording.hpp"
#include "sites/search/address_words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

/// One of Leaflet's files, without its pointers to source maps and images, which the page does not carry.
std::string leaflet_file(std::string_view name) {
    std::string text(embedded_file(name));
    if (const std::size_t pointer = text.rfind("# sourceMappingURL="); pointer != std::string::npos) {
        text.erase(pointer - 2);
    }
    for (std::size_t url = text.find("url(images/"); url != std::string::npos; url = text.find("url(images/", url)) {
        text.replace(url, text.find(')', url) + 1 - url, "none");
    }
    return text;
}

std::string district_script() {
    std::string script;
    for (const std::string_view part : {"_data", "_background", "_map", "_panel", "_search", "_lists", ""}) {
        script.append(embedded_file(fmt::format("templates/district{}.js", part))).append("\n");
    }
    return script;
}

View lacking_view(const ResultTable& table) {
    View list;
    for (const LackingColumn& lacking : lacking_columns(table)) {
        list.add({{"column", lacking.name}, {"cost", lacking.cost}});
    }
    return list.empty() ? View() : View{{"columns", list}};
}

/// The credits of the layers that the map draws.
std::string map_credits(const RunFacts& run, const DistrictExtras& extras) {
    const bool has_ground = !extras.background.picture.empty();
    std::string credits;
    for (const LayerFacts& layer : run.layers) {
        const bool is_drawn = layer.name == "sites" ||
                              (has_ground && (layer.name == "elevation" || layer.name == "land_cover")) ||
                              (!extras.background.buildings.empty() && layer.name == "buildings");
        if (is_drawn && credits.find(layer.credit) == std::string::npos) {
            append_item(credits, layer.credit, "; ");
        }
    }
    return credits;
}

/// Those that name no file or database.
std::vector<Notice> without_paths(std::vector<Notice> notices) {
    std::erase_if(notices, [](const Notice& notice) {
        const std::string text = " " + lower(notice.text);
        return std::ranges::any_of(std::array{" /", "\"/", "(/", "://", "pg:"},
                                   [&text](const char* mark) { return text.find(mark) != std::string::npos; });
    });
    return notices;
}

View list_view(const char* id, const char* list, const char* title, std::size_t count) {
    return {{"id", id}, {"list", list}, {"title", title}, {"count", counted(count, "site")}, {"any", count > 0}};
}

View map_view(const ResultTable& table, const RunFacts& run, const MapData& data, const DistrictExtras& extras) {
    const bool has_squares = data.square_side > 0;
    return {{"square_side", has_squares ? counted(static_cast<std::size_t>(data.square_side)) : ""},
            {"most_sites", table.size > extras.most_sites ? counted(extras.most_sites, "site") : ""},
            {"outlines_left_out", data.outlines_left_out},
            {"buildings_left_out", data.buildings_left_out},
            {"note", extras.background.note},
            {"credits", map_credits(run, extras)},
            {"tile_credit", extras.tiles.credit()}};
}

} // namespace

std::string district_html(const ResultTable& table, const std::string& name, const std::optional<RunRecord>& record,
                          const DistrictExtras& extras) {
    const RunFacts run = record ? record->require_facts(name) : RunFacts();
    const Letterhead letterhead = record ? Letterhead::of(*record) : Letterhead();
    const RecordedSettings settings = record ? record->settings : RecordedSettings();
    const bool australian = mostly_australian(table);
    const Attention attention(table);
    const std::vector<Theme> themes = themes_of(table, attention, hazard_maps_of(settings));
    const MapData data = map_data(table, themes, attention, record, extras);
    const bool assessed = !assessment_columns(table, "_grade").empty() || !priority_columns(table).empty() ||
                          !assessment_columns(table, "_finding").empty();
    const ZoneComparisons zones(table);
    const View cautions = cautions_view(district_cautions(table, attention.flag_counts, record), table.size);
    View page{{"run", run_view(run)},
              {"organisation", letterhead.organisation},
              {"wording", letterhead.wording},
              {"result_name", without_secrets(name)},
              {"no_record", !record},
              {"basis", basis_view(table, settings, australian)},
              {"searchable", data.square_side == 0 || extras.served},
              {"labelled", !table.label_columns.empty()},
              {"map", map_view(table, run, data, extras)},
              {"headlines", district_headlines(table, themes.front(), attention)},
              {"cautions", cautions},
              {"lacking", lacking_view(table)},
              {"notices", notices_view(extras.served ? without_paths(run.notices) : run.notices)},
              {"caveat", screening_caveat},
              {"rating_caveat", assessed ? rating_caveat : ""},
              {"tables", record ? run.tables.sentence() : ""},
              {"charts", theme_charts(themes)},
              {"histogram", speed_histogram(table, australian)},
              {"flags", flag_chart(attention, table.size)},
              {"has_flags", ResultColumn(table, "flags").index().has_value()},
              {"zone_figures", zones.lead_figures()},
              {"comparison", zones.existing_map()},
              {"methods", zones.methods()},
              {"lists", View()
                            .add(list_view("engineer", "engineer", "Need an engineer", attention.engineer.size()))
                            .add(list_view("better-data", "data", "Need better data", attention.data.size()))},
              {"left_out", join(data.left_out)},
              {"served", extras.served},
              {"image_sources", fmt::format("{}{}", extras.served ? "'self' " : "", extras.tiles.origin())},
              {"own_style",
               leaflet_file("leaflet/leaflet.css").append(embedded_file("templates/district.css")) + extras.style},
              {"leaflet", leaflet_file("leaflet/leaflet.js")},
              {"search_script", address_search_script()},
              {"script", district_script()},
              {"extra_script", extras.script}};
    const std::string title = letterhead.title.empty() ? without_secrets(name) : letterhead.title;
    // The data goes in afterwards, since a template copies each value several times.
    std::string html = render_page("district", title, std::move(page));
    constexpr std::string_view holder = R"(<script type="application/json" id="data">)";
    html.insert(html.find(holder) + holder.size(), data.json);
    return html;
}

} // namespace sitehazard
