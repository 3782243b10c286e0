#include "support/cases.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

using CaseChanges = std::vector<std::pair<std::string, std::string>>;

/// A published case, with some of its text changed.
class ChangedCase : public CaseWorkspace {
protected:
    /// Each change replaces the first of some text, or with none goes at the top.
    static std::string edited(const std::string& name, const CaseChanges& changes) {
        std::string text = shipped_case(name);
        for (const auto& [from, to] : changes) {
            text = changed(text, from, fmt::format("{}{}", to, from.empty() ? "\n" : ""));
        }
        return text;
    }
    void work(const std::string& name, const CaseChanges& changes = {}) {
        last_ = changes.empty() ? published(name) : assess(edited(name, changes));
    }
    [[nodiscard]] std::string refusal_of(const std::string& name, const CaseChanges& changes) const {
        return refused(edited(name, changes));
    }

    [[nodiscard]] bool has(const std::string& key) const { return last_.has(key); }
    [[nodiscard]] double number(const std::string& key) const { return last_[key]; }
    [[nodiscard]] std::string word(const std::string& key) const { return last_.word(key); }
    [[nodiscard]] std::string warnings() const { return last_.warnings; }

    void expect_figures(const std::vector<std::pair<std::string, double>>& figures, double tolerance) const {
        for (const auto& [key, expected] : figures) {
            EXPECT_NEAR(number(key), expected, tolerance) << key;
        }
    }

private:
    Assessed last_;
};

using BracingCase = ChangedCase;
using Ec8Case = ChangedCase;

const std::string two_storey_case = "bracing_subfloor_two_storey";
const std::string single_storey_case = "bracing_subfloor_single_storey";
const std::string cyprus_case = "ec8_rapid_check";

TEST_F(BracingCase, TwoStoreyPartGivesThePublishedFigures) {
    work(two_storey_case);
    expect_figures({{"across_rate", 150},
                    {"along_rate", 160},
                    {"earthquake_rate", 24},
                    {"wind_across", 1176},
                    {"wind_along", 627.2},
                    {"earthquake", 636},
                    {"across.B.wind_minimum", 147},
                    {"across.B.earthquake_minimum", 100},
                    {"along.M.wind_minimum", 159},
                    {"along.M.earthquake_minimum", 159},
                    {"across.E.piles_needed", 1},
                    {"along.N.piles_needed", 2},
                    {"piles_across", 8},
                    {"piles_along", 6},
                    {"directions.across.wind_capacity", 1280},
                    {"directions.across.earthquake_capacity", 960},
                    {"directions.along.wind_capacity", 1280},
                    {"directions.along.earthquake_capacity", 960},
                    {"directions.across.piles", 8},
                    {"directions.along.piles", 8},
                    {"height_limit", 8.5}},
                   0.01);
    EXPECT_EQ(word("result"), "pass");
}

TEST_F(BracingCase, SingleStoreyPartGivesThePublishedFigures) {
    work(single_storey_case);
    expect_figures({{"across_rate", 80},
                    {"along_rate", 80},
                    {"earthquake_rate", 16},
                    {"wind_across", 520.8},
                    {"wind_along", 453.6},
                    {"earthquake", 602.64},
                    {"across.A.wind_minimum", 121.5},
                    {"across.A.earthquake_minimum", 121.5},
                    {"along.M.wind_minimum", 139.5},
                    {"along.M.earthquake_minimum", 139.5},
                    {"across.C.piles_needed", 2},
                    {"along.O.piles_needed", 2},
                    {"piles_across", 8},
                    {"piles_along", 6},
                    {"directions.across.wind_capacity", 1440},
                    {"directions.across.earthquake_capacity", 1080},
                    {"directions.along.wind_capacity", 1440},
                    {"directions.along.earthquake_capacity", 1080},
                    {"directions.across.piles", 9},
                    {"directions.along.piles", 9}},
                   0.01);
    EXPECT_EQ(word("result"), "pass");
}

