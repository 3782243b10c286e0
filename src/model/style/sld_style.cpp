#include "model/style/sld_style.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

std::string sld_document(std::string_view layer, std::string_view title, std::string_view rules) {
    return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                       "<StyledLayerDescriptor version=\"1.0.0\" xmlns=\"http://www.opengis.net/sld\" "
                       "xmlns:ogc=\"http://www.opengis.net/ogc\">\n<NamedLayer>{0}<UserStyle>{0}{1}<FeatureTypeStyle>\n"
                       "{2}</FeatureTypeStyle></UserStyle></NamedLayer>\n</StyledLayerDescriptor>\n",
                       xml_element("Name", layer), xml_element("Title", title), rules);
}

std::string sld_parameter(std::string_view name, std::string_view value) {
    return fmt::format(R"(<CssParameter name="{}">{}</CssParameter>)", name, value);
}

std::string sld_symbolizer(Symbol symbol, Colour colour) {
    const std::string fill = "<Fill>" + sld_parameter("fill", colour.hex()) + "</Fill>";
    const std::string own = sld_parameter("stroke", colour.hex());
    const std::string faint = sld_parameter("stroke", "#3c3c3c") + sld_parameter("stroke-opacity", "0.43");
    const auto stroke = [](const std::string& paint, std::string_view width) {
        return "<Stroke>" + paint + sld_parameter("stroke-width", width) + "</Stroke>";
    };
    if (symbol == Symbol::point) {
        return fmt::format("<PointSymbolizer><Graphic><Mark><WellKnownName>circle</WellKnownName>{}{}</Mark>"
                           "<Size>6</Size></Graphic></PointSymbolizer>",
                           fill, stroke(faint, "0.5"));
    }
    if (symbol == Symbol::line) {
        return "<LineSymbolizer>" + stroke(own, "2") + "</LineSymbolizer>";
    }
    return "<PolygonSymbolizer>" + fill + stroke(symbol == Symbol::coverage ? own : faint, "0.5") +
           "</PolygonSymbolizer>";
}

/// Whether the property has the name, or the other name, of any of the entries.
std::string sld_is_among(const std::string& property, std::span<const Swatch> entries) {
    std::string tests;
    int count = 0;
    for (const Swatch& entry : entries) {
        for (const std::string* name : {&entry.name, &entry.alias}) {
            if (!name->empty()) {
                tests += fmt::format("<ogc:PropertyIsEqualTo>{}{}</ogc:PropertyIsEqualTo>", property,
                                     xml_element("ogc:Literal", *name));
                ++count;
            }
        }
    }
    return count > 1 ? "<ogc:Or>" + tests + "</ogc:Or>" : tests;
}

} // namespace

std::string feature_sld(std::string_view layer, std::string_view title, const FeatureStyle& style) {
    const std::string property = xml_element("ogc:PropertyName", style.column());
    std::string rules;
    for (const Swatch& entry : style.entries) {
        // Not ElseFilter, which QGIS 3.22 takes for a rule that holds everywhere.
        const std::string test =
            !entry.name.empty()
                ? sld_is_among(property, std::span(&entry, 1))
                : fmt::format("<ogc:Or><ogc:PropertyIsNull>{}</ogc:PropertyIsNull><ogc:Not>{}</ogc:Not></ogc:Or>",
                              property, sld_is_among(property, style.entries));
        rules += fmt::format("<Rule>{}{}<ogc:Filter>{}</ogc:Filter>{}</Rule>\n", xml_element("Name", entry.label),
                             xml_element("Title", entry.label), test, sld_symbolizer(style.symbol, entry.colour));
    }
    return sld_document(layer, title, rules);
}

std::string raster_sld(std::string_view layer, std::string_view title, Shading shading,
                       const std::vector<Stop>& stops) {
    constexpr std::array<std::string_view, 3> kinds{"values", "intervals", "ramp"};
    std::string entries;
    for (const Stop& stop : stops) {
        // An interval ends just short of its quantity, and a step takes in its own value.
        const double nudge = shading == Shading::steps ? 1e-6 : 0;
        entries += fmt::format("<ColorMapEntry color=\"{}\" quantity=\"{}\" label=\"{}\"/>\n", stop.colour.hex(),
                               std::min(stop.value + nudge, 1e30), xml_text(stop.label));
    }
    return sld_document(
        layer, title,
        fmt::format("<Rule><RasterSymbolizer><ChannelSelection><GrayChannel><SourceChannelName>1</SourceChannelName>"
                    "</GrayChannel></ChannelSelection>\n<ColorMap type=\"{}\">\n{}</ColorMap></RasterSymbolizer>"
                    "</Rule>\n",
                    kinds[static_cast<std::size_t>(shading)], entries));
}

} // namespace sitehazard
