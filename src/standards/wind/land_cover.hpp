#pragma once

#include "base/cell.hpp"
#include "base/value.hpp"

#include <map>
#include <string>
#include <vector>

namespace sitehazard {

/// A class code or name in the form that tables are keyed by: 50, 50.0 and " 050" are one class, and case is ignored.
std::string class_key(const Cell& cell);

/// What a class of land cover says of the sea.
enum class Water : std::uint8_t {
    none,   ///< land, a lake or a river
    either, ///< water that may be the sea or a lake
    sea,    ///< with its estuaries
    unsaid, ///< a class of the job's own that is as smooth as water
};

/// What one land-cover class means for the wind and for the coast.
struct CoverClass {
    double category = no_value; ///< unknown for a scheme's own nodata class
    double cyclonic = no_value; ///< in regions C and D, where vegetation may be stripped
    double densest = no_value;  ///< of built-up ground, whose footprints set its category: the most that they may give
    bool housing = false;       ///< the class says that there are houses, as "built up" does not
    bool is_water = false;      ///< of any kind
    Water water = Water::none;

    [[nodiscard]] bool built_up() const { return known(densest); }
};

/// Classes by class_key(), under their codes and their names.
using CoverTable = std::map<std::string, CoverClass, std::less<>>;

const std::vector<std::string>& cover_scheme_names();
CoverTable cover_scheme(std::string_view name);

/// The floor area that counts as one house, m2: the median footprint in Wellington.
inline constexpr double house_area = 120;

/// The category of built-up ground with this many houses a hectare (AS/NZS 1170.2 clause 4.2.1).
inline double built_up_category(double houses) {
    if (houses <= 2) {
        return 2;
    }
    return houses < 10 ? 2.5 : 3;
}

} // namespace sitehazard
