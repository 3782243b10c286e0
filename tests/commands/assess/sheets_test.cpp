#include "commands/assess/case_file.hpp"
#include "support/cases.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace sitehazard::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::ElementsAre;

class FiledSheet : public CaseWorkspace {
protected:
    [[nodiscard]] Calculation worked(const std::string& text) const {
        write("case.toml", text);
        return assess_case(path("case.toml")).calculation;
    }
    /// The cells that follow a label in any summary.
    [[nodiscard]] static std::vector<std::string> summary_row(const Calculation& calculation,
                                                              const std::string& label) {
        for (const CalculationSummary& summary : calculation.summaries) {
            for (const std::vector<std::string>& row : summary.rows) {
                if (row.front().starts_with(label)) {
                    return {row.begin() + 1, row.end()};
                }
            }
        }
        return {};
    }
};

TEST(SheetRounding, KeepsThreeFiguresAndNeverLiftsARatingOverALimit) {
    EXPECT_EQ(rounded(2106.43, "kN"), "2106");
    EXPECT_EQ(rounded(83.444, "kNm"), "83.4");
    EXPECT_EQ(rounded(19.99, "kN"), "20.0");
    EXPECT_EQ(rounded(9.9996, "m"), "10.0");
    EXPECT_EQ(rounded(-0.0034621, "rad"), "-0.00346");
    EXPECT_EQ(rounded(8.0 / 7, ""), "1.143");
    EXPECT_EQ(rounded(0.1 + 0.2, "g"), "0.3");
    EXPECT_EQ(rounded(500, "years"), "500");
    EXPECT_EQ(rounded(-1e-13, "kN"), "0");
    EXPECT_EQ(rounded_nbs(33.99), "33");
    EXPECT_EQ(rounded_nbs(67 - 1e-12), "67");
    EXPECT_EQ(rounded_nbs(0.456), "0.45");
}

TEST_F(FiledSheet, TheTitleBlockIsBlankUnlessGivenAndAnOptionWins) {
    const std::string period = shipped_case("isa_lower_hutt_period");
    write("case.toml", period);
    EXPECT_THAT(program({"assess", "case.toml"}).log,
                ContainsRegex("\nJob number:\nAuthor:\nChecker:\nDate:\nRun on: +[0-9]+ [A-Z][a-z]+ 20[0-9][0-9]\n"));
    write("case.toml", "job_number = 2417\nauthor = 'A. Ngāti'\nchecker = 'Nobody'\ndate = 2026-03-04\n" + period);
    EXPECT_EQ(nlohmann::json::parse(program({"assess", "case.toml", "--json", "--checker", "B. Engineer"}).log)
                  .at("title_block"),
              nlohmann::json::parse(
                  R"({"job_number": "2417", "author": "A. Ngāti", "checker": "B. Engineer", "date": "2026-03-04"})"));
}

TEST_F(FiledSheet, ARatingIsQuotedWithTheLevelThatItsHazardMatches) {
    const std::string iep = shipped_case("isa_lower_hutt_iep"); // 98.41 %NBS at R = 1.8
    const auto quoted = [&](const std::string& line) {
        return assess(changed(iep, "importance_level = 4", line)).word("rating");
    };
    EXPECT_EQ(quoted("importance_level = 4"), "98 %NBS (IL4)");
    EXPECT_EQ(quoted(""), "177 %NBS (IL2)");
    EXPECT_EQ(quoted("return_factor = 1.8"), "98 %NBS (importance level not stated, with R = 1.8)");
    EXPECT_EQ(quoted("importance_level = 4\noverrides.return_factor = 1"), "177 %NBS (IL4, with R = 1)");
    const std::string wall = shipped_case("urm_cashmere_reinforced");
    EXPECT_THAT(assess(wall).verdict, HasSubstr("142 %NBS (importance level not stated)"));
    EXPECT_THAT(assess(wall + "importance_level = 1").verdict, HasSubstr("142 %NBS (IL1)"));
    const Assessed urm = assess(shipped_case("urm_cashmere"));
    EXPECT_THAT(urm.verdict, HasSubstr(" 5 %NBS (IL2), grade E"));
    EXPECT_THAT(urm.warnings, HasSubstr("superseded by section C8"));
}

