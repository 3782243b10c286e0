#include "standards/earthquake/hazard_towns.hpp"

#include "base/table.hpp"
#include "model/geometry/geodesy.hpp"
#include "standards/towns.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace sitehazard {
namespace {

/// km from a town's position within which its row of the table applies, however small the town.
constexpr double town_reach = 2;

std::vector<HazardTown> load(std::string_view table) {
    std::vector<HazardTown> towns;
    for (const TableRow& row : built_in_table(table)) {
        HazardTown& town = towns.emplace_back(HazardTown{{row.number("lon"), row.number("lat")}, row.number("z")});
        town.built_up = std::fmax(town_reach, row.number("built_up_km"));
        if (row.cells.contains("d_min_km")) {
            town.nearest_fault = row.number("d_min_km");
            town.furthest_fault = row.number("d_max_km");
        }
    }
    return towns;
}

const std::vector<HazardTown>& new_zealand_towns() {
    static const std::vector<HazardTown> towns = load("earthquake/nzs1170_5_towns.csv");
    return towns;
}

/// Towns up to this many times as far off as the nearest bear on a place.
constexpr double counts_at_all = 2.2;

/// The square of the distance from a place to each of some towns, in km.
std::vector<double> squared_distances(std::span<const HazardTown> towns, Point position) {
    const LocalPlane plane(position);
    std::vector<double> squares(towns.size());
    for (std::size_t i = 0; i < towns.size(); ++i) {
        const Point offset = plane.offset(towns[i].position) * 0.001;
        squares[i] = std::max(dot(offset, offset), 1e-6);
    }
    return squares;
}

/// The highest Z of the towns whose built-up areas hold a place, or no_value.
double built_up_z(std::span<const HazardTown> towns, std::span<const double> squares) {
    double z = no_value;
    for (std::size_t i = 0; i < towns.size(); ++i) {
        z = squares[i] <= towns[i].built_up * towns[i].built_up ? std::fmax(z, towns[i].z) : z;
    }
    return z;
}

/// The range of Z over the towns round about: the six nearest, and any other that bears on the place. With fewer, those
/// along one coast agree while the map climbs inland of them. See docs/validation.md.
ZEstimate towns_round_about(std::span<const HazardTown> towns, std::span<const double> squares) {
    std::array<double, 6> nearest{};
    const auto* const end = std::partial_sort_copy(squares.begin(), squares.end(), nearest.begin(), nearest.end());
    const double reach = std::max(*std::prev(end), counts_at_all * counts_at_all * nearest.front());
    ZEstimate range;
    for (std::size_t i = 0; i < towns.size(); ++i) {
        if (squares[i] <= reach) {
            range.least = std::fmin(range.least, towns[i].z);
            range.most = std::fmax(range.most, towns[i].z);
        }
    }
    return range;
}

/// Plain interpolation is too low by up to 0.2, since the peaks of the map lie between towns. So it is raised to the Z
/// of any town not much further off than the nearest, and by a share that grows with the distance from them all. The
/// constants were chosen against a digitised copy of the standard's map: see docs/earthquake.md.
double z_leaning_high(std::span<const HazardTown> towns, std::span<const double> squares, double nearest) {
    constexpr double counts_fully = 1.75; // times the nearest distance
    constexpr double margin_from = 10;
    constexpr double margin_per_km = 0.003;
    constexpr double greatest_z = 0.6;

    double sum = 0;
    double weights = 0;
    for (std::size_t i = 0; i < towns.size(); ++i) {
        const double weight = 1 / (squares[i] * squares[i]);
        sum += towns[i].z * weight;
        weights += weight;
    }
    const double plain = sum / weights;
    double z = plain;
    for (std::size_t i = 0; i < towns.size(); ++i) {
        if (squares[i] < counts_at_all * counts_at_all * nearest * nearest) {
            const double share = (counts_at_all - std::sqrt(squares[i]) / nearest) / (counts_at_all - counts_fully);
            z = std::max(z, plain + (towns[i].z - plain) * std::min(share, 1.0));
        }
    }
    z *= 1 + margin_per_km * std::max(0.0, nearest - margin_from);
    return std::round(100 * std::min(z, greatest_z)) / 100;
}

bool in_christchurch(Point position) {
    // The city with Banks Peninsula, from recall: the Waimakariri River, the Halswell, Lake Ellesmere and the sea.
    static const Rings city =
        parse_path("172.71 -43.39 172.65 -43.41 172.55 -43.44 172.4 -43.455 172.42 -43.52 172.47 -43.56 172.53 -43.6 "
                   "172.6 -43.62 172.57 -43.73 172.38 -43.86 172.4 -43.95 173.2 -43.95 173.2 -43.6 172.8 -43.39 "
                   "172.71 -43.39");
    return contains(city, position);
}

} // namespace

