#include "gis/vector/ogr_layer.hpp"
#include "gis/vector/polygon_layer.hpp"
#include "gis/vector/spool.hpp"
#include "support/workspace.hpp"

#include <filesystem>

namespace sitehazard::testing {
namespace {

using ::testing::ThrowsMessage;

class GisVector : public Workspace {
protected:
    /// Two squares of 100 m. The eastern overlaps half of the other, and has the greater value.
    std::unique_ptr<FeatureReader> zones(const std::string& name, const std::string& where = {}) {
        if (!std::filesystem::exists(path(name))) {
            FeatureFile(path(name), 2193, {"Zone_code"})
                .add(box_wkt(home + Point{50, 0}, 100, 100), {5.0})
                .add(box_wkt(home, 100, 100), {2.0});
        }
        return open_ogr_layer(path(name), {.key = "layers.zones", .where = where}, notices);
    }
    static std::string codes_in(const std::unique_ptr<FeatureReader>& reader) {
        reader->select("zone code", "test");
        std::string codes;
        for_each_feature(*reader, [&](const Feature& feature) { codes += to_text(feature.cells[0]); });
        return codes;
    }
    Notices notices;
};

TEST_F(GisVector, APreviewUsesNoFeatureUp) {
    const auto reader = zones("a.gpkg");
    EXPECT_THAT(reader->preview(1).centres, ElementsAre(home + Point{50, 0}));
    EXPECT_EQ(codes_in(reader), "52");
    EXPECT_THAT([&] { reader->select("zone_cod", "field"); },
                ThrowsMessage<JobError>(HasSubstr("Did you mean 'Zone_code'?")));
}

TEST_F(GisVector, LayersReadAsOneKeepTheirValuesThoughTheirTypesDiffer) {
    write("old.geojson", R"({"type": "Feature", "properties": {"height": 7, "class": 2}, "geometry": null})");
    write("new.geojson", R"({"type": "Feature", "properties": {"Height": 3.9, "class": "2A"}, "geometry": null})");
    const auto layer = [](const char* name) {
        return fmt::format(
            "<OGRVRTLayer name='{0}'><SrcDataSource relativeToVRT='1'>{0}.geojson</SrcDataSource></OGRVRTLayer>", name);
    };
    write("both.vrt", fmt::format("<OGRVRTDataSource>{}{}</OGRVRTDataSource>", layer("old"), layer("new")));
    EXPECT_THAT(open_ogr_layer(path("both.vrt"), {.layer = "old\nnew"}, notices)->preview().rows,
                ElementsAre(ElementsAre("7", "2"), ElementsAre("3.9", "2A")));
}

TEST_F(GisVector, AMisspeltColumnInAFilterIsRefused) {
    EXPECT_EQ(codes_in(zones("a.gpkg", "zone_code < 3")), "2");
    EXPECT_THAT([&] { zones("a.gpkg", "\"zone\" <> 'a'"); }, ThrowsMessage<JobError>(HasSubstr("no column 'zone'")));
}

TEST_F(GisVector, AShapefileIsReadWithoutItsIndexAndNoneIsWritten) {
    zones("a.shp");
    std::filesystem::remove(path("a.shx"));
    EXPECT_EQ(codes_in(zones("a.shp")), "52");
    EXPECT_EQ(notices.list().at(0).code, "side_file_missing");
    EXPECT_FALSE(std::filesystem::exists(path("a.shx")));
}

TEST_F(GisVector, TheGreatestPolygonWinsAndABorderIsNotGround) {
    const auto reader = zones("a.gpkg");
    reader->select("Zone_code", "test");
    const PolygonLayer layer(*reader, {}, [](const Feature& feature) { return std::get<double>(feature.cells[0]); });
    const Reprojection to_degrees("EPSG:2193", "EPSG:4326");
    const auto place = [&](double east, double north = 0) { return to_degrees(home + Point{east, north}); };
    EXPECT_EQ(layer.value_at(place(-25)), 2);
    EXPECT_THAT(layer.values_at(place(25)), ElementsAre(5, 2));
    EXPECT_FALSE(known(layer.value_at(place(110), 9)));
    EXPECT_EQ(layer.value_at(place(110), 11), 5);
    const auto parcel_to = [&](double east) {
        return Rings{place(-20), place(east), place(east, 9), place(-20, 9), place(-20), no_point};
    };
    EXPECT_THAT(layer.values_under(parcel_to(0)), ElementsAre(2));
    EXPECT_THAT(layer.values_under(parcel_to(1)), ElementsAre(5, 2));
    EXPECT_TRUE(layer.uncovered(parcel_to(1)).empty());
    const Point west = layer.to_cell()(home + Point{-15, 5});
    EXPECT_THAT(layer.read({cell_index(west.x), cell_index(west.y), 4, 1}).cells, ElementsAre(2, 2, 5, 5));
}

TEST_F(GisVector, ASpoolKeepsEachTilesOrder) {
    Spool spool(path(""));
    spool.add({1, 1}, "a");
    spool.add({0, 7}, "x");
    spool.finish();
    spool.add({1, 1}, "b");
    spool.finish();
    EXPECT_EQ(spool.read({1, 1}), "ab");
    EXPECT_THAT(spool.keys_between({0, 0}, {1, 6}), ElementsAre(TileKey{1, 1}));
    EXPECT_EQ(TileKey::at({174.6, -41.1}, 0.5), (TileKey{-83, 349}));
}

} // namespace
} // namespace sitehazard::testing
