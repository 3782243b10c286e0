#include "standards/wind/multipliers.hpp"

namespace sitehazard {
namespace {

constexpr std::array<double, 5> column_categories{1, 2, 2.5, 3, 4};

std::array<Curve, 5> load_terrain(Edition edition) {
    std::array<Curve, 5> columns;
    for (const TableRow& row : built_in_table("wind/terrain_multiplier.csv")) {
        if (row.number("edition") == static_cast<double>(edition)) {
            const double between = (row.number("TC2") + row.number("TC3")) / 2;
            const double z = row.number("z_m");
            columns[0].add(z, row.number("TC1"));
            columns[1].add(z, row.number("TC2"));
            columns[2].add(z, known(row.number("TC2.5")) ? row.number("TC2.5") : between);
            columns[3].add(z, row.number("TC3"));
            columns[4].add(z, row.number("TC4"));
        }
    }
    return columns;
}

bool is_a0(const WindRegion* region) {
    return region != nullptr && region->name == "A0";
}

} // namespace

TerrainMultiplier::TerrainMultiplier(Edition edition, const WindRegion* region, double z)
    : follows_ground_(!is_a0(region)) {
    static const std::array<Curve, 5> of_2011 = load_terrain(Edition::of_2011);
    static const std::array<Curve, 5> of_2021 = load_terrain(Edition::of_2021);
    const std::array<Curve, 5>& columns = edition == Edition::of_2011 ? of_2011 : of_2021;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        // A0 takes category 2 up to 100 m, and that height's 1.24 above.
        by_column_[i] = follows_ground_ ? columns[i](z) : columns[1](std::min(z, 100.0));
    }
}

double TerrainMultiplier::operator()(double category) const {
    std::size_t i = 1;
    while (i + 1 < column_categories.size() && category >= column_categories[i]) {
        ++i;
    }
    const double share = (category - column_categories[i - 1]) / (column_categories[i] - column_categories[i - 1]);
    return by_column_[i - 1] + (by_column_[i] - by_column_[i - 1]) * share;
}

double shielding_parameter(const ShieldingSector& sector, double z) {
    return z * (10.0 / sector.count + 5) / std::sqrt(sector.mean_height * sector.mean_breadth);
}

double shielding_multiplier(Edition edition, const ShieldingSector& sector, double z) {
    static const Curve by_parameter(built_in_table("wind/shielding_multiplier.csv"), "s", "ms");
    constexpr double tallest_shielded_2021 = 25;
    constexpr double rounding = 1e-9; // the mean of equal heights may fall a hair short of them
    if (sector.count == 0 || sector.mean_height < z - rounding ||
        (edition == Edition::of_2021 && z > tallest_shielded_2021)) {
        return 1;
    }
    return by_parameter(shielding_parameter(sector, z));
}

double smallest_hill(Edition edition, HillReading reading, double z, double elevation_cell) {
    constexpr double coarsest_cell = 10.05; // a projection's scale makes 10 m a shade more
    const bool amended = takes_small_hills(edition, reading) && elevation_cell < coarsest_cell;
    return amended ? std::min(0.4 * z, 5.0) : usual_smallest_hill;
}

bool in_peak_zone(const Hill& hill, double z, const HillDoubt& doubt) {
    const double height = hill.height / (1 - doubt.share);
    return hill.distance >= -doubt.upwind && hill.distance <= hill.height / 4 + doubt.downwind && z <= height / 10 &&
           height / (2 * hill.half_length) > 0.45;
}

double hill_multiplier(const Hill& hill, double z, const HillDoubt& doubt) {
    const double slope = hill.height / (2 * hill.half_length);
    const double x = std::abs(hill.distance);
    const auto [l1, l2] = hill_lengths(hill);
    if (!(slope >= gentlest_hill_slope * (1 - doubt.share)) || x >= l2) {
        return 1;
    }
    return 1 + (in_peak_zone(hill, z, doubt) ? 0.71 : hill.height / (3.5 * (z + l1))) * (1 - x / l2);
}

double worst_escarpment_multiplier(double height, double distance, double z) {
    // (1 - x / 10 L1) / (z + L1) is greatest at this L1.
    const double tenth = distance / 10;
    const double l1 = tenth + std::sqrt(tenth * (tenth + z));
    const double half_length = std::clamp(l1 / 0.36, height, 0.999 * height / (2 * gentlest_hill_slope));
    return hill_multiplier({height, half_length, distance, 1}, z);
}

bool takes_elevation_factor(const WindRegion& region, Point position) {
    // Tasmania is A4 in 2021, apart from its northern islands. In 2011 it shares A3 with New South Wales.
    return region.country == Country::new_zealand ||
           (region.edition == Edition::of_2021 ? region.name == "A4" : in_tasmania(position));
}

TopographicRule topographic_rule(const WindRegion* region, Point position, double elevation) {
    if (is_a0(region)) {
        return TopographicRule::region_a0;
    }
    const bool applies = region != nullptr ? takes_elevation_factor(*region, position)
                                           : country_at(position) == Country::new_zealand || in_tasmania(position);
    return applies && elevation > 500 ? TopographicRule::high_ground : TopographicRule::larger;
}

double topographic_multiplier(const WindRegion* region, Point position, double elevation, double mh, double mlee) {
    const TopographicRule rule = topographic_rule(region, position, elevation);
    if (rule == TopographicRule::region_a0) {
        return 0.5 + 0.5 * mh;
    }
    if (rule == TopographicRule::high_ground) {
        return mh * mlee * (1 + 0.00015 * elevation);
    }
    return known(mh) ? std::max(mh, mlee) : no_value;
}

} // namespace sitehazard
