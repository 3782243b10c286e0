#include "model/style/maplibre_style.hpp"

#include "base/text.hpp"
#include "base/version.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace sitehazard {
namespace {

using StyleJson = nlohmann::ordered_json;

StyleJson maplibre_colour(const FeatureStyle& style) {
    StyleJson match = StyleJson::array({"match", {"to-string", {"get", style.column()}}});
    for (const Swatch& entry : style.entries) {
        if (!entry.name.empty()) {
            const bool has_two = !entry.alias.empty() && entry.alias != entry.name;
            match.push_back(has_two ? StyleJson::array({entry.name, entry.alias}) : StyleJson(entry.name));
            match.push_back(entry.colour.hex());
        }
    }
    if (match.size() == 2) {
        return no_result_colour.hex();
    }
    match.push_back(no_result_colour.hex());
    return match;
}

StyleJson by_zoom(int first, double at_first, int last, double at_last) {
    return StyleJson::array({"interpolate", {"linear"}, {"zoom"}, first, at_first, last, at_last});
}

/// A layer for each kind of geometry, since a list may mix them, and a sliver is stored as a point.
void add_maplibre_layers(StyleJson& layers, const TileSet& tiles, const FeatureStyle& style, bool shows) {
    const StyleJson colour = maplibre_colour(style);
    const auto add = [&](std::string_view part, std::string_view type, const std::string& geometry,
                         const StyleJson& paint) {
        const StyleJson kinds = StyleJson::array({geometry, "Multi" + geometry});
        layers.push_back({{"id", fmt::format("{}-{}", style.column(), part)},
                          {"type", type},
                          {"source", "sitehazard"},
                          {"source-layer", tiles.layer},
                          {"filter", StyleJson::array({"match", {"geometry-type"}, kinds, true, false})},
                          {"layout", {{"visibility", shows ? "visible" : "none"}}},
                          {"paint", paint}});
    };
    add("fill", "fill", "Polygon", {{"fill-color", colour}, {"fill-opacity", 0.85}, {"fill-antialias", false}});
    if (style.symbol != Symbol::coverage) {
        add("outline", "line", "Polygon",
            {{"line-color", "#3c3c3c"}, {"line-width", 0.5}, {"line-opacity", by_zoom(13, 0, 16, 0.6)}});
        add("line", "line", "LineString", {{"line-color", colour}, {"line-width", 2}});
    }
    const bool are_slivers = style.symbol != Symbol::point;
    add("point", "circle", "Point",
        {{"circle-color", colour},
         {"circle-radius", are_slivers ? by_zoom(14, 0.5, 18, 3) : by_zoom(10, 1.5, 18, 7)},
         {"circle-stroke-color", "#3c3c3c"},
         {"circle-stroke-width", by_zoom(13, 0, 16, 0.6)}});
}

} // namespace

std::string tile_attribution(const LayerNotes& notes) {
    std::vector<std::string> parts{notes.organisation};
    parts.insert(parts.end(), notes.credits.begin(), notes.credits.end());
    parts.insert(parts.end(),
                 {notes.licence.empty() ? "" : "Licence: " + notes.licence, "For screening, not for design"});
    std::erase(parts, "");
    return xml_text(join(parts, " | "));
}

std::string maplibre_style(const TileSet& tiles, const LayerNotes& notes,
                           const std::vector<std::pair<std::string, FeatureStyle>>& styles, std::string_view mark) {
    StyleJson layers = StyleJson::array();
    StyleJson legends = StyleJson::object();
    for (const auto& [title, style] : styles) {
        add_maplibre_layers(layers, tiles, style, layers.empty());
        StyleJson entries = StyleJson::array();
        for (const Swatch& entry : style.entries) {
            entries.push_back({{"value", entry.name}, {"label", entry.label}, {"colour", entry.colour.hex()}});
        }
        legends[style.column()] = {{"title", title}, {"entries", entries}};
    }
    if (styles.empty()) {
        add_maplibre_layers(layers, tiles, {tiles.layer}, true);
    }
    StyleJson fields = StyleJson::object();
    for (const FieldNote& note : notes.fields) {
        fields[note.field] = {{"name", note.alias}, {"description", note.description}};
    }
    const StyleJson source{{"type", "vector"},
                           {"url", tiles.url},
                           {"minzoom", tiles.min_zoom},
                           {"maxzoom", tiles.max_zoom},
                           {"attribution", tile_attribution(notes)}};
    const StyleJson document{{"version", 8},
                             {"name", notes.title},
                             {"center", {tiles.centre.x, tiles.centre.y}},
                             {"zoom", tiles.first_zoom},
                             {"sources", {{"sitehazard", source}}},
                             {"layers", layers},
                             {"metadata",
                              {{"sitehazard:format_version", format_version},
                               {"sitehazard:description", notes.text()},
                               {"sitehazard:legends", legends},
                               {"sitehazard:fields", fields},
                               {"sitehazard:mark", mark}}}};
    return document.dump(1, ' ', false, StyleJson::error_handler_t::replace) + "\n";
}

} // namespace sitehazard
