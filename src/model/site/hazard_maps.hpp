#pragma once

#include "base/cell.hpp"
#include "base/value.hpp"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace sitehazard {

/// What one of a council's hazard maps shows at one site.
struct MappedHazard {
    std::string title;
    bool is_known = false;   ///< false for a site without a position, or a result without the map's columns
    bool is_mapped = false;  ///< the map has something on the site
    std::string value;       ///< its worst class there, or all of them if they have no order. It may have none
    double share = no_value; ///< of the parcel that the map covers, if that was asked for

    /// "High. The map covers 35 % of the parcel", "Mapped here" or "Not mapped here"
    [[nodiscard]] std::string words() const;
};

/// A join that has a title, and so is printed.
struct HazardMap {
    std::string name;
    std::string title;

    [[nodiscard]] std::string match_column() const { return name + "_match"; }
    [[nodiscard]] std::string class_column() const { return name + "_class"; }
    [[nodiscard]] std::string share_column() const { return name + "_share"; }

    /// `cell_of` gives a site's cell in a column, or an empty one if there is no such column.
    [[nodiscard]] MappedHazard at(const std::function<Cell(const std::string& column)>& cell_of) const;
    /// From a site's kept cells.
    [[nodiscard]] MappedHazard at(const std::vector<std::pair<std::string, Cell>>& cells) const;
};

/// Those of a stored result, in the order of its job, from RunRecord::settings.
std::vector<HazardMap> hazard_maps_of(const std::map<std::string, std::string>& settings);

/// A value of the column `good_ground` as a sentence. Empty for any other text.
std::string_view good_ground_words(std::string_view value);

} // namespace sitehazard
