#include "support/workspace.hpp"

namespace sitehazard::testing {
namespace {

/// What follows from where a site is, on level open ground.
class WindPlaces : public Workspace {
protected:
    const std::string level = "[overrides]\ntc = 2\nheight = 3\nmt = 1\n";
};

TEST_F(WindPlaces, NorthWesternAustraliaTakesItsLongerReturnPeriods) {
    const std::string karratha = at(116.85, -20.74) + level;
    const std::vector<double> years{250, 1000, 2000, 5000};
    for (std::size_t i = 0; i < years.size(); ++i) {
        const Row row = screen_one(karratha + "importance_level = " + std::to_string(i + 1) + "\n");
        EXPECT_EQ(row["wind_return_period"], years[i]);
        EXPECT_TRUE(row.flagged("wa_variation"));
        // Whatever the level, the class is a house's: 85 × 1.05 × 0.9 × 0.91 = 73.1 m/s, and C3 ends at 74.
        EXPECT_EQ(row.text("wind_class"), "C3");
    }
    EXPECT_NEAR(screen_one(karratha)["vsit_max"], 73.1, 0.05);
    // With M_t = 1.05 it is 76.8 m/s. The 500-year speed, 72.2, would still have been C3.
    EXPECT_EQ(screen_one(karratha, {"--set", "mt=1.05"}).text("wind_class"), "C4");
    EXPECT_EQ(screen_one(karratha + "wind_return_period = 500\n")["v_r"], 80);
    EXPECT_EQ(screen_one(karratha + "wind_return_period = 500\nv_r = 95\n").text("wind_class"), "C4"); // 81.7 m/s
    EXPECT_EQ(screen_one(at(113.66, -24.88) + level)["wind_return_period"], 500); // Carnarvon is south of the tropic
}

TEST_F(WindPlaces, NearABoundaryCladdingAndServiceabilityTakeTheWorseRegionToo) {
    // B1 has the larger site speed, 57 × 0.95. But B2 has M_c = 1.05, and M_d = 1 for cladding.
    const std::string job = at(151.45, -24.95) + level;
    const Row row = screen_one(job);
    EXPECT_EQ(row.text("wind_region"), "B1");
    EXPECT_NEAR(row["v_cladding"], 57 * 1.05 * 0.91, 1e-9);
    // At 25 years B1 has 39 m/s, with M_d = 0.75 from the north. A0 has 37 and 0.9.
    EXPECT_NEAR(screen_one(at(151.2, -27.9) + level + "mt_n = 1.4\n")["v_sls"], 37 * 0.9 * 0.91 * 1.4, 1e-9);
}

TEST_F(WindPlaces, WesternAustraliasB2IsSetAgainstTheCyclonicClassesEvenBeyondThem) {
    const Row geraldton = screen_one(at(114.61, -28.77) + level + "mt_n = 1.9\n"); // 57 × 1.05 × 0.9 × 0.91 × 1.9 = 93
    EXPECT_EQ(geraldton.text("wind_class"), "Specific design");
    ASSERT_EQ(program({"site", "job.toml", "--id", geraldton.text("site_id"), "--html", "site.html"}).code, 0);
    EXPECT_THAT(read_file(path("site.html")), AllOf(HasSubstr(">C3<"), Not(HasSubstr(">N5<"))));
}

TEST_F(WindPlaces, ASiteThatALeeZoneMayReachIsFlagged) {
    const auto is_flagged = [this](Point place, const std::string& more = "") {
        return screen_one(at(place.x, place.y) + "[overrides]\ntc = 2\n" + more).flagged("lee_zone");
    };
    const Point taumarunui{175.26, -38.88};
    for (const Point place : {Point{174.08, -39.06}, taumarunui, Point{175.53, -41.03}}) {
        EXPECT_TRUE(is_flagged(place)) << place.x;
    }
    EXPECT_FALSE(is_flagged(taumarunui, "mlee = 1\n"));
    EXPECT_FALSE(is_flagged({174.76, -36.85})); // Auckland
    EXPECT_FALSE(is_flagged({174.78, -41.29})); // Wellington, 19 km upwind of the Orongorongo Range
    EXPECT_FALSE(is_flagged({168.35, -46.41})); // Invercargill
}

TEST_F(WindPlaces, BothRangesThatMayBeHunterHaveALeeZone) {
    // About 5 km north-east of the middle of each crest.
    EXPECT_EQ(screen_one(at(170.89, -44.48) + level)["mlee_sw"], 1.2);
    EXPECT_EQ(screen_one(at(167.445, -45.643) + level)["mlee_sw"], 1.2);
}

TEST_F(WindPlaces, TheZoneWithoutShieldingStandsBesideTheZone) {
    const std::string job = at(174.76, -36.85) + "[overrides]\nv_r = 45\nmd = 1\nmz = 0.9\nmt = 1\n";
    const Row sheltered = screen_one(job + "ms = 0.8\n"); // 32.4 m/s, and 40.5 without
    EXPECT_EQ(sheltered.text("wind_zone"), "Medium");
    EXPECT_EQ(sheltered.text("zone_unshielded"), "High");
    EXPECT_THAT(last_log, HasSubstr("zone_unshielded"));
    EXPECT_EQ(screen_one(job + "ms = 0.95\n").text("zone_unshielded"), "High");
    EXPECT_THAT(last_log, Not(HasSubstr("zone_unshielded")));
}

TEST_F(WindPlaces, AReportNamesTheOtherEditionsZoneWhereItDiffers) {
    // Wellington's 500-year speed is 53 m/s in 2021 and 51 in 2011, and M_d is 1 in both.
    const auto report = [this](const std::string& mz) {
        write("job.toml", "[overrides]\nwind_region = 'NZ3'\nmt = 1\nmz = " + mz + "\n");
        return program({"site", "job.toml", "--at", "174.78,-41.29", "--json"}).log;
    };
    EXPECT_THAT(
        report("0.85"),
        HasSubstr("2011, in its region W, the calculated speed is 43.4 m/s, which is zone High and not Very high"));
    EXPECT_THAT(report("0.9"), Not(HasSubstr("other_edition")));
}

} // namespace
} // namespace sitehazard::testing
