#include "standards/snow/snow.hpp"

#include "base/error.hpp"
#include "base/table.hpp"
#include "base/text.hpp"
#include "standards/authorities.hpp"

#include <array>

namespace sitehazard::snow {
namespace {

// In both functions h is in kilometres, and the result is s_g / k_p.

double new_zealand_load(Region region, double h) {
    const double southern_alpine = h > 0.9 ? std::pow(h + 0.45, 3.2) : 0;
    if (region == Region::n1) {
        return h > 1.2 ? std::pow(h, 4.4) : (h >= 0.4 ? 2.4 * (h - 0.25) : 0);
    }
    if (region == Region::n4) { // the alpine formula starts below the sub-alpine one
        return std::max(southern_alpine, 1.2 * (h < 0.4 ? 3 * h + 0.3 : 2 * h + 0.7));
    }
    if (h > 0.9) {
        return southern_alpine;
    }
    if (region == Region::n2) {
        return h >= 0.2 ? 2.7 * (h - 0.15) : 0;
    }
    if (region == Region::n3) {
        return std::max(0.0, 3.0 * (h - 0.15));
    }
    return 1.2 * (h < 0.4 ? 1.5 * h + 0.3 : 2 * h + 0.1);
}

double australian_load(Region region, double h, double kt) {
    static const std::vector<double> kl = built_in_numbers("snow/regional_factor.csv", "kl");
    const bool tasmania = region == Region::at;
    const double shifted = tasmania ? h + 0.3 : h;
    if (h > (tasmania ? 0.9 : 1.2)) {
        return kt * std::pow(shifted, 4.4);
    }
    const double regional = kl.at(static_cast<std::size_t>(region) - static_cast<std::size_t>(Region::an));
    return h >= (tasmania ? 0.3 : 0.6) ? regional * (2.8 * shifted - 1.2) : 0;
}

} // namespace

Country country_of(Region region) {
    if (region == Region::none) {
        return Country::none;
    }
    return region <= Region::n5 ? Country::new_zealand : Country::australia;
}

bool has_snow(Region region) {
    return region != Region::n0 && region != Region::none;
}

Region safe_region(Country country, Point position) {
    if (country == Country::new_zealand) {
        const bool south_of_cook_strait = position.y < -40.3 && position.x < 174.5;
        return south_of_cook_strait ? Region::n4 : Region::n1;
    }
    if (in_tasmania(position) || position.y < -50) { // with the subantarctic islands
        return Region::at;
    }
    return Box{{141, -39.2}, {154, -28}}.contains(position) ? Region::as : Region::none;
}

std::span<const Region> possible_regions(Region safe) {
    static constexpr std::array north{Region::n0, Region::n1};
    static constexpr std::array south{Region::n2, Region::n3, Region::n4, Region::n5};
    static constexpr std::array mainland{Region::an, Region::ac, Region::as};
    if (safe == Region::n1) {
        return north;
    }
    if (safe == Region::n4) {
        return south;
    }
    return safe == Region::as ? mainland : std::span<const Region>();
}

std::string_view region_of_authority(std::string_view name) {
    static const AuthorityTable authorities("snow/authorities.csv");
    const TableRow* row = authorities.find(name);
    if (row == nullptr && !is_outside_authorities(name)) {
        throw ValueError("{} is neither a snow region (N0 to N5, AN, AC, AS, AT or none) nor a council of New Zealand. "
                         "{}Give its region, as classes = {{ \"name\" = \"N1\" }}.",
                         quote(name), authorities.hint_for(name));
    }
    return row != nullptr ? std::string_view(row->text("region")) : std::string_view();
}

double probability_factor(Country country, double return_period) {
    static const LogCurve australia(built_in_table("snow/probability_factor.csv"), "return_period_yr", "australia");
    static const LogCurve new_zealand(built_in_table("snow/probability_factor.csv"), "return_period_yr", "new_zealand");
    return (country == Country::australia ? australia : new_zealand)(return_period);
}

double ground_load(Region region, double elevation, double kp, double kt) {
    if (!has_snow(region)) {
        return 0;
    }
    if (!known(elevation) || !known(kp)) {
        return no_value;
    }
    const double h = std::max(0.0, elevation) / 1000;
    const double load =
        kp * (country_of(region) == Country::australia ? australian_load(region, h, kt) : new_zealand_load(region, h));
    constexpr double building_code_least = 0.9; // B1/VM1
    return region == Region::n4 || region == Region::n5 ? std::max(load, building_code_least) : load;
}

} // namespace sitehazard::snow
