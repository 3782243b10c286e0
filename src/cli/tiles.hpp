#pragma once

#include "cli/command.hpp"

// The options of the commands that show the district page.
namespace sitehazard {

inline const Option tiles_option{"--tiles", "URL",
                                 "Map tiles for the reader's browser to fetch, as https://HOST/{z}/{x}/{y}.png"};
inline const Option tile_credit_option{"--tile-credit", "TEXT", "The credit that those tiles ask for"};

} // namespace sitehazard
