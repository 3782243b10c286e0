#include "support/grids.hpp"
#include "support/workspace.hpp"
#include "synthetic/district.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

class Properties : public Workspace {
protected:
    /// Rewrites a layer of the synthetic district with a seeded share of its rows, in a seeded order.
    void shuffle(const std::string& name, const std::vector<std::string>& fields, unsigned seed, double share) {
        std::vector<Row> rows = read_table(path(name)).rows;
        Dice dice(seed);
        FeatureFile file(path(name), 2193, fields);
        for (std::size_t left = rows.size(); left > 0; --left) {
            std::swap(rows[static_cast<std::size_t>(dice(0, static_cast<double>(left)))], rows[left - 1]);
            if (dice(0, 1) < share) {
                std::vector<Value> values;
                values.reserve(fields.size());
                for (const std::string& field : fields) {
                    values.push_back(rows[left - 1].values.at(field.substr(field.starts_with('$') ? 1 : 0)));
                }
                file.add(rows[left - 1].wkt, values);
            }
        }
    }

    std::map<std::string, Row> by_id(const std::string& job, const std::vector<std::string>& arguments = {}) {
        std::map<std::string, Row> rows;
        for (Row& row : screen(job, arguments)) {
            const std::string id = row.text("site_id");
            rows[id] = std::move(row);
        }
        return rows;
    }

    struct Crss {
        int ground;
        int cover;
        int features;
    };

    /// Draws one seeded world round a site, turned clockwise about it, and screens the site.
    Row world(unsigned seed, Point site, double turn, Crss crs) {
        const std::string local = fmt::format("+proj=aeqd +lon_0={} +lat_0={} +datum=WGS84", site.x, site.y);
        const Affine place{{}, towards(turn + 90), towards(turn)};
        const Affine unplace = place.inverse();
        const auto raster = [&](const std::string& name, int epsg, double reach,
                                const std::function<double(Point)>& value) {
            const Reprojection to_metres(fmt::format("EPSG:{}", epsg), local);
            const Point centre = Reprojection(local, fmt::format("EPSG:{}", epsg))({});
            const double unit = epsg == 4326 ? 1e-5 : 1;
            write_raster(
                path(name),
                {.box = Box{centre, centre}.grown(Point{1.4, 1.3} * (reach * unit)), .cell = 10 * unit, .epsg = epsg},
                [&](Point p) { return value(unplace(to_metres(p))); });
        };
        Dice dice(seed);
        const Point top = towards(dice(0, 360)) * dice(60, 100);
        const Point along = towards(dice(0, 180));
        raster("ground.tif", crs.ground, 1100, [&](Point p) {
            return 20 +
                   70 * std::exp(-std::pow(dot(p - top, along) / 500, 2) - std::pow(cross(p - top, along) / 130, 2));
        });
        raster("cover.tif", crs.cover, 700, [patches = Waves(seed)](Point p) {
            const double level = patches(p * 3);
            return level < 190 ? 80 : (level < 240 ? 30 : 10);
        });
        {
            const Reprojection to_crs(local, fmt::format("EPSG:{}", crs.features));
            FeatureFile(path("sites.gpkg"), crs.features, {}).add(point_wkt(to_crs({})));
            FeatureFile buildings(path("b.gpkg"), crs.features, {"h"});
            for (int i = 0; i < 40; ++i) {
                const Point at = towards(dice(0, 360)) * dice(30, 200);
                buildings.add(polygon_wkt({to_crs(place(at)), to_crs(place(at + Point{dice(8, 30), 3})),
                                           to_crs(place(at + Point{2, dice(8, 30)}))}),
                              {dice(5, 20)});
            }
        }
        // The slope rule is a step, which a building close to it can cross on another grid. The 2011 rule has 8 such
        // chances, not 40.
        return screen_one("[sites]\npath = 'sites.gpkg'\n[standards]\nwind = 'AS/NZS "
                          "1170.2:2011'\n[layers.elevation]\npath = 'ground.tif'\n"
                          "[layers.buildings]\npath = 'b.gpkg'\nheight = 'h'\n[layers.land_cover]\npath = "
                          "'cover.tif'\nscheme = 'worldcover'\n");
    }

    static void expect_turned(const Row& first, const Row& second, std::size_t steps) {
        for (const auto& [name, tolerance] : {std::pair{"tc", 0.03}, {"mz", 0.004}, {"ms", 0.0001}, {"mt", 0.03}}) {
            double contrast = 0;
            for (std::size_t d = 0; d < direction_count; ++d) {
                EXPECT_NEAR(second[column(name, d + steps)], first[column(name, d)], tolerance) << column(name, d);
                contrast = std::max(contrast, std::abs(first[column(name, d + 1)] - first[column(name, d)]));
            }
            EXPECT_GT(contrast, tolerance) << name << " hardly varies with direction, so a wrong turn would pass";
        }
    }
};

TEST_F(Properties, ThreadsTilesRowOrderAndOtherSitesChangeNoBit) {
    const std::vector<std::string> parcel_fields{"$parcel_id", "$number", "$street", "$suburb"};
    for (const unsigned seed : {1U, 2U}) {
        write_district(path(""), 1200, seed);             // more than a tile may hold
        shuffle("buildings.gpkg", {"height_m"}, seed, 1); // once first, so that every run reads the same rounded text
        shuffle("parcels.gpkg", parcel_fields, seed, 1);
        const std::string job = read_file(path("job.toml"));
        const std::map<std::string, Row> expected = by_id(job, {"--threads", "1"});
        const auto expect_same = [&](const std::map<std::string, Row>& rows, const char* change) {
            ASSERT_GT(rows.size(), 5U);
            for (const auto& [id, row] : rows) {
                ASSERT_TRUE(row.values == expected.at(id).values)
                    << id << " changed with " << change << ", seed " << seed;
            }
        };
        expect_same(by_id(job, {"--threads", "7"}), "threads");
        expect_same(by_id(job, {"--tile-size", "170"}), "small tiles");
        expect_same(by_id(job, {"--tile-size", "20000"}), "large tiles");
        shuffle("buildings.gpkg", {"height_m"}, seed + 10, 1);
        shuffle("parcels.gpkg", parcel_fields, seed + 20, 1);
        expect_same(by_id(job), "row order");
        shuffle("parcels.gpkg", parcel_fields, seed + 30, 0.01);
        expect_same(by_id(job), "fewer sites");
    }
}

TEST_F(Properties, TurningTheWorldBy45DegreesTurnsTheMultipliersByOneDirection) {
    const Point southland{168.35, -46.2}; // grid north is 3.4 degrees off
    for (const unsigned seed : {1U, 2U, 3U, 4U}) {
        const Row first = world(seed, southland, 0, {2193, 2193, 2193});
        expect_turned(first, world(seed, southland, 45, {2193, 2193, 2193}), 1);
    }
}

TEST_F(Properties, TheSameGroundInOtherCrssGivesTheSameMultipliers) {
    const Point sydney{151.21, -33.87}; // north is 8.6 degrees off in EPSG:3577, and EPSG:3857 stretches by a fifth
    const Row first = world(5, sydney, 0, {7856, 7856, 7856});
    for (const Crss crs : {Crss{3577, 3577, 3577}, Crss{4326, 3857, 4283}, Crss{3857, 4326, 3857}}) {
        expect_turned(first, world(5, sydney, 0, crs), 0);
    }
}

} // namespace
} // namespace sitehazard::testing
