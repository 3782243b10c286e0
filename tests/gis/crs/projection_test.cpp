#include "base/error.hpp"
#include "gis/crs/identify.hpp"
#include "model/geometry/direction.hpp"
#include "support/workspace.hpp"

#include <ogr_spatialref.h>

#include <filesystem>
#include <random>

namespace sitehazard::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

TEST(GisCrs, NztmIsEastFirstAndHasItsDefinedOrigin) {
    // LINZS25002: the central meridian is 173 E, with a false origin of 1,600,000 and 10,000,000, and a scale of
    // 0.9996.
    const ProjectionPtr nztm = Projection::of("EPSG:2193");
    EXPECT_LT(length(nztm->from_lonlat(Point{173, 0}) - Point{1'600'000, 10'000'000}), 0.001);
    EXPECT_NEAR(length(nztm->frame_at({173, -41}).y_axis), 0.9996, 1e-6);
    // Convergence is atan(tan(difference in longitude) sin(latitude)).
    const Point north = nztm->frame_at({174.78, -41.29}).y_axis;
    EXPECT_NEAR(north.x / north.y, std::tan(1.78 * degree) * std::sin(41.29 * degree), 1e-5);
}

TEST(GisCrs, ProjectionsAreWithinAMicrometreOfProjAndDoNotDependOnOrder) {
    struct Case {
        int code;
        Box area;
    };
    // NZTM, the Chathams' across the date line, an MGA zone and far beyond it, Albers, and an old datum.
    for (const auto& [code, area] : {Case{2193, {{166, -48}, {179, -34}}}, Case{3793, {{179, -45}, {184, -43}}},
                                     Case{7855, {{125, -44}, {155, -10}}}, Case{3577, {{112, -44}, {154, -10}}},
                                     Case{27200, {{172, -42}, {176, -37}}}}) {
        const ProjectionPtr projection = Projection::of(fmt::format("EPSG:{}", code));
        OGRSpatialReference own;
        OGRSpatialReference degrees;
        own.importFromEPSG(code);
        degrees.importFromEPSG(4326);
        own.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
        degrees.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
        using Exact = std::unique_ptr<OGRCoordinateTransformation>;
        const Exact there(OGRCreateCoordinateTransformation(&degrees, &own));
        const Exact back(OGRCreateCoordinateTransformation(&own, &degrees));
        std::mt19937 chance(code);
        std::vector<Point> positions;
        std::vector<Point> one_by_one;
        for (int i = 0; i < 300; ++i) {
            const Point position{std::remainder(std::uniform_real_distribution(area.min.x, area.max.x)(chance), 360),
                                 std::uniform_real_distribution(area.min.y, area.max.y)(chance)};
            Point exact = position;
            ASSERT_TRUE(there->Transform(1, &exact.x, &exact.y));
            positions.insert(positions.begin(), position);
            one_by_one.insert(one_by_one.begin(), projection->from_lonlat(position));
            EXPECT_LT(length(one_by_one.front() - exact), 1e-6) << code;
            const Point found = projection->to_lonlat(exact);
            ASSERT_TRUE(back->Transform(1, &exact.x, &exact.y));
            EXPECT_LT(length(found - exact) * 111'000, 1e-6) << code;
        }
        Projection(own).from_lonlat(positions);
        EXPECT_EQ(positions, one_by_one) << code;
    }
}

TEST(GisCrs, EverySpellingGivesOneObject) {
    const ProjectionPtr nztm = Projection::of("EPSG:2193");
    for (const std::string name : {"2193", "NZTM", "epsg 2193", " nztm2000 "}) {
        EXPECT_EQ(Projection::of(name), nztm) << name;
    }
    EXPECT_EQ(epsg_code(nztm->wkt()), 2193);
    EXPECT_EQ(epsg_code(Projection::of("+proj=tmerc +lon_0=171.3 +datum=WGS84")->wkt()), 0);
    EXPECT_THROW(Projection::of("Mercatorish"), ValueError);
}

TEST(GisCrs, DegreesWrapAtTheDateLine) {
    const ProjectionPtr degrees = Projection::of("EPSG:4326");
    EXPECT_EQ(degrees->to_lonlat(Point{183.5, -44}), (Point{-176.5, -44}));
    EXPECT_FALSE(is_finite(degrees->to_lonlat(Point{-41, 174})));
    EXPECT_EQ((LayerCrs{degrees, 178}.from_lonlat(Point{-176.5, -44})), (Point{183.5, -44}));
}

TEST(GisCrs, AMissingCrsIsRefusedAndAnOldDatumIsNoticed) {
    Notices notices;
    EXPECT_THAT(
        [&] {
            projection_of(nullptr, {.key = "sites"}, "a.shp", notices, {1'750'000, 5'430'000});
        },
        ThrowsMessage<JobError>(HasSubstr("look like NZTM")));
    projection_of(nullptr, {.key = "sites", .crs = "NZTM"}, "a.shp", notices);
    EXPECT_TRUE(notices.list().empty());
    projection_of(nullptr, {.key = "sites", .crs = "NZMG"}, "a.shp", notices, {2'660'000, 5'990'000});
    ASSERT_EQ(notices.list().size(), 1U);
    EXPECT_THAT(notices.list()[0].text, HasSubstr("NZGD49 to WGS 84"));
}

class GisDatums : public Workspace {};

TEST_F(GisDatums, Gda94BesideGda2020IsNotShiftedAndSaysSo) {
    const Point melbourne{320'000, 5'812'000};
    const auto job = [&](int sites, int buildings) {
        const std::string site_file = fmt::format("sites{}.shp", sites);
        const std::string building_file = fmt::format("buildings{}_{}.gpkg", sites, buildings);
        std::filesystem::remove(path(site_file));
        FeatureFile(path(site_file), sites, {"id"}).add(point_wkt(melbourne), {1.0});
        FeatureFile(path(building_file), buildings, {"h"}).add(box_wkt(melbourne + Point{0, 30}, 14, 10), {6.0});
        return fmt::format("[sites]\npath = '{}'\n[defaults]\nmt = 1\n[layers.buildings]\npath = '{}'\nheight = 'h'\n",
                           site_file, building_file);
    };
    const Row old_datum = screen_one(job(28355, 28355));
    EXPECT_THAT(last_log, Not(HasSubstr("GDA2020")));
    const Row new_datum = screen_one(job(7855, 7855));
    EXPECT_THAT(last_log, Not(HasSubstr("GDA94")));
    EXPECT_NEAR(old_datum["latitude"], new_datum["latitude"], 1e-7); // a shift would be 1.3e-5
    for (const auto& [sites, buildings] : {std::pair{28355, 7855}, {7855, 28355}}) {
        screen_one(job(sites, buildings));
        EXPECT_THAT(last_log, HasSubstr("GDA94 and some on GDA2020"));
        EXPECT_THAT(read_file(path("out.gpkg.run.json")), HasSubstr("datums_mixed"));
        EXPECT_THAT(program({"check", "job.toml"}).log, HasSubstr("GDA2020. No shift"));
    }
}

} // namespace
} // namespace sitehazard::testing