const HazardTown* new_zealand_town_at(Point position) {
    // One row of the table is an area: the Hutt Valley south of Taita Gorge. The outline of its floor is from recall.
    static const Rings lower_hutt =
        parse_path("174.86 -41.225 174.875 -41.212 174.9 -41.195 174.94 -41.175 174.965 -41.16 "
                   "174.975 -41.175 174.94 -41.21 174.92 -41.235 174.905 -41.25 174.86 -41.235 174.86 -41.225");
    constexpr Point in_lower_hutt{174.9, -41.21};
    return nearest_town(new_zealand_towns(), contains(lower_hutt, position) ? in_lower_hutt : position, town_reach);
}

double rough_fault_distance(Point position) {
    static const Lines courses = [] {
        Rings all;
        for (const TableRow& row : built_in_table("earthquake/major_faults.csv")) {
            const Rings course = parse_path(row.text("path"));
            all.insert(all.end(), course.begin(), course.end());
        }
        return Lines(all);
    }();
    constexpr double furthest = 150;
    return courses.kilometres_to(position, furthest);
}

ZEstimate estimate_new_zealand_z(Point position) {
    constexpr double furthest = 150;       // km from a town, as is the next
    constexpr double agreement_reach = 40; // further off, the map may have a peak that no town shows
    constexpr double agreement = 1.0499;

    const std::vector<HazardTown>& towns = new_zealand_towns();
    constexpr Point christchurch{172.6366, -43.531};
    const std::vector<double> squares = squared_distances(towns, in_christchurch(position) ? christchurch : position);
    if (const double z = built_up_z(towns, squares); known(z)) {
        return {z, z, z};
    }
    const double nearest = std::sqrt(*std::min_element(squares.begin(), squares.end()));
    if (nearest > furthest) {
        return {};
    }
    ZEstimate estimate = towns_round_about(towns, squares);
    const bool agree = nearest <= agreement_reach && estimate.most < agreement * estimate.least;
    estimate.z = agree ? estimate.most : z_leaning_high(towns, squares, nearest);
    return estimate;
}

double least_new_zealand_z(Point position) {
    // The three districts, from recall: the Rakaia River, the Main Divide, the ranges south of the Hurunui, and the
    // sea.
    static const Rings canterbury =
        parse_path("172.19 -43.92 172.02 -43.745 171.64 -43.53 171.39 -43.34 171.08 -43.26 171.15 -43.03 "
                   "171.56 -42.89 172.0 -42.75 172.27 -42.9 172.55 -43.1 172.77 -43.23 173.3 -43.5 "
                   "173.3 -44.05 172.3 -44.05 172.19 -43.92");
    return contains(canterbury, position) ? 0.30 : 0.13;
}

ZEstimate nearest_australian_z(Point position) {
    static const std::vector<HazardTown> towns = load("earthquake/as1170_4_towns.csv");
    const HazardTown* town = nearest_town(towns, position, 25);
    if (town == nullptr) {
        return {};
    }
    const std::vector<double> squares = squared_distances(towns, position);
    if (built_up_z(towns, squares) == town->z) {
        return {town->z, town->z, town->z};
    }
    ZEstimate estimate = towns_round_about(towns, squares);
    estimate.z = town->z;
    return estimate;
}

} // namespace sitehazard
