#pragma once

#include <cstdint>

namespace sitehazard {

/// Some parts of the work on a site. A map of one layer asks for few of them, and what rests on the others is then
/// meaningless.
class Scope {
public:
    enum Part : std::uint16_t {
        nothing = 0,
        terrain = 1,
        shielding = 2,
        topography = 4,
        wind = terrain | shielding | topography,
        earthquake = 8,
        criteria = wind | earthquake,
        advice = 16,       ///< what reaches a map only through its flags
        own_building = 32, ///< the footprint that gives a site its height
        table = 64,        ///< what only a table of sites holds: words, comparisons and assessments
        wind_table = 128,  ///< the table methods of NZS 3604 and AS 4055, where they do not give the wind zone
        coast = 256,
        slope = 512,
        faults = 1024, ///< the nearest, by name
        everything = criteria | advice | own_building | table | wind_table | coast | slope | faults
    };

    constexpr Scope(unsigned parts = nothing) : parts_(parts) {}

    constexpr bool operator==(const Scope&) const = default;
    constexpr Scope& operator|=(Scope other) { return *this = parts_ | other.parts_; }
    [[nodiscard]] constexpr bool has(Scope all) const { return (parts_ & all.parts_) == all.parts_; }
    [[nodiscard]] constexpr bool has_any(Scope some) const { return (parts_ & some.parts_) != 0; }

private:
    unsigned parts_;
};

} // namespace sitehazard
