#pragma once

#include "model/site/hazard_maps.hpp"
#include "model/style/palette.hpp"
#include "report/district/attention.hpp"

namespace sitehazard {

/// A result by which sites are counted and the map is coloured.
struct Theme {
    std::string column; ///< with a space before it if the result has no such column, and `codes` stand for one
    std::string title;
    std::vector<Swatch> classes;     ///< from the mildest; empty for a number, which the page puts into classes
    std::vector<std::uint8_t> codes; ///< each site's class, counted from 1; 0 for none
    std::vector<std::size_t> counts; ///< by code
    bool charted = true;

    [[nodiscard]] std::string_view class_name(std::uint8_t code) const {
        return code > 0 ? std::string_view(classes[code - 1].name) : "";
    }
};

/// The column of the theme that shows which list a site is on. No result has it.
inline constexpr std::string_view attention_column = " attention";

/// Likewise for `zone_unshielded`, where it is above the zone of the calculated speed.
inline constexpr std::string_view shelter_column = " shelter";

/// Those for which some site has a value. The first is the wind zone or, in Australia, the class.
std::vector<Theme> themes_of(const ResultTable& table, const Attention& attention,
                             const std::vector<HazardMap>& maps = {});

} // namespace sitehazard