TEST_F(BracingCase, AHouseInPartsGivesEachPartsFiguresAndTheirSum) {
    const std::string house = "bracing_subfloor_house";
    work(house);
    expect_figures({{"parts.Two-storey.wind_across", 1176},
                    {"parts.Two-storey.across.B.wind_minimum", 147},
                    {"parts.Single-storey.earthquake", 602.64},
                    {"parts.Single-storey.directions.along.piles", 9},
                    {"wind_across", 1176 + 520.8},
                    {"wind_along", 627.2 + 453.6},
                    {"earthquake", 636 + 602.64},
                    {"piles_across", 16},
                    {"piles_along", 12}},
                   0.01);
    EXPECT_EQ(word("result"), "pass");
    work(house, {{"storeys = 1", "storeys = 1\nturned = true"}, {"", "plan_area = 128"}});
    expect_figures({{"wind_across", 1176 + 453.6}, {"piles_along", 6 + 8}, {"earthquake", 636 + 602.64}}, 0.01);

    // One part's spare piles do not help another.
    work(house, {{"\"B\", piles = 2", "\"B\", piles = 1"}, {"\"A\", piles = 2", "\"A\", piles = 20"}});
    EXPECT_EQ(word("parts.Single-storey.result") + " " + word("result"), "pass fail");
    work(house, {{"storeys = 2", "storeys = 3"}});
    EXPECT_EQ(word("result"), "specific design");
    EXPECT_FALSE(has("wind_across"));

    EXPECT_THAT(refusal_of(house, {{"plan_width = 8.1", ""}, {"", "plan_width = 13"}}),
                HasSubstr("parts.Single-storey.plan_width is missing"));
    EXPECT_THAT(refusal_of(house, {{"eq_zone = 2", ""}}), HasSubstr("parts.Two-storey.eq_zone is missing"));
    EXPECT_THAT(refusal_of(house, {{"", "across = [{ piles = 2 }]"}}), HasSubstr("[[parts.across]]"));
}

TEST_F(BracingCase, EachActionIsCheckedAgainstItsOwnRatingAndEqualityPasses) {
    work(two_storey_case, {{"", "earthquake_rate = 32\nplan_area = 60"}}); // 960 BU, under the wind's 1176
    EXPECT_EQ(word("result"), "pass");
    work(two_storey_case, {{"", "earthquake_rate = 32\nplan_area = 61"}});
    EXPECT_EQ(word("directions.across.capacity_check"), "fail");
    EXPECT_EQ(number("piles_across"), 9);
    EXPECT_EQ(word("result"), "fail");
}

TEST_F(BracingCase, EveryCheckCanFail) {
    const std::string line_m = "name = \"M\"\npiles = 4";
    for (const auto& [check, changes] : std::vector<std::pair<std::string, CaseChanges>>{
             {"along.M.line_check", {{line_m, "name = \"M\"\npiles = 1"}, {"piles = 4", "piles = 7"}}},
             {"directions.along.pile_check", {{"piles = 4", "piles = 1"}, {"piles = 4", "piles = 2"}}},
             {"directions.along.spacing_check", {{"plan_width = 5.0", "plan_width = 5.1"}}},
             {"directions.across.spacing_check",
              {{"\"B\"\n", "\"B\"\nposition = 0\n"},
               {"\"C\"\n", "\"C\"\nposition = 5.1\n"},
               {"\"D\"\n", "\"D\"\nposition = 8\n"},
               {"\"E\"\n", "\"E\"\nposition = 10.6\n"}}},
             {"height_check", {{"frame_height = 6.5", "frame_height = 8.6"}}},
             {"wall_check", {{"", "wall_offset = 201"}}}}) {
        work(two_storey_case, changes);
        EXPECT_EQ(word(check), "fail") << check;
        EXPECT_EQ(word("result"), "fail") << check;
    }
    work(two_storey_case, {{"frame_height = 6.5", "frame_height = 8.6\nfoundation_wall = true\nchimney = true"},
                           {line_m, "name = \"M\"\npiles = 1\nshared_piles = 1\nelements = [{ amount = 2.5, "
                                    "wind_rating = 200, earthquake_rating = 150 }]"}});
    expect_figures({{"along.M.wind_capacity", 160 + 500}, {"along.M.earthquake_capacity", 120 + 375}}, 1e-9);
    EXPECT_EQ(word("result"), "pass");
    EXPECT_THAT(warnings(), AllOf(HasSubstr("two parts"), HasSubstr("chimney")));
}

TEST_F(BracingCase, AnOuterWallWithoutALineIsWarnedOf) {
    const auto with_n_at = [this](const std::string& position) {
        work(two_storey_case,
             {{"\"M\"\n", "\"M\"\nposition = 0\n"}, {"\"N\"\n", "\"N\"\nposition = " + position + "\n"}});
        return warnings();
    };
    EXPECT_THAT(with_n_at("4.8"), Not(HasSubstr("outer wall")));
    EXPECT_THAT(with_n_at("4.7"), HasSubstr("outer wall"));
}

