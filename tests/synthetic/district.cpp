#include "synthetic/district.hpp"

#include "support/map_files.hpp"

#include <array>
#include <cstdint>
#include <filesystem>
#include <fstream>

namespace sitehazard::testing {
namespace {

/// The town's south-west corner in NZTM. Nothing of the real place is used.
constexpr Point origin{1'670'000, 6'010'000};
constexpr Point lot{20, 32};
constexpr double road = 16;
constexpr int lots_in_block = 10; // along the street, on each side

constexpr std::string_view job =
    R"(# A SYNTHETIC district, generated for demonstration and benchmarks. It describes no real place.

[sites]
path = "parcels.gpkg"
label = ["number", "street", "suburb"]
credit = "Synthetic"

[defaults]
height = 5.0

[layers.elevation]
path = "elevation.tif"
credit = "Synthetic"

[layers.land_cover]
path = "land_cover.tif"
scheme = "worldcover"
credit = "Synthetic"

[layers.buildings]
path = "buildings.gpkg"
height = "height_m"
credit = "Synthetic"

[layers.soil]
path = "vs30.tif"
kind = "vs30"
credit = "Synthetic"

[layers.coast]
path = "coast.gpkg"
credit = "Synthetic"

[[joins]]
name = "flood"
title = "1 % flood"
path = "flood.gpkg"
highest = "depth"
order = ["Up to 0.5 m deep", "Over 0.5 m deep"]
share = true
credit = "Synthetic"

[output]
path = "synthetic_sites.gpkg"
)";

/// The land of the district, in metres from the town's corner.
class Landscape {
public:
    explicit Landscape(unsigned seed) : seed_(seed) {}

    /// From 0 to 1, fixed by its arguments.
    [[nodiscard]] double chance(std::int64_t i, std::int64_t j, std::int64_t salt) const {
        auto bits = static_cast<std::uint64_t>(((i * 73'856'093) ^ (j * 19'349'663)) + salt * 83'492'791 + seed_);
        for (int round = 0; round < 2; ++round) {
            bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
        }
        return static_cast<double>(bits >> 11U) / 0x1p53;
    }

    /// Metres inland of a coast that lies just west of the town.
    [[nodiscard]] double inland(Point p) const { return p.x + 60 + 400 * noise({0, p.y}, 1500, 9); }

    /// The easting of that coast at a northing.
    [[nodiscard]] double shore(double y) const { return -inland({0, y}); }

    [[nodiscard]] double height(Point p) const {
        const double hills =
            260 * noise(p, 2100, 1) + 120 * noise(p, 760, 2) + 36 * noise(p, 270, 3) + 8 * noise(p, 90, 4);
        const double rise = std::clamp((inland(p) - 250) / 1500, 0.0, 1.0);
        const double flats = std::clamp(inland(p) / 60, 0.0, 4.0);
        return flats + std::max(0.0, hills - 70) * rise * rise * (3 - 2 * rise);
    }

    /// In the codes of ESA WorldCover.
    [[nodiscard]] double cover(Point p, const Box& town) const {
        if (inland(p) < 40) {
            return inland(p) < 0 ? 80 : 60;
        }
        if (town.contains(p) && noise(p, 300, 5) < 0.88) {
            return 50;
        }
        return noise(p, 600, 6) + 0.3 * noise(p, 70, 7) > 0.75 ? 10 : 30;
    }

private:
    /// Smooth, from 0 to 1, with features about `size` across.
    [[nodiscard]] double noise(Point p, double size, int salt) const {
        const Point at = Point{0.8 * p.x + 0.6 * p.y, 0.8 * p.y - 0.6 * p.x} * (1 / size);
        const auto i = static_cast<std::int64_t>(std::floor(at.x));
        const auto j = static_cast<std::int64_t>(std::floor(at.y));
        const auto ease = [](double t) {
            return (t - std::floor(t)) * (t - std::floor(t)) * (3 - 2 * (t - std::floor(t)));
        };
        return std::lerp(std::lerp(chance(i, j, salt), chance(i + 1, j, salt), ease(at.x)),
                         std::lerp(chance(i, j + 1, salt), chance(i + 1, j + 1, salt), ease(at.x)), ease(at.y));
    }

