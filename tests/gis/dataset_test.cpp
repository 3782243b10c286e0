#include "gis/append.hpp"
#include "gis/dataset.hpp"
#include "gis/fingerprint.hpp"
#include "gis/geometry/shape.hpp"
#include "support/workspace.hpp"

#include <filesystem>

namespace sitehazard::testing {
namespace {

using GisDataset = Workspace;

TEST_F(GisDataset, RastersMapsAndTablesAreToldApart) {
    write_raster(path("a.tif"), {{home, home + Point{20, 20}}}, [](Point) { return 1; });
    FeatureFile(path("a.gpkg"), 2193, {}).add(point_wkt(home)).add(point_wkt(home + Point{5, 7}));
    write("a.csv", "x,y,z\n0,0,1\n1,0,1\n0,1,1\n1,1,1\n"); // GDAL would take it for a grid
    EXPECT_EQ(list_contents(path("a.tif")).at(0).bands, 1);
    const Content map = list_contents(path("a.gpkg")).at(0);
    EXPECT_EQ(map.features, 2);
    EXPECT_EQ(map.extent.max, (home + Point{5, 7}));
    EXPECT_FALSE(is_raster(path("a.csv")));
    EXPECT_FALSE(list_contents(path("a.csv")).at(0).features);
    Notices notices;
    EXPECT_EQ(open_features(path("a.csv"), {}, notices)->numbering(), "line");
    EXPECT_EQ(open_features(path("a.gpkg"), {}, notices)->numbering(), "feature");
}

TEST_F(GisDataset, ANewLayerStatesItsCrsHoweverTheJobSpellsIt) {
    for (const std::string crs : {"EPSG:2193", "NZTM", "2193"}) {
        std::filesystem::remove(path("a.gpkg"));
        append_feature({.files = {{path("a.gpkg")}}, .crs = crs},
                       {.table = "notes", .wkb = sitehazard::point_wkb({173, -41})});
        EXPECT_EQ(read_table(path("a.gpkg")).crs, "2193") << crs;
    }
}

TEST_F(GisDataset, AFingerprintFollowsContentsAndSideFilesButNotTheFolder) {
    std::filesystem::create_directory(path("moved"));
    write("a.csv", "id\n1\n");
    write("moved/a.csv", "id\n1\n");
    const LayerSource source{.files = {{path("a.csv")}}};
    const Fingerprint before = fingerprint_of(source);
    EXPECT_EQ(before.bytes, 5U);
    EXPECT_EQ(fingerprint_of({.files = {{path("moved/a.csv")}}}).digest, before.digest);
    write("a.csv", "id\n1\n");
    EXPECT_FALSE(has_changed(source, before));
    write("a.prj", "another CRS");
    EXPECT_TRUE(has_changed(source, before));
    EXPECT_THAT(listed_files(source, fingerprint_of(source)), ElementsAre(path("a.csv"), path("a.prj")));
    EXPECT_THAT(listed_files({.files = {{"PG:dbname=gis"}}}, {}), ElementsAre("PG:dbname=gis"));
}

} // namespace
} // namespace sitehazard::testing
