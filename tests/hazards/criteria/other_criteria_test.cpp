#include "support/workspace.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace sitehazard::testing {
namespace {

class OtherCriteria : public Workspace {
protected:
    /// One polygon over both countries, as a layer of a job.
    [[nodiscard]] std::string everywhere(const std::string& layer, const std::string& column,
                                         const Value& value) const {
        FeatureFile(path(layer + ".gpkg"), 4326, {column}).add(box_wkt({145, -30}, 68, 40), {value});
        return fmt::format("[layers.{0}]\npath = '{0}.gpkg'\n", layer);
    }

    /// A straight trace, in metres from `home`.
    static std::string trace(Point from, Point to) {
        return fmt::format("LINESTRING({} {}, {} {})", home.x + from.x, home.y + from.y, home.x + to.x, home.y + to.y);
    }
};

TEST_F(OtherCriteria, CouncilsGiveTheClimateZoneAndSnowRegion) {
    struct Council {
        std::string name;
        int zone;
        std::string region;
    };
    const std::vector<Council> councils{{"Auckland", 1, "N0"},
                                        {"Whakatane District", 1, "N1"},
                                        {"WAIPĀ DISTRICT COUNCIL", 2, "N1"},
                                        {"Central Hawke’s Bay District", 2, "N1"},
                                        {"Hutt City", 3, "N1"},
                                        {"Upper Hutt City", 4, "N1"},
                                        {"Nelson City", 3, "N3"},
                                        {"Grey District", 4, "N2"},
                                        {"Christchurch City", 5, "N4"},
                                        {"Queenstown Lakes District", 6, "N5"}};
    std::vector<Point> places;
    {
        FeatureFile file(path("councils.gpkg"), 2193, {"$TA2025_V1_00", "$TA2025_V1_00_NAME"});
        for (const Council& council : councils) {
            places.push_back({100.0 * static_cast<double>(places.size()), 0});
            file.add(box_wkt(home + places.back(), 100, 100), {"001", council.name});
        }
        places.push_back({-100, 0});
        file.add(box_wkt(home + places.back(), 100, 100), {"999", "Area Outside Territorial Authority"});
    }
    const auto rows = screen(points(places) + "[layers.climate_zones]\npath = 'councils.gpkg'\n"
                                              "[layers.snow_regions]\npath = 'councils.gpkg'\n");
    for (std::size_t i = 0; i < councils.size(); ++i) {
        EXPECT_EQ(rows[i]["climate_zone"], councils[i].zone) << councils[i].name;
        EXPECT_EQ(rows[i].text("snow_region"), councils[i].region) << councils[i].name;
    }
    EXPECT_FALSE(known(rows.back()["climate_zone"]));
    EXPECT_THAT(rows.back().text("sources"), HasSubstr("snow_region=assumed"));
}

TEST_F(OtherCriteria, TwoDistrictsHoldTwoClimateZones) {
    const std::string rangitikei = everywhere("climate_zones", "$name", "Rangitikei District");
    EXPECT_EQ(screen_one(at(175.80, -39.68) + rangitikei)["climate_zone"], 4) << "Taihape";
    const Row marton = screen_one(at(175.38, -40.07) + rangitikei);
    EXPECT_EQ(marton["climate_zone"], 3);
    EXPECT_FALSE(marton.flagged("climate_borderline"));
    const Row oamaru = screen_one(at(170.97, -45.10) + everywhere("climate_zones", "$name", "Waitaki District"));
    EXPECT_EQ(oamaru["climate_zone"], 6);
    EXPECT_THAT(oamaru.text("doubts"), HasSubstr("climate_borderline: climate_zone=6 (or 5)"));
}

TEST_F(OtherCriteria, LayersMayHoldTheZonesThemselves) {
    EXPECT_EQ(screen_one(at(149.13, -35.28) + everywhere("climate_zones", "zone", 7.0))["climate_zone"], 7);
    const std::string zone_7 = everywhere("climate_zones", "$zone", "Climate zone 7");
    EXPECT_THAT(screen(points() + zone_7, {}, 3)[0].text("message"), HasSubstr("New Zealand's are 1 to 6"));
    const Row queenstown = screen_one(at(168.66, -45.03) + "[defaults]\nelevation = 350\n" +
                                      everywhere("snow_regions", "$region", "Region N5"));
    EXPECT_NEAR(queenstown["snow_load"], 1.25 * 1.2 * (1.5 * 0.35 + 0.3), 1e-12);
    EXPECT_FALSE(queenstown.flagged("snow_assumed"));
}

TEST_F(OtherCriteria, AnUnknownCouncilIsRefusedUntilTheJobNamesIt) {
    const std::string job = points() + everywhere("climate_zones", "$name", "Wellingten City");
    EXPECT_THAT(refusal(job), AllOf(HasSubstr("Did you mean 'Wellington'?"), HasSubstr("classes =")));
    EXPECT_EQ(screen_one(job + "classes = { 'Wellingten City' = 3 }\n")["climate_zone"], 3);
    EXPECT_THAT(refusal(points() + everywhere("climate_zones", "zone", 2.5)), HasSubstr("not whole"));
    EXPECT_THAT(refusal(points() + everywhere("snow_regions", "$region", "N7")), HasSubstr("Choose from"));
}

TEST_F(OtherCriteria, ARegionIsNotTakenForTheDistrictOfItsName) {
    // Masterton and Taupō are in zone 4. Wellington City is in 3, and Waikato District in 2.
    for (const auto& [place, region] : {std::pair(Point{175.66, -40.95}, "Wellington Region"),
                                        std::pair(Point{176.08, -38.69}, "Waikato Regional Council")}) {
        EXPECT_THAT(refusal(at(place.x, place.y) + everywhere("climate_zones", "$name", region)),
                    HasSubstr("nor a territorial authority"));
    }
}

TEST_F(OtherCriteria, TheSlopeOfAPlaneIsItsGradientEvenAtTheModelsEdge) {
    const auto rows =
        screen(points({{3, 7}, {1493, 0}, {2000, 0}}) + ground([](Point p) { return 900 + 0.3 * p.x - 0.4 * p.y; }));
    EXPECT_NEAR(rows[0]["slope"], 0.5, 0.001);
    EXPECT_NEAR(rows[1]["slope"], 0.5, 0.01);
    EXPECT_FALSE(known(rows[2]["slope"]));
}

TEST_F(OtherCriteria, TheThreeNearestFaultsAreNamedOnceEach) {
    FeatureFile(path("major.gpkg"), 2193, {"$fault"})
        .add(trace({-12'000, -9000}, {-12'000, 9000}), {"Major"})
        .add(trace({-13'000, -9000}, {-13'000, 9000}), {"Major"});
    FeatureFile(path("active.gpkg"), 2193, {"$label"})
        .add(trace({0, 30'000}, {9000, 30'000}), {"Fourth"})
        .add(trace({3000, -4000}, {9000, -4000}), {"Ōhāriu; south"})
        .add(trace({-900, 250}, {900, 250}), {""});
    const std::string major = typed_inputs + points() + "[layers.faults]\npath = 'major.gpkg'\n";
    const Row row = screen_one(major + "[layers.active_faults]\npath = 'active.gpkg'\nfield = 'label'\n");
    EXPECT_EQ(row.text("nearby_faults"), "Unnamed fault, 250 m N; Ōhāriu, south, 5.0 km SE; Major, 12 km W");
    EXPECT_EQ(row.text("nearest_fault"), "Unnamed fault");
    EXPECT_NEAR(row["nearest_fault_distance"], 0.25, 0.001);
    EXPECT_NEAR(row["fault_distance"], 12, 0.01) << "only a major fault sets N(T,D)";

    FeatureFile(path("major.gpkg"), 2193, {"$fault"}).add(trace({-150'000, -9000}, {-150'000, 9000}), {"Far"});
    const Row far = screen_one(major);
    EXPECT_EQ(far.text("nearby_faults"), "");
    EXPECT_NEAR(far["fault_distance"], 150, 0.5);
}

TEST_F(OtherCriteria, InitFindsTheLayersAndCheckAcceptsThem) {
    std::filesystem::create_directories(path("data"));
    const std::string district = box_wkt(home, 3000, 3000);
    FeatureFile(path("data/kapiti_coast_parcels.gpkg"), 2193, {}).add(box_wkt(home, 30, 30));
    FeatureFile(path("data/nz-coastlines.gpkg"), 2193, {}).add(trace({-900, -9000}, {-900, 9000}));
    FeatureFile(path("data/active_faults.gpkg"), 2193, {"$name"}).add(trace({2000, -9000}, {2000, 9000}), {"Near"});
    FeatureFile(path("data/territorial-authority-2025.gpkg"), 2193, {"$TA2025_V_1"}).add(district, {"Taupo District"});
    FeatureFile(path("data/exposure_zones.gpkg"), 2193, {"$zone"}).add(district, {"B"});
    FeatureFile(path("data/flood_plain.gpkg"), 2193, {}).add(box_wkt(home + Point{50, 0}, 100, 100));
    FeatureFile(path("data/study.gpkg"), 2193, {"$Liq_Cat"}).add(district, {"Liquefaction Damage is Possible"});
    ASSERT_EQ(program({"init", "data", "--output", "found.toml"}).code, 0);
    const Row row = screen_one(read_file(path("found.toml")));
    EXPECT_NEAR(row["coast_distance"], 900, 1);
    EXPECT_EQ(row.text("exposure_zone"), "B");
    EXPECT_EQ(row["climate_zone"], 4);
    EXPECT_THAT(row.text("sources"), HasSubstr("snow_region=layer"));
    EXPECT_EQ(row.text("nearby_faults"), "Near, 2.0 km E");
    EXPECT_NEAR(row["flood_plain_share"], 0.5, 1e-4);
    EXPECT_EQ(row.text("good_ground"), "no");
    EXPECT_THAT(program({"check", "found.toml"}).log, AllOf(HasSubstr("layers.coast"), HasSubstr("joins.study")));
    EXPECT_THAT(program({"site", "found.toml", "--id", "1"}).log,
                AllOf(HasSubstr("Exposure zone"), HasSubstr("Near, 2.0 km E"), Not(HasSubstr("Corrosivity"))));
}

} // namespace
} // namespace sitehazard::testing
