#include "structures/wind/site_wind.hpp"

#include "hazards/wind/wind.hpp"
#include "standards/wind/multipliers.hpp"

namespace sitehazard {
namespace {

/// A multiplier that was worked from inputs of the `basis`. None if those are defaults, and the site's own is no lower.
double unless_lowered_by_default(const Sheet& direction, std::string_view key, double worked, Source basis) {
    const bool site_stands = basis >= Source::defaults && direction.source(key) < basis && direction[key] >= worked;
    return site_stands ? no_value : worked;
}

double terrain_step(const Sheet& direction, const TerrainMultiplier& multiplier, double z) {
    double mz = no_value;
    if (direction.has("bands")) {
        double sum = 0;
        double length = 0;
        for (const Sheet& band : direction.rows("bands")) {
            sum += band["length"] * multiplier(band["tc"]);
            length += band["length"];
        }
        mz = sum / length;
        if (std::abs(length - averaging_distance(z)) > 1) {
            direction.warn("bands_length", "The bands do not add up to the averaging distance, max(500 m, 40 z).");
        }
    } else if (direction.has("tc") || !direction.has("mz")) {
        mz = unless_lowered_by_default(direction, "mz", multiplier(direction["tc"]), direction.source("tc"));
    }
    return direction.step({"mz", "Terrain and height multiplier",
                           "M_z,cat, linear in z and category; over bands, the mean by length", "",
                           "AS/NZS 1170.2 4.2; bands [R]", input::mz.range},
                          mz);
}

/// The site's own slope stands over a gentler one that is only a default.
std::string_view shielding_slope_key(const Sheet& direction) {
    const bool gives_way =
        direction.any_default({"shielding_slope"}) && direction.optional("slope") > direction["shielding_slope"];
    return direction.has("shielding_slope") && !gives_way ? "shielding_slope" : "slope";
}

double shielding_from_buildings(const Sheet& direction, Edition edition, double z) {
    constexpr std::string_view clause = "AS/NZS 1170.2 4.3.3";
    const double count = direction["shielding_count"];
    if (!(count > 0)) {
        return 1;
    }
    const ShieldingSector sector{static_cast<int>(count), direction["shielding_height"],
                                 direction["shielding_breadth"]};
    const double mean_size = std::sqrt(sector.mean_height * sector.mean_breadth);
    const double spacing =
        direction.step({"l_s", "Spacing of the shielding buildings", "l_s = h (10 / n_s + 5)", "m", clause},
                       shielding_parameter(sector, z) * mean_size);
    const double s = direction.step({"s", "Shielding parameter", "s = l_s / sqrt(h_s b_s)", "", clause, above_zero},
                                    spacing / mean_size);
    if (direction[shielding_slope_key(direction)] > steepest_shielding_slope) {
        return 1;
    }
    // An overridden s acts as the breadth that would give it.
    const double breadth = sector.mean_breadth * std::pow(shielding_parameter(sector, z) / s, 2);
    return shielding_multiplier(edition, {sector.count, sector.mean_height, breadth}, z);
}

double shielding_step(const Sheet& direction, Edition edition, double z) {
    double ms = direction.has("ms") ? no_value : 1;
    if (direction.has("shielding_count") || direction.has("shielding_height") || direction.has("shielding_breadth")) {
        const bool by_default = direction.any_default(
            {"shielding_count", "shielding_height", "shielding_breadth", shielding_slope_key(direction)});
        ms = unless_lowered_by_default(direction, "ms", shielding_from_buildings(direction, edition, z),
                                       by_default ? Source::defaults : Source::given);
    }
    return direction.step(
        {"ms", "Shielding multiplier",
         "M_s = 0.7, 0.8, 0.9, 1 at s = 1.5, 3, 6, 12; 1 without buildings as tall as h, or on slopes over 0.2", "",
         "AS/NZS 1170.2 4.3", input::ms.range},
        ms);
}

double topography_step(const Sheet& direction, const WindRegion& region, double z) {
    // What the site's own ground shows stands over the screen.
    const bool level = !direction.has("mt") && z < 12.5 && direction.optional("slope") < gentlest_hill_slope;
    const bool in_tasmania_perhaps = region.name == (region.edition == Edition::of_2011 ? "A3" : "A4");
    if (level && (region.country == Country::new_zealand || in_tasmania_perhaps)) {
        direction.outer().warn("lee_or_high_ground",
                               "M_t = 1 for level ground does not hold in a lee zone, or above 500 m in "
                               "New Zealand or Tasmania. Give mt there, or take it from a site.");
    }
    return direction.step({"mt", "Topographic multiplier",
                           "M_t = 1 if h < 12.5 m and the slope within 500 m is under 0.05; otherwise it must be given",
                           "", "AS/NZS 1170.2 4.4; screen [D]", input::mt.range},
                          level ? 1 : no_value);
}

} // namespace

std::vector<Parameter> exposure_inputs() {
    std::vector<Parameter> common{
        input::like(input::tc).example("3"),
        input::number("slope", "Average slope of the ground within 500 m, rising or falling", "", {0, 5}).example("0"),
        input::whole("shielding_count", "Buildings n_s within 20 h that are at least as tall", {0, 10000}),
        input::number("shielding_height", "Their mean roof height h_s", "m", {0.5, 1000}),
        input::number("shielding_breadth", "Their mean breadth b_s across the wind", "m", {0.5, 2000}),
        input::number("shielding_slope", "Slope of the ground within 20 h, if not `slope`", "", {0, 5})};
    std::vector<Parameter> each = input::inherited(common);
    for (const Input* which : {&input::mz, &input::ms, &input::mt, &input::md}) {
        common.push_back(input::like(*which));
        each.push_back(input::like(*which).inherited().from_site(*which));
    }
    each.push_back(input::rows("bands", "Mixed terrain beyond the lag distance 20 h, in place of one category", 100,
                               {input::number("length", "Length along the wind", "m", {1, 1e4}).required("100"),
                                input::like(input::tc).required("2")}));
    common.push_back(input::named_rows("directions", "What differs with the direction that the wind comes from",
                                       {direction_names.begin(), direction_names.end()}, each));
    return common;
}

bool region_differs_from_site(const Sheet& sheet) {
    const auto differs = [&sheet](std::string_view key) { return std::abs(sheet.at_site(key) - sheet[key]) > 0; };
    return differs("wind_region") || differs("wind_standard");
}

WindMultipliers multiplier_steps(const std::vector<Sheet>& directions, const WindRegion& region, double z) {
    const TerrainMultiplier terrain(region.edition, &region, z);
    WindMultipliers found;
    for (std::size_t d = 0; d < direction_count; ++d) {
        const Sheet& direction = directions[d];
        found.mz[d] = terrain_step(direction, terrain, z);
        found.ms[d] = shielding_step(direction, region.edition, z);
        found.mt[d] = topography_step(direction, region, z);
        // The site's own M_d allows for the neighbouring regions that it may be in.
        const bool from_site = direction.has("md") && !direction.is_given("md") && !region_differs_from_site(direction);
        found.md[d] =
            direction.step({"md", "Direction multiplier", "M_d", "", "AS/NZS 1170.2 Table 3.2", input::md.range},
                           from_site ? no_value : region.md[d]);
    }
    return found;
}

} // namespace sitehazard
