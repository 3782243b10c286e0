#pragma once

#include "standards/earthquake/soil.hpp"
#include "structures/framework/calculator.hpp"

#include <array>
#include <string_view>

namespace sitehazard {

/// Bracing demand to NZS 3604:2011 for one level of a house or of each of its parts, and the check of subfloor lines.
Calculator bracing_calculator();

namespace bracing {

// The base rates of bracing demand in NZS 3604:2011 section 5.

enum class Foundation : std::uint8_t { subfloor, slab };
enum class Level : std::uint8_t { subfloor, single, lower, upper };
enum class Weight : std::uint8_t { light, medium, heavy };

// Each in the order of its enumerators.
const std::vector<std::string>& foundation_names();
const std::vector<std::string>& level_names();
const std::vector<std::string>& weight_names();

struct Rate {
    double value = no_value; ///< unknown if the table has no row
    std::string_view doubt;  ///< a warning, if the cell may have been copied wrongly
    bool raised = false;     ///< a cladding was taken as heavier, for want of a row
};

struct WindRates {
    Rate across;
    Rate along;
};

/// Tables 5.5 to 5.7, in BU/m for the High zone. The apex height is rounded up. The rate across rises again for tall
/// roofs, so each direction takes the larger of the roof height rounded down and rounded up.
WindRates wind_rates(Level level, double apex_height, double roof_height);

/// What chooses a row of the earthquake tables. A cladding that the building does not have is light.
struct House {
    Foundation foundation = Foundation::subfloor;
    int storeys = 1;
    Level level = Level::subfloor;
    double pitch = 0; ///< degrees
    Weight roof = Weight::light;
    Weight top_walls = Weight::light;
    Weight lower_walls = Weight::light;
    Weight subfloor_walls = Weight::light;
};

/// Tables 5.8 to 5.10, in BU/m2 for zone 3 and soil D or E.
Rate earthquake_rate(const House& house);

/// `zone` is 1 to 4.
double earthquake_multiplier(int zone, SoilClass soil);

// The bracing lines of a subfloor.

/// In bracing units.
struct Demand {
    double wind_across = 0;
    double wind_along = 0;
    double earthquake = 0;
};

/// From the best.
enum class Outcome : std::uint8_t { pass, demand_only, specific_design, fail };
std::string_view outcome_name(Outcome outcome);

/// What comes of a house, or of one of its parts.
struct Braced {
    Outcome outcome = Outcome::demand_only;
    Level level = Level::subfloor;
    Demand demand{no_value, no_value, no_value};
    std::array<double, 2> piles{no_value, no_value}; ///< the fewest, across and along
};

/// Those of a subfloor as a whole, and then its lists of lines.
std::vector<Parameter> subfloor_inputs();
std::vector<Parameter> line_inputs();

/// The piles that a subfloor needs, and the check of its bracing lines if it has any. Gives the verdict.
Braced check_subfloor(const Sheet& sheet, const Demand& demand);

// A house in several parts.

/// [[parts]]. Each has its own plan and lines, and takes the rest of these inputs from the house unless it gives them.
Parameter parts_input(const std::vector<Parameter>& house);

/// Sums the parts, and gives the verdict on the house.
void conclude_parts(const Sheet& sheet, const std::vector<Sheet>& parts, const std::vector<Braced>& results);

} // namespace bracing
} // namespace sitehazard
