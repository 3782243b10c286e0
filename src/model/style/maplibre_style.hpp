#pragma once

#include "model/geometry/geometry.hpp"
#include "model/style/qgis_style.hpp"

namespace sitehazard {

/// What a viewer needs to know of a set of vector tiles.
struct TileSet {
    std::string url;
    std::string layer;
    int min_zoom = 0;
    int max_zoom = 0;
    Point centre; ///< longitude and latitude
    int first_zoom = 0;
};

/// The credits and licence on one line, as HTML, in which a viewer shows them.
std::string tile_attribution(const LayerNotes& notes);

/// A style of MapLibre's version 8. The first of the named `styles` shows, and the others can be switched on. Its
/// metadata holds their legends, the notes, and last of all the text `mark`.
std::string maplibre_style(const TileSet& tiles, const LayerNotes& notes,
                           const std::vector<std::pair<std::string, FeatureStyle>>& styles, std::string_view mark);

} // namespace sitehazard