TEST_F(BracingCase, TablesAreReadSafelyAndNeverExtrapolated) {
    // Between h = 3 and 4 the rate across rises, while that along falls.
    work(two_storey_case, {{"roof_height = 1.8", "roof_height = 3.5"}, {"roof_pitch = 30", "roof_pitch = 25"}});
    expect_figures({{"across_rate", 145}, {"along_rate", 135}, {"earthquake_rate", 23}, {"wind_length", 10.6}}, 1e-9);
    work(two_storey_case, {{"wall_cladding = \"light\"", "wall_cladding = \"heavy\"\nlower_cladding = \"light\""}});
    EXPECT_EQ(number("earthquake_rate"), 49);
    EXPECT_THAT(warnings(), HasSubstr("taken as heavier"));
    work(two_storey_case, {{"apex_height = 7.1", "apex_height = 7"}, {"roof_height = 1.8", "roof_height = 4"}});
    EXPECT_THAT(warnings(), HasSubstr("probably 125"));
    for (const auto& change : CaseChanges{
             {"storeys = 2", "storeys = 3"}, {"= 7.1", "= 10.1"}, {"= 30", "= 61"}, {"Medium", "Specific design"}}) {
        work(two_storey_case, {change});
        EXPECT_EQ(word("result"), "specific design");
        EXPECT_FALSE(has("wind_across") || has("earthquake"));
    }
    EXPECT_THAT(refusal_of(two_storey_case, {{"roof_height = 1.8", "roof_height = 6.5"}}),
                HasSubstr("across_rate is missing"));
}

TEST_F(BracingCase, ImpossibleHousesAreRefused) {
    EXPECT_THAT(refusal_of(two_storey_case, {{"= 10.6", "= -10.6"}}),
                AllOf(HasSubstr("plan_length"), HasSubstr("0.5 to 2000")));
    EXPECT_THAT(refusal_of(two_storey_case, {{"= 1.8", "= nan"}}), HasSubstr("roof_height"));
    EXPECT_THAT(refusal_of(two_storey_case, {{"[[along]]", "[[across]]"}, {"[[along]]", "[[across]]"}}),
                HasSubstr("along: has no bracing line"));
    EXPECT_THAT(refusal_of(single_storey_case, {{"", "level = 'upper'"}}), HasSubstr("Choose from: subfloor, single"));
}

TEST_F(Ec8Case, GivesTheRecomputedDemandAndColumns) {
    work(cyprus_case);
    expect_figures({{"weight", 3801.6},
                    {"demand", 491.8},
                    {"sums.x.v_rs", 342.6},
                    {"sums.y.v_rs", 215.7},
                    {"sums.x.lesser_sum", 274.1},
                    {"sums.y.lesser_sum", 172.6},
                    {"tributary_total", 139}},
                   0.1);
    expect_figures({{"columns.K1.v_rs_x", 20.15},
                    {"columns.K1.v_rs_y", 12.69},
                    {"columns.K1.m_r_x", 24.29},
                    {"columns.K1.v_m_x", 18.68}},
                   0.01);
    expect_figures({{"period", 0.2875},
                    {"spectral_shape", 1.4375},
                    {"s_d", 0.1294},
                    {"columns.K1.nu", 0.0825},
                    {"columns.K1.omega", 0.1411},
                    {"columns.K14.nu", 0.0688},
                    {"columns.K14.omega", 0.1037}},
                   0.0001);
    EXPECT_EQ(word("base_shear_check"), "not satisfied");
    EXPECT_THAT(warnings(), AllOf(HasSubstr("tributary areas differ"), HasSubstr("1986")));

    work(cyprus_case, {{"behaviour_factor = 2", ""}, {"bar_diameter = 12", "bar_diameter = 16"}});
    EXPECT_NEAR(number("demand"), 655.8, 0.1);
    EXPECT_NEAR(number("columns.K14.omega"), 0.1843, 0.0001);
    work(cyprus_case, {{"plan_area = 288", "plan_area = 139\npermit_year = 1987"}});
    EXPECT_NEAR(number("demand"), 237.4, 0.1);
    EXPECT_GT(number("resistance_x"), 237.4);
    EXPECT_EQ(word("base_shear_check"), "not satisfied");
    EXPECT_THAT(warnings(), AllOf(Not(HasSubstr("tributary")), Not(HasSubstr("1986"))));
}

TEST_F(Ec8Case, TheSeventeenColumnsGiveTheRecomputedSums) {
    const Assessed cyprus = published(cyprus_case);
    const std::string columns = "K1 K2 K3 K4 K5 K6 K7 K8 K9 K10 K11 K12 K13 K14 K15 K16 K17";
    cyprus.expect_rows(
        "columns.*.axial_load", columns,
        "79.2 118.8 132.0 184.8 79.2 105.6 118.8 145.2 118.8 79.2 105.6 171.6 105.6 66.0 66.0 66.0 92.4");
    cyprus.expect_rows(
        "columns.*.m_r_x", columns,
        "24.29 32.39 29.13 32.44 24.29 31.23 28.06 34.43 32.39 24.29 26.90 31.76 26.90 19.08 22.83 22.83 25.64");
    cyprus.expect_rows(
        "columns.*.v_r_y", columns,
        "11.55 12.69 12.69 12.69 11.55 12.69 12.69 12.69 12.69 11.55 12.69 12.69 12.69 9.16 10.84 10.84 12.24");
    cyprus.expect("sums.x.v_m sums.y.v_m resistance_x resistance_y", "360.7 224.3 261.7 163.7");
    // K14 at the size that its printed ratios imply.
    work(cyprus_case, {{"bar_diameter = 12", "bar_diameter = 12, side_x = 200"}});
    EXPECT_NEAR(number("resistance_x"), 257.0, 0.1);

    const Assessed as_published = published("ec8_rapid_check_as_published");
    as_published.expect("columns.K1.v_m_x columns.K14.v_m_x sums.x.v_m resistance_x", "7.83 4.05 155.1 124.0");
    EXPECT_EQ(as_published.word("base_shear_check"), "not satisfied");
}

