#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sitehazard {

/// The names of two columns that hold a position.
struct CoordinateColumns {
    std::string x;
    std::string y;
    bool degrees = false; ///< the names themselves say so
};

/// The obvious coordinate columns among some names. Longitude and latitude come first, unless the CRS is projected.
std::optional<CoordinateColumns> find_coordinates(const std::vector<std::string>& names, bool projected);

/// The obvious id column among some names.
std::optional<std::string> find_id(const std::vector<std::string>& names);

} // namespace sitehazard