TEST_F(FiledSheet, TheIepsSummarySetsTheDirectionsSideBySide) {
    const Calculation iep = worked("soft_storey = true\n" + shipped_case("isa_lower_hutt_iep") +
                                   "[directions.transverse]\nplan_irregularity = 'severe'\n");
    EXPECT_THAT(summary_row(iep, "Baseline, "), ElementsAre("63.5", "63.5"));
    EXPECT_THAT(summary_row(iep, "Performance"), ElementsAre("1.55", "0.62"));
    EXPECT_THAT(summary_row(iep, "Baseline x PAR"), ElementsAre("98", "39"));
    EXPECT_THAT(summary_row(iep, "Result"), ElementsAre("39 %NBS (IL4)"));
    EXPECT_THAT(summary_row(iep, "Potentially earthquake prone"), ElementsAre("no"));
    EXPECT_THAT(summary_row(iep, "Potentially an earthquake risk"), ElementsAre("yes"));
    EXPECT_THAT(summary_row(iep, "Severe"), ElementsAre(HasSubstr("soft storey")));
}

TEST_F(FiledSheet, WindHasCladdingSpeedsByDirectionAndOnlyTheAuthorsStatement) {
    const std::string st_marys = shipped_case("wind_st_marys");
    const Calculation plain = worked(st_marys);
    EXPECT_THAT(summary_row(plain, "Cladding"),
                ElementsAre("31.2", "31.3", "31.3", "37.2", "35.1", "30.7", "32.3", "37.1"));
    EXPECT_THAT(plain.summaries.back().text, AllOf(HasSubstr("five years"), HasSubstr("has not stated")));
    EXPECT_THAT(
        worked("development = 'none expected'\ndevelopment_note = 'Built out.'\n" + st_marys).summaries.back().text,
        HasSubstr("expects none that would change them. Built out."));
    // Region B: 57 m/s x 0.87, with M_d = 0.95 for the structure alone.
    assess(changed(st_marys, "\"A2\"", "'B'")).expect("directions.E.vsit directions.E.vsit_cladding", "47.11 49.59");
}

TEST_F(FiledSheet, APortalsMomentsAreOnTheSideInTension) {
    const Calculation portal = worked(shipped_case("isa_lower_hutt_portals"));
    ASSERT_EQ(portal.drawings.size(), 6); // two portals, each worked in three ways
    const auto& frame = std::get<FrameDrawing>(portal.drawings.front());
    // Pushed to the right, a column is in tension on its left at the base and on its right at the knee. The beam sags
    // at its left end.
    const std::vector<std::pair<double, double>> expected{{-159.91, 83.44}, {-152.87, 81.39}, {83.44, -81.39}};
    ASSERT_EQ(frame.members.size(), expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
        EXPECT_NEAR(frame.members[i].moment_from, expected[i].first, 0.5);
        EXPECT_NEAR(frame.members[i].moment_to, expected[i].second, 0.5);
    }
}

TEST_F(FiledSheet, PlansPlaceWhatTheCasePlacesAndInventNothing) {
    const Calculation torsion =
        worked(changed(shipped_case("urm_cashmere_torsion"), "position = 8", "position = 8, start = 0.5"));
    const auto& walls = std::get<PlanDrawing>(torsion.drawings.at(0));
    EXPECT_EQ(walls.lines.at(1).from, (Point{2, 4}));
    EXPECT_EQ(walls.lines.at(3).to, (Point{8, 2.5}));
    EXPECT_EQ(walls.lines.at(0).label, "70 kN");
    EXPECT_LT(length(walls.centres.at(1).at - Point{1.6, 0.8}), 1e-9);
    EXPECT_TRUE(worked(shipped_case("urm_cashmere")).drawings.empty());

    const Calculation subfloor = worked(changed(shipped_case("bracing_subfloor_two_storey"), "piles = 4", "piles = 1"));
    const auto& lines = std::get<PlanDrawing>(subfloor.drawings.at(0)).lines;
    ASSERT_EQ(lines.size(), 6);
    EXPECT_EQ(lines[3].to, (Point{10.6, 5}));
    EXPECT_FALSE(lines[3].is_placed || lines[3].fails);
    EXPECT_EQ(lines[4].label, "160 / 120");
    EXPECT_TRUE(lines[4].fails); // its minimum is 159 BU for each
}

