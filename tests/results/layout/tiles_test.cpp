#include "results/layout/published.hpp"

namespace sitehazard::testing {
namespace {

class VectorTiles : public Published {
protected:
    static constexpr int a_point = 0;
    static constexpr int an_area = 2;

    /// The values of a field at the deepest zoom, with the dimension of the geometry that has each.
    [[nodiscard]] std::map<std::string, int> deepest(const std::string& name, const char* field) const {
        std::map<std::string, int> found;
        const GDALDatasetUniquePtr file = open(name);
        for (const OGRFeatureUniquePtr& feature : file->GetLayer(0)) {
            found[feature->GetFieldAsString(field)] = feature->GetGeometryRef()->getDimension();
        }
        return found;
    }

    static bool gdal_has(const char* driver) {
        GDALAllRegister();
        return GDALGetDriverByName(driver) != nullptr;
    }
};

TEST_F(VectorTiles, NoSiteIsDroppedWithoutAWord) {
    FeatureFile(path("parcels.gpkg"), 2193, {"$id"})
        .add(box_wkt(home, 20, 30), {"plain"})
        .add(box_wkt(home + Point{50, 0}, 0.02, 0.02), {"speck"})
        .add(box_wkt(home + Point{100, 0}, 0.01, 40), {"strip"})
        .add(polygon_wkt({home, home + Point{30, 30}, home + Point{30, 0}, home + Point{0, 30}}), {"bow tie"})
        .add(box_wkt(home + Point{0, 900}, 1500, 800), {"farm"})
        .add("", {"nowhere"});
    write("job.toml", "[sites]\npath = 'parcels.gpkg'\nid = 'id'\n" + typed_inputs + "tc = 2\nmt = 1\n");
    const std::string log = expect(3, to("a.mbtiles"));
    using ::testing::Pair;
    EXPECT_THAT(deepest("a.mbtiles", "site_id"),
                ElementsAre(Pair("bow tie", an_area), Pair("farm", an_area), Pair("plain", an_area),
                            Pair("speck", a_point), Pair("strip", a_point)));
    EXPECT_THAT(log, AllOf(HasSubstr("position: 1 ('nowhere')"), HasSubstr("points: 2 ('speck', 'strip')")));
}

TEST_F(VectorTiles, LieInPlaceWithTheirValuesAndAStyleThatNamesThem) {
    expect(0, to("a.gpkg"));
    expect(0, {"export", "a.gpkg", "--output", "a b.mbtiles"});
    const Row first = read_table(path("a.gpkg")).rows[0];
    const GDALDatasetUniquePtr file = open("a b.mbtiles");
    OGRLayer* layer = file->GetLayerByName("sites");
    EXPECT_LT(layer->GetLayerDefn()->GetFieldIndex("mt_n"), 0);
    layer->SetAttributeFilter("site_id = 'a'");
    const OGRFeatureUniquePtr site(layer->GetNextFeature());
    ASSERT_TRUE(site);
    EXPECT_EQ(site->GetFieldAsString("wind_zone"), first.text("wind_zone"));
    EXPECT_NEAR(site->GetFieldAsDouble("vsit_max"), first["vsit_max"], 5e-5);
    OGREnvelope box;
    site->GetGeometryRef()->getEnvelope(&box);
    const Point place = Reprojection("EPSG:3857", "EPSG:2193")({box.MinX, box.MinY});
    EXPECT_LT(std::hypot(place.x - home.x, place.y - home.y), 0.1);
    EXPECT_THAT(file->GetMetadataItem("attribution"), HasSubstr("Parcels &amp; &lt;more&gt;"));

    const auto style = nlohmann::json::parse(text_of("a b.mbtiles.style.json"));
    EXPECT_EQ(style["sources"]["sitehazard"]["url"], "mbtiles://a%20b.mbtiles");
    EXPECT_EQ(style["layers"][0]["source-layer"], "sites");
    EXPECT_THAT(style["layers"][0]["paint"]["fill-color"].dump(),
                ::testing::StartsWith(R"(["match",["to-string",["get","wind_zone"]],"Low","#fff7bc")"));

    edit("a b.mbtiles.style.json", "mbtiles://", "https://tiles.example/");
    expect(0, to("a b.mbtiles", {"--overwrite"}));
    EXPECT_THAT(text_of("a b.mbtiles.style.json"), HasSubstr("tiles.example"));
    EXPECT_THAT(expect(2, to("a b.mbtiles", {"--refresh"})), HasSubstr("sitehazard export"));
    EXPECT_THAT(expect(2, {"diff", "a.gpkg", "a b.mbtiles"}), HasSubstr("is vector tiles"));
}

TEST_F(VectorTiles, OfAMapHoldItsZonesAndGoWhenNoLongerAskedFor) {
    const Words map{"map", "job.toml", "--output", "map", "--overwrite", "--layers"};
    expect(0, plus(map, {"wind_zone", "--tiles", "mbtiles"}));
    EXPECT_THAT(
        deepest("map/wind_zones.mbtiles", "wind_zone"),
        ElementsAre(::testing::Pair(read_table(path("map/wind_zones.gpkg")).rows[0].text("wind_zone"), an_area)));
    EXPECT_EQ(nlohmann::json::parse(text_of("map/wind_zones.mbtiles.style.json"))["layers"][0]["source-layer"],
              "wind_zones");
    EXPECT_THAT(expect(2, plus(map, {"tc", "--tiles", "mbtiles"})), HasSubstr("come with the layer wind_zone"));
    EXPECT_THAT(expect(2, plus(map, {"wind_zone", "--tiles", "mvt"})), HasSubstr("not a kind of vector tiles"));
    expect(0, plus(map, {"wind_zone"}));
    EXPECT_FALSE(exists("map/wind_zones.mbtiles") || exists("map/wind_zones.mbtiles.style.json"));
}

TEST_F(VectorTiles, AFormatWithoutItsDriverIsRefusedBeforeAnyWork) {
    if (gdal_has("PMTiles") && gdal_has("Parquet")) {
        GTEST_SKIP() << "SKIPPED: this GDAL writes both PMTiles and Parquet, so neither is refused";
    }
    if (!gdal_has("PMTiles")) {
        EXPECT_THAT(expect(2, to("a.pmtiles")), AllOf(HasSubstr("GDAL 3.8"), Not(HasSubstr("Read 3 sites"))));
        EXPECT_THAT(expect(2, {"map", "job.toml", "--tiles", "pmtiles"}), HasSubstr("GDAL 3.8"));
    }
    if (!gdal_has("Parquet")) {
        EXPECT_THAT(expect(2, to("a.parquet")), AllOf(HasSubstr("GDAL 3.5"), Not(HasSubstr("Read 3 sites"))));
    }
}

TEST_F(VectorTiles, PmtilesHoldTheSitesOrTheZonesWithTheirCredits) {
    if (!gdal_has("PMTiles")) {
        GTEST_SKIP() << "SKIPPED: this GDAL has no PMTiles driver; scripts/test-current-gdal has one";
    }
    expect(0, to("a.pmtiles"));
    expect(0, to("a.pmtiles", {"--overwrite"}));
    EXPECT_EQ(deepest("a.pmtiles", "site_id").size(), 3U);
    EXPECT_THAT(open("a.pmtiles")->GetMetadataItem("attribution"), HasSubstr("Parcels &amp; &lt;more&gt;"));
    EXPECT_THAT(text_of("a.pmtiles.style.json"), HasSubstr("pmtiles://a.pmtiles"));
    expect(0, {"map", "job.toml", "--output", "map", "--layers", "wind_zone", "--tiles", "pmtiles"});
    EXPECT_THAT(
        deepest("map/wind_zones.pmtiles", "wind_zone"),
        ElementsAre(::testing::Pair(read_table(path("map/wind_zones.gpkg")).rows[0].text("wind_zone"), an_area)));
}

TEST_F(VectorTiles, GeoParquetHoldsWhatAGeoPackageDoesAndIsRefreshed) {
    if (!gdal_has("Parquet")) {
        GTEST_SKIP() << "SKIPPED: this GDAL has no Parquet driver; scripts/test-current-gdal has one";
    }
    expect(0, to("a.gpkg"));
    expect(0, to("a.parquet"));
    const Table expected = read_table(path("a.gpkg"));
    const Table written = read_table(path("a.parquet"));
    EXPECT_EQ(written.columns, expected.columns);
    EXPECT_EQ(written.crs, expected.crs);
    ASSERT_EQ(written.rows.size(), 3U);
    for (std::size_t i = 0; i < written.rows.size(); ++i) {
        EXPECT_EQ(written.rows[i].text("site_id"), expected.rows[i].text("site_id"));
        EXPECT_EQ(written.rows[i]["vsit_max"], expected.rows[i]["vsit_max"]);
        EXPECT_EQ(written.rows[i].wkt, expected.rows[i].wkt);
    }
    EXPECT_THAT(expect(0, to("a.parquet", {"--refresh", "--set", "mt=1.3"})), HasSubstr("3 changed"));
}

} // namespace
} // namespace sitehazard::testing
