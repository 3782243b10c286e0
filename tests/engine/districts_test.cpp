#include "support/workspace.hpp"

#include <filesystem>
#include <fstream>

namespace sitehazard::testing {
namespace {

class Districts : public Workspace {
protected:
    void SetUp() override { SKIP_WITHOUT_REAL_DATA(); }

    std::vector<Row> example(const std::string& name, const std::vector<std::string>& only = {}) {
        const Outcome outcome = program({"run", project_path("configs/" + name + ".toml"), "--output", "out.gpkg"});
        EXPECT_EQ(outcome.code, 0) << outcome.log;
        return read_table(path("out.gpkg"), only).rows;
    }

    static double greatest(const Row& row, const std::string& name) {
        double most = 0;
        for (std::size_t d = 0; d < 8; ++d) {
            most = std::max(most, row[column(name, d)]);
        }
        return most;
    }

    static long flagged(const std::vector<Row>& rows, const std::string& code) {
        return std::count_if(rows.begin(), rows.end(), [&](const Row& row) { return row.flagged(code); });
    }
};

TEST_F(Districts, TawasHillsAreWindierThanItsValley) {
    std::vector<Row> rows =
        example("tawa", {"elevation", "mt_n", "mt_ne", "mt_e", "mt_se", "mt_s", "mt_sw", "mt_w", "mt_nw"});
    ASSERT_EQ(rows.size(), 5567U);
    std::sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a["elevation"] < b["elevation"]; });
    const auto quantile = [&rows](std::size_t first, std::size_t rank) {
        std::vector<double> multipliers;
        for (const Row& row : std::span(rows).subspan(first, 500)) {
            multipliers.push_back(greatest(row, "mt"));
        }
        std::sort(multipliers.begin(), multipliers.end());
        return multipliers[rank];
    };
    EXPECT_GT(quantile(rows.size() - 500, 125), quantile(0, 375))
        << "the quartiles of the highest and lowest sites overlap";
}

TEST_F(Districts, WellingtonRunsOnAFineModelOverACoarseOne) {
    const std::vector<Row> rows = example("wellington", {"flags", "elevation_cell"});
    ASSERT_EQ(rows.size(), 54300U);
    EXPECT_EQ(flagged(rows, "no_elevation") + flagged(rows, "elevation_gap"), 0);
    EXPECT_GT(std::count_if(rows.begin(), rows.end(), [](const Row& row) { return row["elevation_cell"] == 5; }), 2000);
}

TEST_F(Districts, MountVictoriaIsAHillAndRongotaiIsNot) {
    write("sites.csv", "lon,lat\n174.7944,-41.2961\n174.8030,-41.3230\n");
    const auto rows = screen("[sites]\npath = 'sites.csv'\n[layers.elevation]\npath = '" +
                             real_data("districts/wellington/elevation.tif") + "'\n");
    EXPECT_NEAR(greatest(rows[0], "mt"), 1.5, 0.15);
    EXPECT_LT(greatest(rows[1], "mt"), 1.1);
}

TEST_F(Districts, AucklandAsInitWritesItIsMostlyLowOrMediumButNotOnItsCones) {
    std::filesystem::create_directory(path("data"));
    for (const std::string layer : {"buildings.gpkg", "elevation.tif", "geology.tif", "landcover_osm.gpkg"}) {
        std::filesystem::create_symlink(real_data("districts/auckland/" + layer), path("data/" + layer));
    }
    std::ifstream addresses(real_data("districts/auckland/addresses.csv"));
    std::string sample;
    std::string line;
    for (int number = 0; std::getline(addresses, line); ++number) {
        if (number % 40 == 0) { // the header too
            sample.append(line).append("\n");
        }
    }
    write("data/addresses.csv", sample);
    ASSERT_EQ(program({"init", "data", "--output", "job.toml"}).code, 0);
    const Outcome outcome = program({"run", "job.toml", "--output", "out.gpkg"});
    ASSERT_EQ(outcome.code, 0) << outcome.log;
    const std::vector<Row> rows = read_table(path("out.gpkg")).rows;
    ASSERT_EQ(rows.size(), 839U);

    // The summits of Mount Eden, Mount Hobson and Mount St John, and the distance to the foot of each.
    const std::vector<std::pair<Point, double>> summits{{Point{1'757'230, 5'917'240}, 400.0},
                                                        {Point{1'759'310, 5'917'180}, 400.0},
                                                        {Point{1'758'670, 5'916'610}, 200.0}};
    const Reprojection to_nztm("EPSG:4326", "EPSG:2193");
    std::vector<Row> cones;
    for (const Row& row : rows) {
        const Point site = to_nztm({row["longitude"], row["latitude"]});
        if (std::any_of(summits.begin(), summits.end(), [site](const auto& top) {
                return std::hypot(site.x - top.first.x, site.y - top.first.y) <= top.second;
            })) {
            cones.push_back(row);
        }
    }
    ASSERT_GT(cones.size(), 15U);
    const auto low_or_medium = [](const std::vector<Row>& sites) {
        const auto count = std::count_if(sites.begin(), sites.end(), [](const Row& row) {
            return row.text("wind_zone") == "Low" || row.text("wind_zone") == "Medium";
        });
        return static_cast<double>(count) / static_cast<double>(sites.size());
    };
    EXPECT_GT(low_or_medium(rows), 0.5);
    EXPECT_LT(low_or_medium(cones), 0.25);
}

TEST_F(Districts, IlamIsFlatAndItsSmallModelIsFlagged) {
    const std::vector<Row> rows = example("ilam");
    ASSERT_EQ(rows.size(), 178U);
    EXPECT_EQ(flagged(rows, "elevation_gap") + flagged(rows, "no_elevation"), 178);
    for (const Row& row : rows) {
        // The Avon's banks, under 3 m high, are hills for a house in 2021: at most 1 + 3 / (3.5 (4 + 0.4 × 3)).
        EXPECT_LE(greatest(row, "mt"), 1.165);
    }
    std::string job = read_file(project_path("configs/ilam.toml"));
    for (std::size_t at = 0; (at = job.find("\"../", at)) != std::string::npos;) {
        job.insert(++at, project_path("configs/"));
    }
    write("no_banks.toml", job + "[standards]\nmin_hill_height = 5\n");
    ASSERT_EQ(program({"run", "no_banks.toml", "--output", "no_banks.gpkg"}).code, 0);
    for (const Row& row : read_table(path("no_banks.gpkg")).rows) {
        EXPECT_LE(greatest(row, "mt"), 1);
    }
}

TEST_F(Districts, MelbourneRepairsOneParcelAndNamesThoseOffItsModel) {
    const std::vector<Row> rows = example("melbourne", {"flags"});
    ASSERT_EQ(rows.size(), 14947U);
    EXPECT_EQ(flagged(rows, "geometry_repaired"), 1);
    EXPECT_EQ(flagged(rows, "no_elevation"), 114);
}

} // namespace
} // namespace sitehazard::testing
