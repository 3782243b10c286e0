#include "model/style/qgis_style.hpp"

#include <fmt/core.h>

#include <array>

namespace sitehazard {
namespace {

std::string qml_document(std::string_view body, std::string_view categories = "Symbology") {
    return fmt::format("<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"
                       "<qgis version=\"3.22.0\" styleCategories=\"{}\">\n{}</qgis>\n",
                       categories, body);
}

std::string qml_option(std::string_view name, std::string_view value) {
    return fmt::format(R"(<Option name="{}" type="QString" value="{}"/>)", xml_text(name), xml_text(value));
}

std::string qml_symbol(std::size_t number, Symbol symbol, Colour colour) {
    const std::string own = fmt::format("{},{},{},255", colour.red, colour.green, colour.blue);
    const std::string options =
        symbol == Symbol::line
            ? qml_option("line_color", own) + qml_option("line_width", "0.6")
            : qml_option("color", own) +
                  qml_option("outline_color", symbol == Symbol::coverage ? own : "60,60,60,110") +
                  qml_option("outline_width", "0") + (symbol == Symbol::point ? qml_option("size", "1.8") : "");
    constexpr std::array<std::array<std::string_view, 2>, 4> kinds{
        {{"marker", "SimpleMarker"}, {"line", "SimpleLine"}, {"fill", "SimpleFill"}, {"fill", "SimpleFill"}}};
    const auto& kind = kinds[static_cast<std::size_t>(symbol)];
    return fmt::format("<symbol name=\"{}\" type=\"{}\" alpha=\"1\"><layer class=\"{}\" enabled=\"1\">"
                       "<Option type=\"Map\">{}</Option></layer></symbol>\n",
                       number, kind[0], kind[1], options);
}

std::string qml_fields(std::span<const FieldNote> fields) {
    std::string aliases;
    std::string widgets;
    for (const FieldNote& note : fields) {
        aliases += fmt::format("<alias field=\"{}\" name=\"{}\"/>\n", xml_text(note.field), xml_text(note.alias));
        std::string values;
        for (const auto& [value, label] : note.values) {
            values += fmt::format(R"(<Option type="Map">{}</Option>)", qml_option(label, value));
        }
        if (!values.empty()) {
            widgets += fmt::format(R"(<field name="{}"><editWidget type="ValueMap"><config><Option type="Map">)"
                                   R"(<Option name="map" type="List">{}</Option></Option></config></editWidget>)"
                                   "</field>\n",
                                   xml_text(note.field), values);
        }
    }
    return fmt::format("<fieldConfiguration>\n{}</fieldConfiguration>\n<aliases>\n{}</aliases>\n", widgets, aliases);
}

} // namespace

Symbol symbol_for(std::uint32_t wkb_type) {
    const std::uint32_t flat = (wkb_type & 0xffffU) % 1000;
    if (flat == 1 || flat == 4) {
        return Symbol::point;
    }
    const bool is_line = flat == 2 || flat == 5 || flat == 8 || flat == 9 || flat == 11;
    return is_line ? Symbol::line : Symbol::parcel;
}

std::string FeatureStyle::column() const {
    const std::size_t start = expression.rfind('(') + 1; // 0 if there is none
    return expression.substr(start, expression.find_first_of(",)", start) - start);
}

FeatureStyle category_style(std::string_view column, std::span<const Swatch> entries, Symbol symbol) {
    return {std::string(column), {entries.begin(), entries.end()}, symbol};
}

FeatureStyle feature_style(const Legend& legend, Symbol symbol) {
    FeatureStyle style{legend.column, legend.swatches, symbol};
    if (symbol != Symbol::coverage) {
        style.entries.push_back({"", "No result", no_result_colour});
    }
    return style;
}

std::string feature_qml(const FeatureStyle& style, std::span<const FieldNote> fields) {
    std::string categories;
    std::string symbols;
    for (std::size_t i = 0; i < style.entries.size(); ++i) {
        const Swatch& entry = style.entries[i];
        categories += fmt::format("<category value=\"{}\" label=\"{}\" symbol=\"{}\" render=\"true\"/>\n",
                                  xml_text(entry.name), xml_text(entry.label), i);
        symbols += qml_symbol(i, style.symbol, entry.colour);
    }
    const std::string renderer = fmt::format("<renderer-v2 type=\"categorizedSymbol\" attr=\"{}\">\n<categories>\n{}"
                                             "</categories>\n<symbols>\n{}</symbols>\n</renderer-v2>\n",
                                             xml_text(style.expression), categories, symbols);
    return fields.empty() ? qml_document(renderer)
                          : qml_document(renderer + qml_fields(fields), "Symbology|Fields|Forms");
}

std::string raster_style(Shading shading, const std::vector<Stop>& stops) {
    std::string items;
    for (const Stop& stop : stops) {
        items += fmt::format("<{} value=\"{}\" label=\"{}\" color=\"{}\" alpha=\"255\"/>\n",
                             shading == Shading::classes ? "paletteEntry" : "item", stop.value, xml_text(stop.label),
                             stop.colour.hex());
    }
    if (shading == Shading::classes) {
        return qml_document(fmt::format("<pipe><rasterrenderer type=\"paletted\" band=\"1\" opacity=\"1\">\n"
                                        "<colorPalette>\n{}</colorPalette>\n</rasterrenderer></pipe>\n",
                                        items));
    }
    return qml_document(fmt::format(
        "<pipe><rasterrenderer type=\"singlebandpseudocolor\" band=\"1\" opacity=\"1\" "
        "classificationMin=\"{0}\" classificationMax=\"{1}\">\n<rastershader>"
        "<colorrampshader colorRampType=\"{2}\" clip=\"0\" minimumValue=\"{0}\" maximumValue=\"{1}\">\n{3}"
        "<rampLegendSettings useContinuousLegend=\"0\"/>\n"
        "</colorrampshader></rastershader>\n</rasterrenderer></pipe>\n",
        stops.front().value, stops.back().value, shading == Shading::steps ? "DISCRETE" : "INTERPOLATED", items));
}

} // namespace sitehazard
