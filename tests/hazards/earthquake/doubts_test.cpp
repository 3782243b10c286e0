#include "support/grids.hpp"
#include "support/workspace.hpp"

namespace sitehazard::testing {
namespace {

class QuakeDoubts : public Workspace {
protected:
    /// With no ductility, C_d is C_h Z.
    const std::string elastic = "[defaults]\nductility = 1\ntc = 2\nmt = 1\n";
    const std::string on_c = elastic + "soil_class = 'C'\n";

    [[nodiscard]] std::string vs30_map(double vs30) const {
        write_raster(path("vs30.tif"), {.box = Box{home, home}.grown({500, 500}), .cell = 100},
                     [vs30](Point) { return vs30; });
        return "[layers.soil]\npath = 'vs30.tif'\nkind = 'vs30'\n";
    }
};

TEST_F(QuakeDoubts, ZIsSureInATownAndWhereTheTownsAgree) {
    // Ilam, Titirangi, Tawa, the Hokianga, and Hawthorn in Melbourne.
    for (const auto& [place, z] : std::vector<std::pair<Point, double>>{{{172.58, -43.52}, 0.3},
                                                                        {{174.66, -36.94}, 0.13},
                                                                        {{174.83, -41.17}, 0.4},
                                                                        {{173.4, -35.53}, 0.13},
                                                                        {{145.04, -37.82}, 0.08}}) {
        const Row row = screen_one(at(place.x, place.y) + on_c);
        EXPECT_EQ(row["hazard_factor"], z) << place.x;
        EXPECT_EQ(row.text("quake_status"), "ok") << place.x;
        EXPECT_THAT(row.text("sources"), HasSubstr("hazard_factor=assumed"));
        EXPECT_THAT(last_log, HasSubstr("Here the hazard factor is that of the listed town"));
    }
}

TEST_F(QuakeDoubts, WhereTheTownsDisagreeTheFlagGivesTheHigher) {
    // 6 km from Cheviot, at 0.40. Hanmer Springs has 0.55.
    const Row row = screen_one(at(173.2, -42.8) + on_c);
    EXPECT_EQ(row.text("quake_status"), "partial");
    EXPECT_THAT(row.text("doubts"),
                HasSubstr("hazard_factor_estimated: eq_zone=3 (or 4), hazard_factor=0.40 (or 0.55), "
                          "c_design=0.94 (or 1.30)"));
    // 20 km south of Adelaide, at 0.10. Port Augusta has 0.11.
    EXPECT_THAT(screen_one(at(138.6, -35.11) + on_c).text("doubts"), HasSubstr("hazard_factor=0.100 (or 0.110)"));
}

TEST_F(QuakeDoubts, ABorderlineVs30IsFlaggedOnLevelGroundAndSaidOnceOnAHillside) {
    const auto rows = screen(points({{-300, 0}, {300, 0}}) + elastic + "hazard_factor = 0.3\n" + vs30_map(460) +
                             ground([](Point p) { return 20 + 0.15 * std::max(0.0, p.x); }));
    EXPECT_EQ(rows[0].text("doubts"), "soil_borderline: soil_class=C (or D), c_design=0.71 (or 0.90)"); // 2.36 and 3
    EXPECT_EQ(rows[1].text("soil_class"), "C");
    EXPECT_FALSE(rows[1].flagged("soil_borderline"));
    EXPECT_THAT(last_log, HasSubstr("At 1 of the 2 sites (50 %) the mapped Vs30"));
}

TEST_F(QuakeDoubts, NeitherABankNorUnknownGroundIsAHillside) {
    const std::string job = points() + elastic + "hazard_factor = 0.3\n" + vs30_map(460);
    EXPECT_TRUE(screen_one(job).flagged("soil_borderline"));
    EXPECT_TRUE(screen_one(job + ground([](Point p) { return p.x < 0 ? 20 : 25; })).flagged("soil_borderline"));
}

TEST_F(QuakeDoubts, NoSlopeRulesOutClassE) {
    const Row row = screen_one(points() + elastic + "hazard_factor = 0.3\nperiod = 1\n" + vs30_map(210) +
                               ground([](Point p) { return 400 + 0.15 * p.x; }));
    EXPECT_THAT(row.text("doubts"), HasSubstr("soil_class=D (or E), c_design=0.58 (or 0.90)")); // 1.93 and 3
}

TEST_F(QuakeDoubts, AnAssumedFaultIsFlaggedFromFivePerCent) {
    const std::string job = points() + on_c + "hazard_factor = 0.3\n";
    const Row slight = screen_one(job + "period = 1.6\n");
    EXPECT_NEAR(slight["near_fault_factor"], 1.024, 1e-9); // it is still taken
    EXPECT_EQ(slight.text("quake_status"), "ok");
    // 1.32 / 3 x 0.3, with N = 1.36 and without
    EXPECT_EQ(screen_one(job + "period = 3\n").text("doubts"), "fault_assumed: c_design=0.180 (or 0.132)");
}

} // namespace
} // namespace sitehazard::testing
