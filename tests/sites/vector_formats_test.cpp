#include "base/limits.hpp"
#include "gis/geometry/shape.hpp"
#include "support/site_reading.hpp"

#include <cpl_string.h>
#include <gdal_utils.h>
#include <ogr_api.h>

#include "gis/dataset.hpp"
#include "hazards/framework/basis.hpp"
#include <filesystem>

namespace sitehazard::testing {
namespace {

namespace fs = std::filesystem;

class VectorFormats : public SiteReading {
protected:
    void SetUp() override {
        FeatureFile(path("lots.gpkg"), 2193, {"$lot", "h"})
            .add(box_wkt(home, 20, 20), {"007", 5.0})
            .add(box_wkt(home + Point{50, 0}, 20, 20), {"T\u014dtara", 9.0});
    }

    /// As ogr2ogr would, with these further arguments.
    void convert(const std::string& from, const std::string& to, const std::string& arguments = {}) const {
        GDALAllRegister();
        const CPLStringList words(CSLTokenizeString(arguments.c_str()));
        GDALVectorTranslateOptions* options = GDALVectorTranslateOptionsNew(const_cast<char**>(words.List()), nullptr);
        GDALDatasetH source = GDALOpenEx(path(from).c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
        GDALDatasetH made = GDALVectorTranslate(path(to).c_str(), nullptr, 1, &source, options, nullptr);
        ASSERT_NE(made, nullptr) << to;
        GDALClose(made);
        GDALClose(source);
        GDALVectorTranslateOptionsFree(options);
    }

    /// Moves files into a folder of an archive.
    void zip(const std::string& archive, const std::string& folder, const std::vector<std::string>& names) const {
        for (const std::string& name : names) {
            ASSERT_EQ(
                CPLCopyFile(fmt::format("/vsizip/{}/{}{}", path(archive), folder, name).c_str(), path(name).c_str()),
                0);
            fs::remove(path(name));
        }
    }

    void expect_lots(const std::string& name, SitesJob job = {}) {
        SCOPED_TRACE(name);
        job.id = "lot";
        const std::vector<Site> sites = sites_in(name, job);
        ASSERT_THAT(ids_of(sites), ElementsAre("007", "T\u014dtara"));
        expect_at(sites[0], Reprojection("EPSG:2193", "EPSG:4326")(home), 1e-6);
        job.source.where = "lot <> '007'";
        EXPECT_THAT(ids_of(sites_in(name, job)), ElementsAre("T\u014dtara"));
    }

    /// The areas of the parts of each footprint.
    std::vector<double> footprint_areas(const std::string& name) const {
        Notices notices;
        std::vector<double> areas;
        for_each_feature(*open_features(path(name), {.key = "layers.buildings"}, notices), [&](const Feature& feature) {
            for (const Shape& part : read_parts(feature.wkb)) {
                areas.insert(areas.end(), part.area > 0 ? 1 : 0, part.area);
            }
        });
        return areas;
    }
};

TEST_F(VectorFormats, EachFormatGivesTheSameSitesAndTakesAFilter) {
    for (const auto& [name, arguments] :
         std::vector<std::pair<std::string, std::string>>{{"a.shp", "-lco ENCODING=UTF-8"},
                                                          {"a.gdb", "-f OpenFileGDB -nlt POLYGON"},
                                                          {"a.tab", "-dsco ENCODING=CP1257 -lco ENCODING=CP1257"},
                                                          {"a.kml", "-f LIBKML"},
                                                          {"a.kmz", "-f LIBKML"},
                                                          {"a.geojson", ""},
                                                          {"a.fgb", "-lco SPATIAL_INDEX=NO"},
                                                          {"a.gml", "-f GML"},
                                                          {"b.csv", "-lco GEOMETRY=AS_WKT"},
                                                          {"zm.gpkg", "-dim XYZM -nlt MULTISURFACEZM"}}) {
        convert("lots.gpkg", name, arguments);
        expect_lots(name);
        EXPECT_FALSE(is_raster(path(name)));
    }
    expect_lots("a.gdb/");
}

TEST_F(VectorFormats, ParquetIsRead) {
    if (GDALGetDriverByName("Parquet") == nullptr) {
        GTEST_SKIP() << "SKIPPED: this GDAL has no Parquet driver; scripts/test-current-gdal has one";
    }
    convert("lots.gpkg", "a.parquet");
    expect_lots("a.parquet");
    // From 100 m south, one building 9 m high and 20 m wide: s = 8 (10 + 5) / sqrt(9 * 20) = 8.94.
    const Row row =
        screen_one(points({{50, -100}}) + level_ground() + "[layers.buildings]\npath = 'a.parquet'\nheight = 'h'\n");
    EXPECT_NEAR(row["ms_n"], 0.9 + 0.1 * (8.94 - 6) / 6, 0.003);
}

TEST_F(VectorFormats, AMissingParquetDriverIsNamed) {
    if (GDALGetDriverByName("Parquet") != nullptr) {
        GTEST_SKIP() << "SKIPPED: this GDAL reads Parquet, so it is not refused";
    }
    write("a.parquet", "PAR1");
    EXPECT_THAT(refusal_of("a.parquet"), HasSubstr("built without that driver"));
}

TEST_F(VectorFormats, AShapefileDoesWithoutItsSideFiles) {
    convert("lots.gpkg", "a.shp", "-lco ENCODING=UTF-8");
    fs::remove(path("a.cpg"));
    expect_lots("a.shp");
    fs::remove(path("a.shx"));
    expect_lots("a.shp");
    EXPECT_FALSE(fs::exists(path("a.shx")));
    fs::remove(path("a.prj"));
    EXPECT_THAT(refusal_of("a.shp"), AllOf(HasSubstr("a.shp"), HasSubstr("sites.crs"), HasSubstr("look like NZTM")));
    expect_lots("a.shp", {{.crs = "2193"}});
    fs::remove(path("a.dbf"));
    EXPECT_THAT(ids_of(sites_in("a.shp", {{.crs = "2193"}})), ElementsAre("1", "2"));
    EXPECT_THAT(refusal_of("a.shp", {{.crs = "2193"}, "lot"}), HasSubstr(".dbf"));
    fs::resize_file(path("a.shp"), fs::file_size(path("a.shp")) - 40);
    EXPECT_THAT(refusal_of("a.shp", {{.crs = "2193"}}), HasSubstr("cut off"));
}

TEST_F(VectorFormats, AnArchiveGivesItsOneLayerOrTheOneNamed) {
    convert("lots.gpkg", "a.shp", "-lco ENCODING=UTF-8");
    write("readme.txt", "Terms of use");
    write("._a.shp", "what macOS adds");
    zip("lots.zip", "export/", {"a.shp", "a.dbf", "a.prj", "readme.txt", "._a.shp"});
    expect_lots("lots.zip");
    expect_lots("/vsizip/lots.zip/export/a.shp");
    EXPECT_FALSE(is_raster(path("lots.zip")));

    convert("lots.gpkg", "a.gdb", "-f OpenFileGDB -nlt POLYGON");
    std::vector<std::string> names{"lots.gpkg"};
    for (const fs::directory_entry& entry : fs::directory_iterator(path("a.gdb"))) {
        names.push_back("a.gdb/" + entry.path().filename().string());
    }
    zip("two.zip", "", names);
    EXPECT_THAT(refusal_of("two.zip"), AllOf(HasSubstr("sites.layer"), HasSubstr("a.gdb, lots.gpkg")));
    expect_lots("two.zip", {{.layer = "a.gdb"}});
    expect_lots("two.zip/lots.gpkg");

    write("list.csv", "id,lon,lat\n007,175,-40\n");
    zip("list.zip", "", {"list.csv"});
    EXPECT_THAT(ids_of(sites_in("list.zip")), ElementsAre("007"));
    fs::copy(path("two.zip"), path("cut.zip"));
    fs::resize_file(path("cut.zip"), 500);
    EXPECT_THAT(refusal_of("cut.zip"), AllOf(HasSubstr("cut.zip"), HasSubstr("cut off")));
}

TEST_F(VectorFormats, AnArchiveOfTilesIsOneElevationModel) {
    write_raster(path("w.tif"), {{home - Point{500, 500}, home + Point{0, 500}}}, [](Point) { return 7.0; });
    write_raster(path("e.tif"), {{home - Point{0, 500}, home + Point{500, 500}}}, [](Point) { return 9.0; });
    zip("dem.zip", "tiles/", {"w.tif", "e.tif"});
    const auto rows = screen(points({{-100, 0}, {100, 0}}) + "[layers.elevation]\npath = 'dem.zip'\n");
    EXPECT_EQ(rows.at(0)["elevation"], 7);
    EXPECT_EQ(rows.at(1)["elevation"], 9);
}

TEST_F(VectorFormats, AWorkbookGivesTheSheetThatHoldsPositions) {
    write("notes.csv", "Notes,\nExported by,the council\n");
    write("list.csv", "Our sites,,\nid,Easting,Northing\n007,1320000,4950000\n8,#REF!,4950000\n");
    for (const std::string name : {"a.xlsx", "a.ods"}) {
        convert("notes.csv", name);
        convert("list.csv", name, "-update");
        const std::vector<Site> sites = sites_in(name);
        ASSERT_THAT(ids_of(sites), ElementsAre("007", "8")) << name;
        expect_at(sites[0], {169.4130, -45.5472}, 1e-4);
        EXPECT_THAT(sites[1].problem, HasSubstr("row 4: 'Easting': '#REF!'"));
        convert("list.csv", name, "-update -nln more");
        EXPECT_THAT(refusal_of(name), AllOf(HasSubstr("sites.layer"), HasSubstr("list, more")));
        EXPECT_EQ(sites_in(name, {{.layer = "More", .where = "id = '8'"}}).size(), 1U);
        const std::string archive = name.substr(2) + ".zip";
        zip(archive, "", {name});
        EXPECT_EQ(sites_in(archive, {{.layer = "list"}}).size(), 2U);
    }
}

TEST_F(VectorFormats, TheFoldersOfAKmlFileAreOneLayer) {
    const auto folder = [](const std::string& name) {
        return fmt::format("<Folder><name>{0}</name><Placemark><name>{0} hall</name><Point><coordinates>175,-40,0"
                           "</coordinates></Point></Placemark></Folder>",
                           name);
    };
    write("a.kml", "<?xml version='1.0'?><kml xmlns='http://www.opengis.net/kml/2.2'><Document>" + folder("North") +
                       folder("South") + "</Document></kml>");
    EXPECT_THAT(ids_of(sites_in("a.kml")), ElementsAre("North hall", "South hall"));
    EXPECT_THAT(ids_of(sites_in("a.kml", {{.layer = "South"}})), ElementsAre("South hall"));
}

TEST_F(VectorFormats, OnlyTheBuildingsOfAStreetMapAreFootprints) {
    write("a.osm", R"(<?xml version="1.0"?><osm version="0.6">
        <node id="4" lon="175" lat="-40"/><node id="3" lon="175.0001" lat="-40"/>
        <node id="2" lon="175.0001" lat="-40.0001"/><node id="1" lon="175" lat="-40.0001"/>
        <way id="7"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="1"/>
          <tag k="building" v="house"/><tag k="height" v="6 m"/></way>
        <way id="8"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="landuse" v="grass"/></way></osm>)");
    const std::vector<Site> sites = sites_in("a.osm", {.columns = {{&input::height, "height"}}});
    ASSERT_THAT(ids_of(sites), ElementsAre("way/7"));
    expect_at(sites[0], {175.00005, -40.00005});
    EXPECT_EQ(sites[0].columns[input::height], 6);
    EXPECT_THAT(ids_of(sites_in("a.osm", {{.where = "landuse = 'grass'"}})), ElementsAre("way/8"));
    EXPECT_EQ(footprint_areas("a.osm").size(), 1U);
}

TEST_F(VectorFormats, CurvesSolidsAndPartsGiveTheGroundThatTheyCover) {
    write("shapes.csv",
          "wkt\n\"CURVEPOLYGON (CIRCULARSTRING (0 0, 20 0, 0 0))\"\n"
          "\"POLYGON ZM ((0 0 1 2, 4 0 1 2, 4 4 1 2, 0 0 1 2))\"\n"
          "POLYGON EMPTY\n"
          "\"MULTIPOLYGON (((0 0, 2 0, 2 2, 0 0)), ((5 5, 9 5, 9 6, 5 6, 5 5)))\"\n"
          "\"TIN Z (((0 0 3, 6 0 3, 6 6 5, 0 0 3)), ((0 0 3, 6 6 5, 0 6 5, 0 0 3)), ((0 0 0, 6 0 0, 6 0 3, 0 0 0)))\"\n"
          "\"MULTIPOLYGON Z (((0 0 0, 5 0 0, 5 5 0, 0 5 0, 0 0 0)), ((0 0 3, 5 0 3, 5 5 3, 0 5 3, 0 0 3)), "
          "((0 0 0, 5 0 0, 5 0 3, 0 0 3, 0 0 0)))\"\n");
    EXPECT_THAT(footprint_areas("shapes.csv"), ElementsAre(::testing::DoubleNear(314.16, 0.5), 8, 2, 4, 36, 25));
}

TEST_F(VectorFormats, ALayerNeverQuietlyLosesAGeometry) {
    const std::string job = points() + "[layers.buildings]\ndefault_height = 9\n";
    write("a.csv", fmt::format("wkt\n\"{}\"\n\"POLYGON ((1 2, 3\"\n", box_wkt(home, 9, 9)));
    EXPECT_THAT(refusal(job + "path = 'a.csv'\ncrs = 'NZTM'\n", 1), HasSubstr("a.csv, line 3"));
    write("a.geojson", R"({"type": "Polygon", "coordinates": [[[1800000, 5580000], [1800009, 5580000],
                           [1800009, 5580009], [1800000, 5580000]]]})");
    EXPECT_THAT(refusal(job + "path = 'a.geojson'\n"),
                AllOf(HasSubstr("layers.buildings.crs"), HasSubstr("like NZTM")));
}

