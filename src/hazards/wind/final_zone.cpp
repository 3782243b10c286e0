#include "hazards/wind/final_zone.hpp"

#include "hazards/wind/table.hpp"

#include <algorithm>

namespace sitehazard {
namespace {
Hazard final_zone_hazard{"wind"};
} // namespace

namespace input {
const Input& wind_zone =
    final_zone_hazard.input({.name = "wind_zone",
                             .meaning = "The final NZS 3604 zone, in place of the one found. It changes no speed",
                             .choices = {"Low", "Medium", "High", "Very high", "Extra high", "Specific design"}});
const Input& wind_class = final_zone_hazard.input(
    {.name = "wind_class",
     .meaning = "The final AS 4055 class, likewise",
     .choices = {"N1", "N2", "N3", "N4", "N5", "N6", "C1", "C2", "C3", "C4", "Specific design"}});
} // namespace input

namespace {

/// Whether the name was given.
bool settle_final(Ledger& ledger, const Input& input, std::string_view& name) {
    if (!ledger.given(input)) {
        return false;
    }
    const Sourced chosen = ledger.settle(input, sourced(place_among(input, name), Source::layer));
    name = input.choices[chosen.choice()];
    return chosen.is_given();
}

} // namespace

double place_among(const Input& input, std::string_view name) {
    const auto found = std::find(input.choices.begin(), input.choices.end(), name);
    return found != input.choices.end() ? static_cast<double>(found - input.choices.begin()) : no_value;
}

void settle_final_zone(SiteCriteria& site, WindResult& wind) {
    const bool has_zone = settle_final(site.ledger, input::wind_zone, wind.zone);
    const bool has_class = settle_final(site.ledger, input::wind_class, wind.wind_class);
    if (has_zone) {
        wind.zone_margin = no_value;
        wind.rests_on_shelter = false;
        site.flags.withdraw(flag::zone_raised);
    }
    if (site.country == Country::australia ? has_class : has_zone) {
        site.flags.withdraw(flag::no_table_topography);
        site.flags.withdraw(flag::table_cover_gap);
        site.flags.withdraw(flag::table_recalled);
    }
}

const Hazard& declare_final_zone() {
    return final_zone_hazard;
}

} // namespace sitehazard
