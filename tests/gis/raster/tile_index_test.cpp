#include "support/workspace.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cstdlib>
#include <filesystem>

namespace sitehazard::testing {
namespace {

/// 110 level tiles in a row, each as many metres high as its number. The site is on the one numbered 57.
class ManyTiles : public Workspace {
protected:
    ManyTiles() {
        std::filesystem::create_directory(path("dem"));
        for (int i = 1; i <= 110; ++i) {
            write_tile(i, i, i);
        }
    }

    void write_tile(int number, int place, double height) const {
        const Point corner = home + Point{100.0 * (place - 57) - 50, -50};
        write_raster(path(fmt::format("dem/{}.tif", number)),
                     {.box = {corner, corner + Point{100, 100}}, .options = {}}, [height](Point) { return height; });
    }

    double elevation() { return screen_one(points() + "[layers.elevation]\npath = 'dem/*.tif'\n")["elevation"]; }

    [[nodiscard]] nlohmann::json fingerprint() const {
        return nlohmann::json::parse(read_file(path("out.gpkg.run.json")))["inputs"]["elevation"]["fingerprint"];
    }

    [[nodiscard]] std::map<std::string, std::filesystem::file_time_type> indexes() const {
        std::map<std::string, std::filesystem::file_time_type> all;
        for (const auto& entry : std::filesystem::directory_iterator(path(".cache/sitehazard"))) {
            all[entry.path()] = entry.last_write_time();
        }
        return all;
    }
};

TEST_F(ManyTiles, TheIndexIsKeptAndChangesNothing) {
    EXPECT_EQ(elevation(), 57);
    const nlohmann::json first = fingerprint();
    ASSERT_TRUE(first.is_string());
    EXPECT_EQ(elevation(), 57);
    const auto kept = indexes();
    EXPECT_FALSE(kept.empty());
    EXPECT_EQ(elevation(), 57);
    EXPECT_EQ(indexes(), kept);
    EXPECT_EQ(fingerprint(), first);

    for (const auto& entry : kept) {
        std::filesystem::resize_file(entry.first, 500);
    }
    EXPECT_EQ(elevation(), 57);
    EXPECT_EQ(fingerprint(), first);
}

TEST_F(ManyTiles, ATileThatMovesUnderItsOldDateIsSeen) {
    EXPECT_EQ(elevation(), 57);
    const nlohmann::json first = fingerprint();
    for (const auto& [number, place] : {std::pair{57, 80}, {80, 57}}) {
        const auto dated = std::filesystem::last_write_time(path(fmt::format("dem/{}.tif", number)));
        write_tile(number, place, number);
        std::filesystem::last_write_time(path(fmt::format("dem/{}.tif", number)), dated);
    }
    EXPECT_EQ(elevation(), 80);
    EXPECT_NE(fingerprint(), first);
}

TEST_F(ManyTiles, ANewSideFileIsSeen) {
    EXPECT_EQ(elevation(), 57);
    const nlohmann::json first = fingerprint();
    write("dem/57.tif.aux.xml",
          "<PAMDataset><PAMRasterBand band='1'><UnitType>ft</UnitType></PAMRasterBand></PAMDataset>");
    EXPECT_NEAR(elevation(), 57 * 0.3048, 1e-4);
    EXPECT_NE(fingerprint(), first);
}

TEST_F(ManyTiles, ASideFileThatChangesOrGoesIsSeen) {
    const auto place_at = [this](double east) {
        write("dem/3.tif.aux.xml", fmt::format("<PAMDataset><GeoTransform>{},10,0,{},0,-10</GeoTransform></PAMDataset>",
                                               home.x + east - 50, home.y + 50));
    };
    place_at(9000);
    EXPECT_EQ(elevation(), 57);
    place_at(0); // and by its name it comes before 57
    EXPECT_EQ(elevation(), 3);
    EXPECT_EQ(elevation(), 3);

    setenv("GDAL_PAM_ENABLED", "NO", 1);
    EXPECT_EQ(elevation(), 57);
    unsetenv("GDAL_PAM_ENABLED");

    std::filesystem::remove(path("dem/3.tif.aux.xml"));
    EXPECT_EQ(elevation(), 57);
}

TEST_F(ManyTiles, TilesThatComeAndGoAreSeen) {
    EXPECT_EQ(elevation(), 57);
    write_tile(200, 57, 200);
    EXPECT_EQ(elevation(), 200);
    std::filesystem::remove(path("dem/200.tif"));
    EXPECT_EQ(elevation(), 57);
}

TEST_F(ManyTiles, TheJobsUnitIsNotRecalled) {
    EXPECT_EQ(elevation(), 57);
    EXPECT_NEAR(screen_one(points() + "[layers.elevation]\npath = 'dem/*.tif'\nunit = 'ft'\n")["elevation"],
                57 * 0.3048, 1e-4);
}

} // namespace
} // namespace sitehazard::testing
