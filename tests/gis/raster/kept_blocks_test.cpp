#include "support/workspace.hpp"

#include <filesystem>

namespace sitehazard::testing {
namespace {

/// LiDAR of 2 m cells, whose averages are kept in blocks of 2,560 m.
class KeptBlocks : public Workspace {
protected:
    void write_lidar(const std::string& name, double west, double east, const std::function<double(Point)>& height) {
        write_raster(path(name), {.box = {home + Point{west, -100}, home + Point{east, 100}}, .cell = 2},
                     [&height](Point p) { return height(p - home); });
    }

    Row screen_at(double east) { return screen_one(points({{east, 5}}) + "[layers.elevation]\npath = '?.tif'\n"); }

    [[nodiscard]] std::map<std::string, std::filesystem::file_time_type> blocks() const {
        std::map<std::string, std::filesystem::file_time_type> all;
        for (const auto& entry : std::filesystem::directory_iterator(path(".sitehazard-cache"))) {
            all[entry.path()] = entry.last_write_time();
        }
        return all;
    }
};

TEST_F(KeptBlocks, ANoticeOfZerosIsKeptWithItsBlock) {
    write_lidar("a.tif", 0, 200, [](Point p) { return length(p - Point{100, 0}) < 40 ? 0 : 300; });
    write_lidar("b.tif", 20'600, 20'800, [](Point) { return 300; });
    screen(points({{20, 5}, {20'700, 5}}) + "[layers.elevation]\npath = '?.tif'\n");
    EXPECT_THAT(last_log, HasSubstr("taken as gaps"));
    const auto kept = blocks();
    EXPECT_EQ(kept.size(), 2);

    EXPECT_EQ(screen_at(20)["elevation"], 300);
    EXPECT_THAT(last_log, HasSubstr("taken as gaps"));
    EXPECT_EQ(screen_at(20'700)["elevation"], 300);
    EXPECT_THAT(last_log, Not(HasSubstr("zeros")));
    EXPECT_EQ(blocks(), kept);
}

TEST_F(KeptBlocks, ZerosAreJudgedAgainWhenTheTileBesideThemChanges) {
    // The second tile lies wholly in the next block.
    write_lidar("a.tif", 0, 2560, [](Point) { return 0; });
    write_lidar("b.tif", 2560, 2760, [](Point p) { return (p.x - 2560) / 100; });
    EXPECT_EQ(screen_at(2400)["elevation"], 0);
    write_lidar("b.tif", 2560, 2760, [](Point) { return 300; });
    EXPECT_TRUE(screen_at(2400).flagged("no_elevation"));
}

} // namespace
} // namespace sitehazard::testing