TEST_F(Ec8Case, OverridesRetraceTheReportsOwnSteps) {
    work(cyprus_case, {{"", "overrides.columns.K1.omega = 0.051"}});
    EXPECT_NEAR(number("columns.K1.mu_x"), 0.0530, 0.0005);
    work(cyprus_case, {{"", "overrides.columns.K1.mu_x = 0.052"}});
    EXPECT_NEAR(number("columns.K1.m_r_x"), 15.0, 0.05);
    work(cyprus_case, {{"", "overrides.columns.K1.m_r_x = 9.98"}});
    EXPECT_NEAR(number("columns.K1.v_m_x"), 7.68, 0.01);
}

TEST_F(Ec8Case, FindingsFollowTheForm) {
    const std::pair<std::string, std::string> mild{"hazard_factor = 0.09", "hazard_factor = 0.02"};
    std::string seen = "floor_bearing = 'satisfactory'\nfloor_connections = 'satisfactory'\nfloor_deflection = "
                       "'visible'\ndrawings = false\n";
    for (const std::string side : {"outside_", "inside_"}) {
        for (const char* item : {"beam_damage", "deflection", "column_damage", "wall_damage", "settlement"}) {
            seen += side + item + " = 'II'\n";
        }
        seen += side + "concrete = 'moderate'\n";
    }
    work(cyprus_case, {mild});
    EXPECT_EQ(word("finding"), "not inspected");
    work(cyprus_case, {mild, {"", seen + "identity.parcel = '12'"}});
    EXPECT_EQ(word("finding"), "meets");
    EXPECT_THAT(warnings(), HasSubstr("V.I.F."));
    work(cyprus_case, {mild,
                       {"", seen},
                       {"'II'", "'III'"},
                       {"'moderate'", "'poor'"},
                       {"'satisfactory'", "'unsatisfactory'"},
                       {"'visible'", "'concerning'"}});
    EXPECT_EQ(word("concerns"), "outside_beam_damage;outside_concrete;floor_bearing;floor_deflection");
    EXPECT_EQ(word("finding"), "does not meet");
    work(cyprus_case, {mild, {"", seen}, {"tributary_area = 6", "tributary_area = 60"}});
    EXPECT_EQ(word("columns.K1.v_r_x"), "out of range");
    EXPECT_EQ(word("concerns"), "base_shear");
    work(cyprus_case, {{"", "engineer_finding = 'meets'\nengineer_reason = 'Infill walls carry the shear'"}});
    EXPECT_EQ(word("rule_finding") + ", " + word("finding"), "does not meet, meets");
    EXPECT_THAT(refusal_of(cyprus_case, {{"", "engineer_finding = 'meets'"}}), HasSubstr("needs a reason"));
}

TEST_F(Ec8Case, ScopeAndImpossibleInputs) {
    for (const auto& change : CaseChanges{{"storeys = 2", "storeys = 3"}, {"", "public_use = true"}}) {
        work(cyprus_case, {change});
        EXPECT_EQ(word("finding"), "full assessment");
        EXPECT_FALSE(has("demand"));
    }
    for (const auto& [inputs, report] : CaseChanges{{"permit_year = 1993\nrenovated_share = 26", "required"},
                                                    {"permit_year = 1993\nrenovated_share = 25", "recommended"},
                                                    {"permit_year = 1994\nrenovated_share = 90", "not required"}}) {
        work(cyprus_case, {{"", inputs}});
        EXPECT_EQ(word("structural_report"), report);
    }
    EXPECT_THAT(refusal_of(cyprus_case, {{"behaviour_factor = 2", "behaviour_factor = 2.1"}}),
                HasSubstr("from 1 to 2"));
    EXPECT_THAT(refusal_of(cyprus_case, {{"bar_inset = 30", "bar_inset = 100"}}),
                HasSubstr("past the middle of side_y"));
    EXPECT_THAT(refusal_of(cyprus_case, {{"fyk = 220", ""}}), HasSubstr("fyk is missing"));
}

} // namespace
} // namespace sitehazard::testing
