#pragma once

#include "model/style/layer_notes.hpp"
#include "model/style/palette.hpp"

#include <span>
#include <vector>

namespace sitehazard {

// Styles in QML, the XML that QGIS 3 reads from beside a raster or from a GeoPackage's layer_styles table.

enum class Symbol : std::uint8_t {
    point,
    line,
    parcel,   ///< a polygon with a thin border
    coverage, ///< a polygon whose border does not show
};

/// The symbol for a layer of sites, from the well-known binary code of its geometry type.
Symbol symbol_for(std::uint32_t wkb_type);

/// How features are coloured by one column. QML, SLD and MapLibre's styles all come from this.
struct FeatureStyle {
    std::string expression;      ///< the column, or a QGIS expression of it
    std::vector<Swatch> entries; ///< one without a name takes all other values
    Symbol symbol = Symbol::parcel;

    /// The one that the expression reads.
    [[nodiscard]] std::string column() const;
};

FeatureStyle category_style(std::string_view column, std::span<const Swatch> entries, Symbol symbol);

/// Colours features by the legend's column. Those without a value are grey.
FeatureStyle feature_style(const Legend& legend, Symbol symbol);

/// The style as QML, which also gives the fields their plain names and lists of values.
std::string feature_qml(const FeatureStyle& style, std::span<const FieldNote> fields);

/// A value of a raster, and how it is shown.
struct Stop {
    double value = 0;
    std::string label;
    Colour colour;
};

enum class Shading : std::uint8_t {
    classes, ///< each stop is one code
    steps,   ///< each stop covers the values up to its own
    smooth,
};

/// Colours the first band of a raster. The stops rise.
std::string raster_style(Shading shading, const std::vector<Stop>& stops);

} // namespace sitehazard
