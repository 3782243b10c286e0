#pragma once

#include "model/geometry/geometry.hpp"

#include <string>
#include <vector>

namespace sitehazard {

/// What a layer of the coast draws, in its own CRS.
struct Shoreline {
    Rings land;  ///< round its polygons, without the borders between them
    Rings lines; ///< joined where they meet end to end
    Rings lagoons;
};

/// From well-known binary. A hole in the land is a lake, and is filled with all that lies in it, unless it comes within
/// `barrier` of the outside: then it may be tidal, and is a lagoon.
Shoreline shoreline_of(const std::vector<std::string>& features, double barrier);

} // namespace sitehazard