TEST_F(VectorFormats, AGeoPackagesFilterKeepsTheOrderAndRefusesUnknownColumns) {
    GDALDatasetH file =
        GDALOpenEx(path("lots.gpkg").c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, nullptr, nullptr, nullptr);
    GDALDatasetExecuteSQL(file, "CREATE INDEX falling ON layer (h DESC)", nullptr, nullptr);
    GDALDatasetCreateLayer(file, "owners", nullptr, wkbNone, nullptr);
    GDALClose(file);
    EXPECT_THAT(ids_of(sites_in("lots.gpkg", {{.where = "\"h\" BETWEEN 1 AND 10"}, "lot"})),
                ElementsAre("007", "T\u014dtara"));
    EXPECT_THAT(refusal_of("lots.gpkg", {{.where = "\"intent\" <> 'Road'"}}), HasSubstr("no column 'intent'"));
}

TEST_F(VectorFormats, AGeometryPastTheLimitFailsItsSite) {
    GDALDatasetH file =
        GDALOpenEx(path("lots.gpkg").c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, nullptr, nullptr, nullptr);
    OGRLayerH layer = GDALDatasetGetLayer(file, 0);
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
    OGRGeometryH line = OGR_G_CreateGeometry(wkbLineString);
    OGR_G_SetPointCount(line, limits::vertices + 1);
    OGR_F_SetGeometryDirectly(feature, line);
    EXPECT_EQ(OGR_L_CreateFeature(layer, feature), OGRERR_NONE);
    OGR_F_Destroy(feature);
    GDALClose(file);
    const std::vector<Site> sites = sites_in("lots.gpkg");
    EXPECT_EQ(sites.at(1).problem, "");
    EXPECT_THAT(sites.at(2).problem, HasSubstr("limit of 5000000 vertices"));
}

} // namespace
} // namespace sitehazard::testing
