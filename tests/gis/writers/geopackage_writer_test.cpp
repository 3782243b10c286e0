#include "gis/writers/geopackage_writer.hpp"

#include "gis/crs/projection.hpp"
#include "gis/geometry/shape.hpp"
#include "model/style/palette.hpp"
#include "support/workspace.hpp"

#include <gdal.h>
#include <ogr_api.h>

#include <numeric>
#include <random>

namespace sitehazard::testing {
namespace {

class GeoPackageFile : public Workspace {
protected:
    ~GeoPackageFile() override { GDALClose(dataset_); }

    /// Points on a lattice 60 wide and 10 m apart, written in a shuffled order, and a row without a geometry.
    void write_lattice(int count) {
        GDALClose(dataset_);
        const std::string file = path(std::to_string(count) + ".gpkg");
        const Legend zones{"wind_zone", "Wind zone", {{"Low", "Low"}}};
        const Schema schema{.fields = {{"n", FieldType::integer}},
                            .crs_wkt = Projection::of("EPSG:2193")->wkt(),
                            .geometry_types = {1},
                            .styles = {{zones.title, feature_style(zones, Symbol::point)}}};
        GeoPackageWriter writer(file, file, schema, {});
        std::vector<std::int64_t> order(count + 1);
        std::iota(order.begin(), order.end(), 0);
        std::shuffle(order.begin(), order.end(), std::mt19937(7));
        for (const std::int64_t n : order) {
            const auto [row, col] = std::div(static_cast<int>(n), 60);
            std::string cells;
            put_cell(cells, n);
            writer.add(n + 1, n < count ? point_wkb(home + Point{0.01 + 10 * col, 0.01 + 10 * row}) : "", cells);
        }
        writer.finish();
        dataset_ = GDALOpenEx(file.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, nullptr, nullptr, nullptr);
    }

    std::string ask(const std::string& sql) {
        OGRLayerH rows = GDALDatasetExecuteSQL(dataset_, sql.c_str(), nullptr, nullptr);
        if (rows == nullptr) {
            return {};
        }
        OGRFeatureH row = OGR_L_GetNextFeature(rows);
        std::string answer = OGR_F_GetFieldAsString(row, 0);
        OGR_F_Destroy(row);
        GDALDatasetReleaseResultSet(dataset_, rows);
        return answer;
    }

    OGRLayerH sites() { return GDALDatasetGetLayerByName(dataset_, "sites"); }

private:
    GDALDatasetH dataset_ = nullptr;
};

TEST_F(GeoPackageFile, ThePackedIndexIsSoundAtEveryDepth) {
    for (const int count : {0, 1, 51, 52, 3000}) { // a node holds 51
        write_lattice(count);
        EXPECT_EQ(ask("SELECT rtreecheck('rtree_sites_geom')"), "ok") << count;
        EXPECT_EQ(ask("SELECT count(*) FROM rtree_sites_geom"), std::to_string(count));
        EXPECT_EQ(OGR_L_GetFeatureCount(sites(), 0), count + 1);
    }
    OGR_L_SetSpatialFilterRect(sites(), home.x + 100, home.y + 200, home.x + 130.02, home.y + 240.02);
    EXPECT_EQ(OGR_L_GetFeatureCount(sites(), 1), 4 * 5);
}

TEST_F(GeoPackageFile, LaterEditsKeepTheIndexInStep) {
    write_lattice(600);
    ask("DELETE FROM sites WHERE n % 2 = 0");
    EXPECT_EQ(ask("SELECT count(*) FROM rtree_sites_geom"), "300");
    EXPECT_EQ(ask("SELECT rtreecheck('rtree_sites_geom')"), "ok");
    EXPECT_EQ(ask("SELECT styleName FROM layer_styles WHERE useAsDefault AND f_table_name = 'sites'"), "Wind zone");
}

} // namespace
} // namespace sitehazard::testing