    unsigned seed_;
};

/// A street runs east between two rows of lots, and takes a new name every `lots_in_street`. No two have one name in
/// one suburb. Odd numbers are on its south side, and every seventh is a pair of units.
std::vector<Value> address_of(int i, int j) {
    constexpr std::array names{"Example", "Sample",   "Tauira",   "Specimen",  "Whakamātau", "Pattern", "Trial",
                               "Model",   "Template", "Instance", "Prototype", "Sketch",     "Draft"};
    constexpr std::array kinds{"Street", "Road", "Avenue", "Terrace"};
    constexpr std::array suburbs{"Demo Beach", "Mockford", "Testville Heights", "Figment Hill"};
    constexpr int lots_in_street = 3 * lots_in_block;
    constexpr std::size_t streets_in_suburb = names.size() * kinds.size();
    const auto street = static_cast<std::size_t>(j / 2);
    const auto stretch = static_cast<std::size_t>(i / lots_in_street);
    std::string suburb = suburbs.at(stretch % suburbs.size());
    if (const std::size_t east = stretch / suburbs.size(), north = street / streets_in_suburb; east + north > 0) {
        suburb += " " + std::to_string((east + north) * (east + north + 1) / 2 + north + 1);
    }
    const int lot_number = i % lots_in_street;
    const int unit = lot_number % 7 >= 5 ? lot_number % 7 - 4 : 0;
    const int number = 2 * (lot_number - (lot_number + 1) / 7) + 1 + j % 2;
    return {(unit > 0 ? std::to_string(unit) + "/" : "") + std::to_string(number),
            std::string(names.at(street % names.size())) + " " +
                kinds.at((street / names.size() + street % names.size() + stretch) % kinds.size()),
            suburb};
}

/// The shore, as lines of a kilometre from the south of a box to its north.
void write_coast(const std::string& path, const Box& box, const Landscape& land) {
    constexpr int steps = 50;
    constexpr double step = 20;
    FeatureFile coast(path, 2193, {});
    for (int line = 0; box.min.y + line * steps * step < box.max.y; ++line) {
        std::string points;
        for (int i = 0; i <= steps; ++i) {
            const double y = box.min.y + (line * steps + i) * step;
            const Point point = origin + Point{land.shore(y), y};
            points += (i > 0 ? ", " : "") + std::to_string(point.x) + " " + std::to_string(point.y);
        }
        coast.add("LINESTRING (" + points + ")");
    }
}

/// The flood plain behind the beach: a deep strip and a shallow one, in lengths of 200 m.
void write_flood(const std::string& path, const Box& town, const Landscape& land) {
    constexpr int steps = 10;
    constexpr double step = 20;
    FeatureFile flood(path, 2193, {"$depth"});
    for (int piece = -1; piece * steps * step < town.max.y + steps * step; ++piece) {
        for (const int strip : {0, 1}) {
            std::vector<Point> corners;
            for (int i = 0; i <= 2 * steps + 1; ++i) {
                const double y = (piece * steps + (i <= steps ? i : 2 * steps + 1 - i)) * step;
                const int edge = strip + (i <= steps ? 0 : 1);
                corners.push_back(origin + Point{land.shore(y) + edge * (170 + 50 * std::sin(y / 210)), y});
            }
            flood.add(polygon_wkt(corners), {strip == 0 ? "Over 0.5 m deep" : "Up to 0.5 m deep"});
        }
    }
}

/// Lays out the parcels row by row, and gives the town's extent.
Box write_town(const std::string& folder, int count, const Landscape& land) {
    FeatureFile parcels(folder + "/parcels.gpkg", 2193, {"$parcel_id", "$number", "$street", "$suburb"});
    FeatureFile buildings(folder + "/buildings.gpkg", 2193, {"height_m"});
    const auto across = static_cast<int>(std::ceil(std::sqrt(count * 1.85)));
    Box town;
    for (int n = 0; n < count; ++n) {
        const int i = n % across;
        const int j = n / across;
        const int roads_west = i / lots_in_block;
        const int roads_south = j / 2;
        const Point centre{(i + 0.5) * lot.x + roads_west * road, (j + 0.5) * lot.y + roads_south * road};
        town.add(Box{centre, centre}.grown(lot * 0.5));
        std::vector<Value> values = address_of(i, j);
        values.insert(values.begin(), "synthetic-" + std::to_string(n + 1));
        parcels.add(box_wkt(origin + centre, lot.x, lot.y), values);

        // An L-shaped house, turned a little.
        const Point half{5 + 2.5 * land.chance(i, j, 11), 5 + 4 * land.chance(i, j, 12)};
        const double turn = 0.3 * (land.chance(i, j, 13) - 0.5);
        const Affine place{origin + centre + Point{0, 8 * (land.chance(i, j, 14) - 0.5)},
                           Point{std::cos(turn), std::sin(turn)} * half.x,
                           Point{-std::sin(turn), std::cos(turn)} * half.y};
        buildings.add(polygon_wkt({place({-1, -1}), place({1, -1}), place({1, 0.3}), place({0.2, 0.3}), place({0.2, 1}),
                                   place({-1, 1})}),
                      {3.5 + 5.5 * land.chance(i, j, 15)});
    }
    return town;
}

} // namespace

void write_district(const std::string& folder, int parcels, unsigned seed) {
    std::filesystem::create_directories(folder);
    const Landscape land(seed);
    const Box town = write_town(folder, parcels, land);
    const Box box =
        Box{origin, origin + Point{std::ceil(town.max.x / 100), std::ceil(town.max.y / 100)} * 100}.grown({5100, 5100});

    write_raster(folder + "/elevation.tif", {.box = box, .options = {"TILED=YES", "COMPRESS=DEFLATE", "PREDICTOR=3"}},
                 [&](Point p) { return land.height(p - origin); });
    write_raster(folder + "/land_cover.tif",
                 {.box = box, .type = "Byte", .nodata = 0, .options = {"TILED=YES", "COMPRESS=DEFLATE"}},
                 [&](Point p) { return land.cover(p - origin, town); });
    write_raster(folder + "/vs30.tif", {.box = box, .cell = 100},
                 [&](Point p) { return land.inland(p - origin) < 0 ? no_value : 180 + 2.2 * land.height(p - origin); });
    write_coast(folder + "/coast.gpkg", {box.min - origin, box.max - origin}, land);
    write_flood(folder + "/flood.gpkg", town, land);
    std::ofstream(folder + "/job.toml") << job;
}

} // namespace sitehazard::testing
