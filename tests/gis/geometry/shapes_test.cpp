#include "base/error.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/geometry/wkb.hpp"

#include <gmock/gmock.h>
#include <ogr_geometry.h>

#include <random>

namespace sitehazard::testing {
namespace {

std::string wkb_from(std::string_view text) {
    std::string wkb;
    parse_geometry(text, wkb);
    return wkb;
}

TEST(GisShapes, TheCentreOfAHorseshoeIsMovedOntoIt) {
    // # #
    // # #
    // ###
    const Shape shape = read_shape(wkb_from("POLYGON ((0 0,3 0,3 3,2 3,2 1,1 1,1 3,0 3,0 0))"));
    EXPECT_EQ(shape.area, 7);
    EXPECT_NEAR(shape.centroid.y, (3 * 0.5 + 4 * 2) / 7, 1e-12);
    EXPECT_FALSE(contains(shape.rings, shape.centroid));
    EXPECT_TRUE(contains(shape.rings, shape.centre));
    EXPECT_FALSE(shape.repaired);
}

TEST(GisShapes, ARingIsRepairedJustWhereGdalFindsItInvalid) {
    // On so small a lattice, corners often repeat, line up and lie on other edges.
    const ErrorTrap quiet;
    std::mt19937 chance(1);
    std::array<int, 2> counts{};
    for (int i = 0; i < 3000; ++i) {
        const auto corner = [&] {
            const double x = 1'750'000 + 0.1 * static_cast<double>(chance() % 5);
            return fmt::format("{} {}", x, 5'430'000 + 0.1 * static_cast<double>(chance() % 5));
        };
        const std::string first = corner();
        std::string text = "POLYGON ((" + first;
        for (int more = 2 + i % 5; more > 0; --more) {
            text += "," + corner();
        }
        const std::string wkb = wkb_from(text.append(",").append(first).append("))"));
        const bool is_valid = ogr_from_wkb(wkb)->IsValid() != 0;
        EXPECT_EQ(read_shape(wkb).repaired, !is_valid) << text;
        ++counts[is_valid ? 1 : 0];
    }
    EXPECT_THAT(counts, ::testing::Each(::testing::Gt(500)));
}

TEST(GisShapes, ARepairKeepsAllTheGround) {
    const Shape bow_tie = read_shape(wkb_from("POLYGON ((0 0,2 2,2 0,0 2,0 0))"));
    EXPECT_TRUE(bow_tie.repaired);
    EXPECT_EQ(bow_tie.area, 2);
    const std::vector<Shape> parts =
        read_parts(wkb_from("MULTIPOLYGON (((0 0,2 0,2 1,0 1,0 0)),((1 0,3 0,3 1,1 1,1 0)),((5 0,6 0,6 1,5 1,5 0)))"));
    ASSERT_EQ(parts.size(), 2U);
    EXPECT_EQ(parts[0].area * parts[1].area, 3);
    EXPECT_EQ(parts[0].area + parts[1].area, 4);
}

TEST(GisShapes, LinesAndRingsAreKeptApart) {
    const std::string wkb =
        wkb_from("GEOMETRYCOLLECTION (LINESTRING (7 7,8 9),POLYGON ((0 0,1 0,0 1,0 0)),POINT (5 6))");
    const Rings lines = read_lines(wkb);
    ASSERT_EQ(lines.size(), 5U);
    EXPECT_EQ(lines[1], (Point{8, 9}));
    EXPECT_EQ(lines[3], (Point{5, 6}));
    EXPECT_EQ(read_shape(wkb).rings.size(), 5U);
}

TEST(GisShapes, OverlapsAreSharesOfEachArea) {
    const std::vector<Overlap> found =
        overlaps_between({wkb_from("POLYGON ((4 0,5 0,5 1,4 1,4 0))"), wkb_from("POLYGON ((0 0,2 0,2 1,0 1,0 0))")},
                         {wkb_from("POLYGON ((1 0,4 0,4 1,1 1,1 0))")});
    ASSERT_EQ(found.size(), 1U); // a shared border is no overlap
    EXPECT_EQ(found[0].first, 1U);
    EXPECT_DOUBLE_EQ(found[0].share_of_first, 0.5);
    EXPECT_DOUBLE_EQ(found[0].share_of_second, 1.0 / 3);
}

TEST(GisWkb, EveryFormOfTextGivesTheSameBytes) {
    for (const std::string_view text : {"POINT (1 2)", "POINT M (1 2 9)", R"({"type":"Point","coordinates":[1,2]})",
                                        "0101000000000000000000F03F0000000000000040"}) {
        EXPECT_TRUE(looks_like_geometry(text)) << text;
        EXPECT_EQ(wkb_from(text), point_wkb({1, 2})) << text;
    }
    std::string wkb;
    EXPECT_EQ(parse_geometry("SRID=2193;POINT (1 2)", wkb), 2193);
    EXPECT_EQ(parse_geometry("010100002091080000000000000000F03F0000000000000040", wkb), 0x891);
    EXPECT_FALSE(looks_like_geometry("Point Chevalier"));
    EXPECT_THROW(wkb_from("POINT (1 2) and more"), ValueError);
}

TEST(GisWkb, MixedTypesArePromotedToOne) {
    // ISO 13249-3: 1 is a point, 3 a polygon, 4 and 6 their multiples, and 1000 adds Z.
    EXPECT_EQ(common_wkb_type({0, 3}), 3U);
    EXPECT_EQ(common_wkb_type({1003, 6}), 1006U);
    EXPECT_EQ(common_wkb_type({1, 3}), 0U);
    EXPECT_EQ(as_type(point_wkb({1, 2}), 1004), wkb_from("MULTIPOINT Z ((1 2 0))"));
    EXPECT_EQ(as_type("", 1004), "");
}

TEST(GisWkb, GeoJsonRunsAnticlockwiseInDegrees) {
    std::string json =
        geojson_geometry(wkb_from("POLYGON ((170 -41,170 -40,171 -41,170 -41))"), *Projection::of("EPSG:4326"));
    std::erase(json, ' ');
    EXPECT_THAT(json, ::testing::HasSubstr("[[[170.0,-41.0],[171.0,-41.0],[170.0,-40.0],"));
    const Point moved = wkb_box(reprojected(point_wkb({1'600'000, 10'000'000}), *Projection::of("EPSG:2193"))).min;
    EXPECT_LT(length(moved - Point{173, 0}), 1e-9);
}

} // namespace
} // namespace sitehazard::testing
