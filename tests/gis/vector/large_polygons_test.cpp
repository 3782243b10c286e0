#include "gis/vector/ogr_layer.hpp"
#include "gis/vector/polygon_layer.hpp"
#include "support/workspace.hpp"

#include <ogr_geometry.h>

#include <numbers>
#include <random>

namespace sitehazard::testing {
namespace {

using Corners = std::vector<Point>;

/// Polygons of thousands of corners, whose answers are compared with what GDAL makes of each as a whole.
class LargePolygons : public Workspace {
protected:
    /// A ring round a place, at a distance that depends on the angle.
    static Corners ring_round(Point centre, int count, const std::function<double(double)>& reach) {
        Corners corners;
        for (int i = 0; i < count; ++i) {
            const double turn = 2 * std::numbers::pi * i / count;
            corners.push_back(home + centre + Point{std::cos(turn), std::sin(turn)} * reach(turn));
        }
        return corners;
    }

    /// A strip that winds four times round, so that its chords cross one another.
    static Corners spiral() {
        Corners out;
        Corners back;
        for (int i = 0; i < 1500; ++i) {
            const double turn = 8 * std::numbers::pi * i / 1500;
            const Point way{std::cos(turn), std::sin(turn)};
            out.push_back(home + way * (60 + 16 * turn));
            back.push_back(home + way * (10 + 16 * turn));
        }
        out.insert(out.end(), back.rbegin(), back.rend());
        return out;
    }

    /// As if traced from a raster: a comb with many teeth of one height, and a corner every 5 m.
    static Corners comb() {
        Corners turns{{-400, -400}, {400, -400}};
        for (int x = 400; x > -400; x -= 100) {
            turns.insert(turns.end(), {{x + 0.0, 400}, {x - 50.0, 400}, {x - 50.0, -300}, {x - 100.0, -300}});
        }
        Corners corners;
        for (std::size_t i = 0; i < turns.size(); ++i) {
            const Point side = turns[(i + 1) % turns.size()] - turns[i];
            for (int along = 0; along < length(side); along += 5) {
                corners.push_back(home + turns[i] + Point{side.x / length(side), side.y / length(side)} * along);
            }
        }
        return corners;
    }

    static std::string ring_text(const Corners& corners) {
        const std::string wkt = polygon_wkt(corners);
        return wkt.substr(wkt.find("((") + 1, wkt.size() - wkt.find("((") - 2);
    }

    /// A ragged shore with many lakes, of which one is ragged too and has an island.
    static std::string lake_country() {
        const auto ragged = [](double mean) {
            return [mean](double turn) { return mean * (1 + 0.1 * std::sin(40 * turn) + 0.03 * std::sin(333 * turn)); };
        };
        std::string lakes = ring_text(ring_round({}, 900, ragged(150)));
        for (const Point lake : ring_round({}, 30, [](double) { return 270; })) {
            lakes += "," + ring_text(ring_round(lake - home, 5, [](double) { return 20; }));
        }
        return "MULTIPOLYGON((" + ring_text(ring_round({}, 2000, ragged(420))) + "," + lakes + "),(" +
               ring_text(ring_round({}, 300, ragged(70))) + "))";
    }

    std::unique_ptr<PolygonLayer> layer_of(const std::string& wkt) {
        const std::string file = path(std::to_string(++files_) + ".gpkg");
        FeatureFile(file, 2193, {}).add(wkt);
        return std::make_unique<PolygonLayer>(*open_ogr_layer(file, {.key = "layers.zones"}, notices_), Box{},
                                              [](const Feature&) { return 7.0; });
    }

    static std::unique_ptr<OGRGeometry> whole_of(const std::string& wkt) {
        OGRGeometry* geometry = nullptr;
        EXPECT_EQ(OGRGeometryFactory::createFromWkt(wkt.c_str(), nullptr, &geometry), OGRERR_NONE);
        return std::unique_ptr<OGRGeometry>(geometry);
    }

    static double area_of(OGRGeometry* geometry) { return OGR_G_Area(OGRGeometry::ToHandle(geometry)); }

    [[nodiscard]] Rings parcel_of(Corners corners) const {
        corners.push_back(corners.front());
        std::transform(corners.begin(), corners.end(), corners.begin(), std::cref(to_degrees));
        corners.push_back(no_point);
        return corners;
    }

