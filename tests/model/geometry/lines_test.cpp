#include "model/geometry/geodesy.hpp"
#include "model/geometry/lines.hpp"
#include "support/grids.hpp"

#include <gtest/gtest.h>

namespace sitehazard::testing {
namespace {

TEST(IndexedLines, AgreeWithMeasuringEverySegmentAndCountingCrossings) {
    Dice dice(7);
    Rings rings;
    for (const double sense : {1.0, -1.0}) { // two ragged stars, drawn opposite ways round
        const std::size_t first = rings.size();
        for (int bearing = 0; bearing < 360; bearing += 2) {
            rings.push_back(Point{174 + 0.011 * sense, -41} + towards(sense * bearing) * dice(0.002, 0.01));
        }
        rings.push_back(Point(rings[first]));
        rings.push_back(no_point);
    }
    const LandRings outline(rings);
    for (int i = 0; i < 2000; ++i) {
        const Point position{dice(173.97, 174.03), dice(-41.015, -40.985)};
        const LocalPlane plane(position);
        Rings metres(rings.size());
        std::transform(rings.begin(), rings.end(), metres.begin(), [&plane](Point p) { return plane.offset(p); });
        const Lines::Nearest nearest = outline.lines().nearest_to(position);
        ASSERT_NEAR(1000 * length(nearest.offset), length(nearest_on(metres, {})), 1e-6);
        ASSERT_EQ(outline.holds(position, nearest), contains(rings, position));
    }
}

TEST(IndexedLines, MayBeEmptyOrOnePoint) {
    EXPECT_EQ(Lines().kilometres_to({174, -41}), infinity);
    const Lines point(parse_path("180 45"));
    EXPECT_NEAR(point.kilometres_to({-179.9, 45}), 7.8847, 0.001);
    EXPECT_EQ(point.kilometres_to({-179.9, 45}, 7), infinity);
}

} // namespace
} // namespace sitehazard::testing