TEST_F(FiledSheet, ABoundaryWallFollowsAPlainCalculation) {
    const std::string wall = shipped_case("urm_cashmere_boundary_wall");
    // C_d = 2.36 x 0.3 x 0.5 on 3.3 x 2.2 kN, at 1.5253 m. q = 0.6534 kPa, x 1.2 and 2.4, on 2.2 m.
    const Assessed light = assess(wall);
    light.expect("c_design quake_shear quake_moment nbs", "0.3540 2.570 3.920 153.1");
    light.expect("wind_moment_middle wind_moment shear moment wind_ratio", "1.897 3.795 3.450 3.920 1.581");
    EXPECT_EQ(light.word("action") + ", " + light.word("rating"), "earthquake, 153 %NBS (IL1)");
    // C_p = 1.33 x 0.15 x (1 + 2/6) x 2 on 1.32 kN at 0.2 m, against 0.9 x 1.32 kN at 0.095 m.
    light.expect("top_moment top_restoring", "0.1404 0.1129");
    EXPECT_THAT(light.warnings, HasSubstr("top rocks"));

    const Assessed windy = assess(changed(wall, "v_des = 33", "v_des = 50\nreturned_ends = true"));
    windy.expect("moment", "6.534");
    EXPECT_THAT(windy.verdict, HasSubstr("NOT strong enough for the wind"));
    EXPECT_THAT(windy.warnings, HasSubstr("not strong enough for the wind"));
    EXPECT_THAT(light.warnings, Not(HasSubstr("not strong enough")));
    EXPECT_THAT(assess(changed(wall, "v_des = 33", "")).warnings, HasSubstr("Wind is left out"));
    EXPECT_THAT(refused(changed(wall, "top = 0.4", "top = 3")), HasSubstr("more than the wall's height"));
}

TEST_F(FiledSheet, ABoundaryWallTakesItsWindFromASite) {
    const Row row =
        screen_one(points() + ground([](Point) { return 20.0; }) + grass() + typed_inputs, {"--set", "height=2"});
    const std::string wall =
        "calculator = 'boundary_wall'\nwall_height = 3\nwall_length = 30\nunit_weight = 1\nheight = 2\n"
        "[site]\njob = 'job.toml'\nid = '" +
        row.text("site_id") + "'\n";
    const Assessed fed = assess(wall);
    EXPECT_NEAR(fed["moment"], 2.4 * 0.6e-3 * std::pow(row["v_des"], 2) * 4.5, 1e-6);
    EXPECT_THAT(fed.warnings, HasSubstr("below the wall's top"));
}

TEST_F(FiledSheet, ACaseCanFollowTheBill) {
    const std::string shop = "calculator = 'priority'\nconstruction = 'urm'\nuse = 'commercial'\nstoreys = 1\n"
                             "hazard_factor = 0.4\n";
    EXPECT_EQ(assess(shop).word("priority"), "high");
    const Assessed bill = assess(shop + "rules = 'bill_2025'\nurban_centre = false\n");
    EXPECT_EQ(bill.word("priority"), "low");
    EXPECT_THAT(bill.warnings, HasSubstr("not yet law"));
    EXPECT_THAT(refused("rules = 'bill_2025'\n" + shipped_case("urm_cashmere")), HasSubstr("belongs to calculator"));
}

} // namespace
} // namespace sitehazard::testing