    void compare_with_whole(const std::string& wkt) {
        const auto layer = layer_of(wkt);
        const auto whole = whole_of(wkt);
        ASSERT_TRUE(whole->IsValid());
        std::mt19937 chance(1);
        std::uniform_real_distribution<double> across(-500, 500);
        int straddling = 0;
        for (int i = 0; i < 80; ++i) {
            const Point at = home + Point{across(chance), across(chance)};
            const OGRPoint point(at.x, at.y);
            const double distance = whole->Distance(&point);
            EXPECT_EQ(known(layer->value_at(to_degrees(at))), distance == 0) << i;
            EXPECT_EQ(layer->value_at(to_degrees(at), distance + 0.001), 7) << i;
            EXPECT_TRUE(distance < 0.002 || !known(layer->value_at(to_degrees(at), distance - 0.001))) << i;

            const Corners corners = ring_round(at - home, 5, [i](double) { return 5 + i; });
            const auto outline = whole_of(polygon_wkt(corners));
            const std::unique_ptr<OGRGeometry> common(whole->Intersection(outline.get()));
            const double share = area_of(common.get()) / area_of(outline.get());
            straddling += share > 0.01 && share < 0.99 ? 1 : 0;
            Rings ground = parcel_of(corners);
            if (share == 0 || share > 0.01) {
                EXPECT_EQ(layer->values_under(ground).size(), share > 0 ? 1 : 0) << i;
            }
            if (share < 0.99 || share > 0.999999) {
                EXPECT_EQ(layer->uncovered(ground).empty(), share > 0.99) << i;
            }
            for (const PolygonLayer::Share& found : layer->shares_under(ground)) {
                EXPECT_NEAR(found.of_parcel, share, 1e-4) << i;
                EXPECT_NEAR(found.of_polygon, area_of(common.get()) / area_of(whole.get()), 1e-6) << i;
            }
            EXPECT_EQ(layer->shares_under(ground).size(), share > 0 ? 1 : 0) << i;
            EXPECT_NEAR(layer->take_from(ground), 1 - share, 1e-4) << i;
        }
        EXPECT_GT(straddling, 20);

        const OGRPreparedGeometryUniquePtr prepared(OGRCreatePreparedGeometry(OGRGeometry::ToHandle(whole.get())));
        for (int i = 0; i < 40; ++i) {
            const Point corner =
                layer->to_cell()(home + (i == 0 ? Point{-550, 550} : Point{across(chance), across(chance)}));
            const int side = i == 0 ? 111 : 7; // the first holds it all, and so is drawn in strips
            const Grid<float> grid = layer->read({cell_index(corner.x), cell_index(corner.y), side, side});
            for (int cell = 0; cell < side * side; ++cell) {
                const int col = grid.window.col + cell % side;
                const int row = grid.window.row + cell / side;
                const Point centre = layer->to_cell().inverse()({col + 0.5, row + 0.5});
                OGRPoint point(centre.x, centre.y);
                EXPECT_EQ(grid.at(col, row) == 7,
                          OGRPreparedGeometryIntersects(prepared.get(), OGRGeometry::ToHandle(&point)) != 0);
            }
        }
    }

    const Reprojection to_degrees{"EPSG:2193", "EPSG:4326"};

private:
    Notices notices_;
    int files_ = 0;
};

TEST_F(LargePolygons, ASpiralAnswersAsAWholeEitherWayRound) {
    Corners corners = spiral();
    compare_with_whole(polygon_wkt(corners));
    std::reverse(corners.begin(), corners.end());
    compare_with_whole(polygon_wkt(corners));
}

TEST_F(LargePolygons, ATracedRasterAnswersAsAWhole) {
    compare_with_whole(polygon_wkt(comb()));
}

TEST_F(LargePolygons, LakesAndIslandsAnswerAsAWhole) {
    compare_with_whole(lake_country());
}

// Every edge lies on a line between cells, so many lie on the cuts between strips and on the sides of the box.
TEST_F(LargePolygons, ATracedRasterIsDrawnAsItWasWhereverTheCutsFall) {
    constexpr int side = 60;
    for (const unsigned percent : {50U, 80U}) { // many parts, and many holes
        std::mt19937 chance(percent);
        Grid<int> filled({cell_index(home.x / 10), cell_index(-home.y / 10), side, side}, 0);
        OGRMultiPolygon squares;
        for (int cell = 0; cell < side * side; ++cell) {
            const int col = cell % side;
            const int row = cell / side;
            if (chance() % 100 < percent) {
                filled.cells[cell] = 1;
                squares.addGeometry(whole_of(box_wkt(home + Point{10.0 * col + 5, -10.0 * row - 5}, 10, 10)).get());
            }
        }
        const auto layer = layer_of(std::unique_ptr<OGRGeometry>(squares.UnionCascaded())->exportToWkt());
        for (int shift = -6; shift < 6; ++shift) {
            const Window window{filled.window.col + shift, filled.window.row + shift, side - 4, side - 4};
            const Grid<float> grid = layer->read(window);
            int wrong = 0;
            for (int row = window.row; row < window.row + window.height; ++row) {
                for (int col = window.col; col < window.col + window.width; ++col) {
                    const bool is_filled = filled.window.contains(col, row) && filled.at(col, row) == 1;
                    wrong += (grid.at(col, row) == 7) != is_filled ? 1 : 0;
                }
            }
            EXPECT_EQ(wrong, 0) << percent << " %, shifted by " << shift;
        }
    }
}

TEST_F(LargePolygons, ASharedBorderIsNeitherGroundNorAGap) {
    const auto layer = layer_of(polygon_wkt(comb()));
    const auto strip_from = [this](double west) {
        return parcel_of(
            {home + Point{west, 0}, home + Point{west + 50, 0}, home + Point{west + 50, 200}, home + Point{west, 200}});
    };
    EXPECT_THAT(layer->values_under(strip_from(50)), ElementsAre(7));
    EXPECT_TRUE(layer->uncovered(strip_from(50)).empty());
    EXPECT_TRUE(layer->values_under(strip_from(0)).empty());
}

TEST_F(LargePolygons, GroundThatTwoPartsCoverIsNoHole) {
    const auto disc = [](double east) { return ring_text(ring_round({east, 0}, 500, [](double) { return 100; })); };
    for (const std::string& wkt : {"MULTIPOLYGON((" + disc(-50) + "),(" + disc(50) + "))",
                                   "GEOMETRYCOLLECTION(POLYGON(" + disc(-50) + "),POLYGON(" + disc(50) + "))"}) {
        const auto layer = layer_of(wkt);
        EXPECT_EQ(layer->value_at(to_degrees(home)), 7);
        EXPECT_TRUE(layer->uncovered(parcel_of(ring_round({}, 4, [](double) { return 70; }))).empty());
    }
}

} // namespace
} // namespace sitehazard::testing
