#include "standards/coast/coast.hpp"

#include "base/table.hpp"
#include "model/geometry/lines.hpp"

namespace sitehazard::coast {
namespace {

/// How far one zone or category reaches from one kind of shore.
struct ShoreReach {
    Shore shore;
    std::size_t rank;
    double reach;
};

template <typename Names>
std::size_t place_among(const Names& names, std::string_view name) {
    return std::min<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin(), names.size() - 1);
}

Shore shore_of(const TableRow& row) {
    return static_cast<Shore>(place_among(shore_names, row.text("shore")));
}

const std::vector<ShoreReach>& exposure_reaches() {
    static const std::vector<ShoreReach> reaches = [] {
        std::vector<ShoreReach> all;
        for (const TableRow& row : built_in_table("coast/exposure_zone.csv")) {
            all.push_back({shore_of(row), zone_d, row.number("zone_d")});
        }
        return all;
    }();
    return reaches;
}

const std::vector<ShoreReach>& corrosivity_reaches() {
    static const std::vector<ShoreReach> reaches = [] {
        std::vector<ShoreReach> all;
        for (const TableRow& row : built_in_table("coast/corrosivity.csv")) {
            all.push_back({shore_of(row), place_among(corrosivities, row.text("category")), row.number("reach")});
        }
        return all;
    }();
    return reaches;
}

std::size_t harshest_within(const std::vector<ShoreReach>& reaches, Shore shore, double distance, std::size_t rank) {
    for (const ShoreReach& one : reaches) {
        rank = one.shore == shore && distance <= one.reach ? std::max(rank, one.rank) : rank;
    }
    return rank;
}

const LandRings& outline() {
    static const LandRings land = [] {
        Rings rings;
        for (const TableRow& row : built_in_table("report/coast.csv")) {
            const Rings own = parse_path(row.text("path"));
            rings.insert(rings.end(), own.begin(), own.end());
            rings.push_back(no_point);
        }
        return LandRings(std::move(rings));
    }();
    return land;
}

} // namespace

std::size_t exposure_zone(Shore shore, double distance) {
    return harshest_within(exposure_reaches(), shore, distance, zone_c);
}

std::size_t corrosivity(Shore shore, double distance) {
    return harshest_within(corrosivity_reaches(), shore, distance, 0);
}

bool has_limit_between(double near, double far) {
    const auto is_between = [=](const ShoreReach& one) { return one.reach >= near && one.reach < far; };
    return std::any_of(exposure_reaches().begin(), exposure_reaches().end(), is_between) ||
           std::any_of(corrosivity_reaches().begin(), corrosivity_reaches().end(), is_between);
}

bool is_on_listed_island(Point position) {
    static const std::vector<Box> islands = [] {
        std::vector<Box> all;
        for (const TableRow& row : built_in_table("coast/offshore_islands.csv")) {
            all.push_back({{row.number("west"), row.number("south")}, {row.number("east"), row.number("north")}});
        }
        return all;
    }();
    return std::any_of(islands.begin(), islands.end(), [position](const Box& box) { return box.contains(position); });
}

double distance_to_outline(Point position, double limit) {
    return 1000 * outline().lines().kilometres_to(position, limit / 1000);
}

double least_distance_by_outline(Point position) {
    constexpr double doubt = 50'000; // room for the harbours and estuaries that it leaves out
    const LandRings& land = outline();
    const Lines::Nearest nearest = land.lines().nearest_to(position);
    const double distance = 1000 * nearest.kilometres;
    return distance > doubt && land.holds(position, nearest) ? distance - doubt : 0;
}

} // namespace sitehazard::coast
