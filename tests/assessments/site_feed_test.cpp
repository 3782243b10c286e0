#include "hazards/catalogue.hpp"
#include "support/cases.hpp"

#include <fmt/core.h>

#include <cmath>

namespace sitehazard::testing {
namespace {

/// One site, by `run`, by an assessment in that run, and by a case.
class OneMethod : public CaseWorkspace {
protected:
    struct Ways {
        Row run;
        Assessed in_case;
    };

    /// The assessment is named `a`. `own` holds the calculation's own inputs.
    Ways both_ways(const std::string& job, const std::string& calculator, const std::string& own = {}) {
        const std::string named = "calculator = '" + calculator + "'\n";
        Row row = screen_one(job + "[[assessments]]\nname = 'a'\n" + named + "[assessments.constants]\n" + own);
        Assessed assessed = assess(named + own + "[site]\njob = 'job.toml'\nid = '" + row.text("site_id") + "'\n");
        return {std::move(row), std::move(assessed)};
    }

    static void expect_same(const Ways& ways, const std::string& key) {
        EXPECT_NEAR(ways.in_case[key], ways.run[key], 1e-9) << key;
        EXPECT_NEAR(ways.run["a_" + key], ways.run[key], 1e-9) << key;
    }

    /// A site that lacks nothing, and takes these inputs from its job.
    [[nodiscard]] std::string given(const std::string& inputs) const {
        return points() + typed_inputs + "tc = 2\nmt = 1\n[overrides]\n" + inputs;
    }
};

TEST_F(OneMethod, WindFollowsEveryInputOfAJob) {
    // Each input is tried at both ends of its range, with the others around it. They come in three groups, since a
    // speed hides a return period, and that hides a level and a life; and a multiplier hides what it is found from.
    const std::map<std::string, int> hides{
        {"wind_return_period", 1}, {"mz", 1}, {"mt", 1}, {"return_factor", 1}, {"v_r", 2}};
    const std::map<std::string, std::string> fixed{
        {"wind_region", "'NZ3'"}, {"soil_class", "'D'"},        {"snow_region", "'N1'"},
        {"design_life", "5"},     {"period_b", "0.1"},          {"period_c", "0.5"},
        {"period_d", "2"},        {"table_topography", "'T2'"}, {"climate_zone", "3"}};
    const std::string place = points() + level_ground() + grass();
    for (const int depth : {0, 1, 2}) {
        for (const double share : {0.2, 0.9}) {
            std::string inputs;
            for (const Input* input : all_inputs()) {
                const Input& general = input->general != nullptr ? *input->general : *input;
                const bool is_hidden = hides.contains(general.name) && hides.at(general.name) > depth;
                if (is_hidden || (input->general != nullptr && input != general.directions[5])) {
                    continue;
                }
                const double along = input->general != nullptr ? 1 - share : share;
                const double number = std::lerp(input->range.min, input->range.max, along);
                std::string value = fmt::format("{}", input->whole ? std::round(number) : number);
                if (fixed.contains(input->name)) {
                    value = fixed.at(input->name);
                } else if (!input->choices.empty()) {
                    value = "'" + input->choices[share < 0.5 ? 0 : 1] + "'";
                }
                inputs += input->name + " = " + value + "\n";
            }
            SCOPED_TRACE(inputs);
            const Ways ways = both_ways(fmt::format("{}[overrides]\n{}", place, inputs), "wind");
            expect_same(ways, "v_des");
            expect_same(ways, "v_cladding");
        }
    }
}

TEST_F(OneMethod, WindTakesAJobsReturnPeriodSpeedAndEdition) {
    // Region A7 of 2011: V_R = 67 - 41 R^-0.1, which is 48 m/s at 2500 years. M_z,cat is 1 at 10 m, and M_d is 1 from
    // the W.
    const std::string site = points() + "[standards]\nwind = 'AS/NZS 1170.2:2011'\n" +
                             changed(typed_inputs, "NZ2", "A7") + "height = 10\ntc = 2\nmt = 1\n";
    for (const auto& [input, speed] :
         {std::pair{"wind_return_period = 2500\n", 48},
          {"v_r = 60\n", 60},
          {"importance_level = 4\ndesign_life = 100\nv_r = 70\nreturn_factor = 2\n", 70}}) {
        const Ways ways = both_ways(site + input, "wind");
        EXPECT_NEAR(ways.in_case["v_des"], speed, 1e-9);
        EXPECT_EQ(ways.in_case.origins.at("v_r"), speed == 48 ? "computed" : "site");
        expect_same(ways, "v_des");
    }
    const Ways lowered = both_ways(site + "v_r = 40\n", "wind", "importance_level = 3\nheight = 20\n");
    EXPECT_EQ(lowered.run.text("a_flags"), "lowered_by_job;height_differs");
    EXPECT_THAT(lowered.in_case.warnings, AllOf(HasSubstr("replaces a larger"), Not(HasSubstr("another height"))));
}

TEST_F(OneMethod, WindTakesTheInterpolationFromTheCoast) {
    const std::string inland = at(130.99, -12.75) +
                               "[standards]\ncoastal_interpolation = true\n"
                               "[defaults]\nhazard_factor = 0.1\nsoil_class = 'Ce'\ntc = 2\nmt = 1\n";
    const Ways ways = both_ways(inland, "wind");
    EXPECT_LT(ways.in_case["v_r"], 66); // that of region C at the coast
    expect_same(ways, "v_des");
    EXPECT_EQ(both_ways(inland, "wind", "use = 'essential'\n").in_case.origins.at("v_r"), "computed");
}

TEST_F(OneMethod, WindTakesWesternAustraliasReturnPeriods) {
    // Region D: V_R is 80, 85 and 90 m/s at 500, 1000 and 2000 years. M_c = 1.05, M_d = 0.9 and M_z,cat = 0.91.
    const std::string open = "[defaults]\nheight = 4\ntc = 2\nmt = 1\n";
    const std::string karratha = at(116.846, -20.736) + open;
    const Ways house = both_ways(karratha, "wind");
    EXPECT_NEAR(house.in_case["v_des"], 85 * 1.05 * 0.9 * 0.91, 1e-9);
    expect_same(house, "v_des");
    const Ways prison = both_ways(karratha, "wind", "use = 'prison'\n");
    EXPECT_EQ(prison.in_case["wind_return_period"], 2000);
    EXPECT_NEAR(prison.run["a_v_des"], 90 * 1.05 * 0.9 * 0.91, 1e-9);
    const Ways carnarvon = both_ways(at(113.66, -24.88) + open, "wind");
    EXPECT_EQ(carnarvon.in_case["v_r"], 80);
    EXPECT_EQ(carnarvon.run.text("a_flags"), "");

    const std::string typed = "calculator = 'wind'\nwind_region = 'D'\nheight = 4\ntc = 2\nmt = 1\n";
    EXPECT_THAT(assess(typed).warnings, HasSubstr("Give wa_variation"));
    EXPECT_EQ(assess(typed + "wa_variation = true\n")["v_r"], 85);
}

TEST_F(OneMethod, AnotherRegionDoesNotTakeTheSitesDirectionMultipliers) {
    // The site is in region D, where M_d is 0.9. In A2 it is 1 from the W, and V_R is 45 m/s.
    const Row row =
        screen_one(at(116.846, -20.736) + "[defaults]\nheight = 4\ntc = 2\nmt = 1\n[[assessments]]\nname = 'a'\n"
                                          "calculator = 'wind'\nconstants = { wind_region = 'A2' }\n");
    EXPECT_NEAR(row["a_v_des"], 45 * 0.91, 1e-9);
    EXPECT_EQ(row.text("a_flags"), "region_differs");
}

TEST_F(OneMethod, ADefaultDoesNotLowerWhatIsKnownOfTheSiteInOtherTerms) {
    // In region A2, V_R is 45 m/s. At 4 m M_z,cat is 0.91 in category 2, and 0.75 in category 4.
    const std::string site = "[defaults]\nheight = 4\ntc = 2\nmt = 1\n[[assessments]]\nname = 'a'\n";
    const std::string wind = at(150.9, -33.8) + site + "calculator = 'wind'\n";
    EXPECT_NEAR(screen_one(wind + "defaults = { tc = 4 }\n")["a_v_des"], 45 * 0.91, 1e-9);
    EXPECT_NEAR(screen_one(wind + "constants = { tc = 4 }\n")["a_v_des"], 45 * 0.75, 1e-9);
    // In category 1 at 3 m it is 0.99 in the edition of 2011, and 0.97 in that of 2021.
    EXPECT_GT(screen_one(wind + "defaults = { tc = 1 }\n")["a_v_des"], 45 * 0.97);
    // Ten houses give s = 4 (10 / 10 + 5) / sqrt(16 x 16) = 1.5, and so M_s = 0.7.
    const std::string houses =
        " = { shielding_count = 10, shielding_height = 16, shielding_breadth = 16, shielding_slope = 0 }\n";
    EXPECT_NEAR(screen_one(wind + "defaults" + houses)["a_v_des"], 45 * 0.91, 1e-9);
    EXPECT_NEAR(screen_one(wind + "constants = { tc = 1, mz = 1," + houses.substr(4))["a_v_des"], 45 * 0.7, 1e-9);
    EXPECT_NEAR(screen_one(wind + "defaults = { use = 'minor' }\n")["a_v_des"], 45 * 0.91, 1e-9);
    EXPECT_NEAR(screen_one(wind + "constants = { use = 'minor' }\n")["a_v_des"], 41 * 0.91, 1e-9); // 100 years
    EXPECT_NEAR(screen_one(wind + "defaults = { use = 'minor' }\nconstants = { occupants = 10 }\n")["a_v_des"],
                45 * 0.91, 1e-9);
    const std::string on_a_slope = "defaults = { shielding_slope = 0 }\nconstants = { shielding_count = 10, "
                                   "shielding_height = 16, shielding_breadth = 16, slope = 0.3 }\n";
    EXPECT_NEAR(screen_one(wind + on_a_slope)["a_v_des"], 45 * 0.91, 1e-9);

    const std::string shear =
        at(175.3, -39.9) + site + "calculator = 'base_shear'\ndefaults = { weight = 10, unit_weight = 5 }\n";
    EXPECT_EQ(screen_one(shear + "constants = { floor_area = 100, storeys = 3 }\n")["a_weight"], 1500);
    EXPECT_EQ(screen_one(shear + "constants = { storeys = 3 }\n")["a_weight"], 10);
    EXPECT_EQ(screen_one(shear + "constants = { floor_area = 1, storeys = 1 }\n")["a_weight"], 10);
    const std::string weighed =
        at(175.3, -39.9) + "[overrides]\nweight = 5000\n" + site + "calculator = 'base_shear'\n";
    EXPECT_EQ(screen_one(weighed +
                         "constants = { floor_area = 100 }\ndefaults = { storeys = 1, unit_weight = 5 }\n")["a_weight"],
              5000);
}

TEST_F(OneMethod, AUseDoesNotLowerASitesRaisedLevel) {
    const Ways hospital = both_ways(given("importance_level = 4\n"), "wind", "use = 'ordinary'\n");
    EXPECT_EQ(hospital.in_case["wind_return_period"], 2500);
    expect_same(hospital, "v_des");
    EXPECT_EQ(both_ways(given(""), "wind", "use = 'minor'\n").in_case["wind_return_period"], 100);
}

TEST_F(OneMethod, ASpecialStudyIsNotAnsweredByTheSitesReturnPeriod) {
    const Row row = screen_one(
        given("") +
        "[[assessments]]\nname = 'a'\ncalculator = 'wind'\nconstants = { importance_level = 4, design_life = 100 }\n");
    EXPECT_EQ(row.text("a_missing"), "wind_return_period");
}

TEST_F(OneMethod, BaseShearFollowsAJobsStructure) {
    // Soil C at 1 s: C_h = 1.19. With Z = 0.3, R = 1.5, S_p = 0.8 and k_mu = 2, C_d = 0.2142.
    const std::string job = given("period = 1\nductility = 2\nsp = 0.8\nweight = 1000\nreturn_factor = 1.5\n");
    const Ways ways = both_ways(job, "base_shear", "importance_level = 2\n");
    EXPECT_NEAR(ways.in_case["base_shear"], 214.2, 0.5);
    expect_same(ways, "base_shear");
    EXPECT_EQ(both_ways(job, "base_shear", "floor_area = 100\nstoreys = 1\nunit_weight = 5\n").in_case["weight"], 500);
}

TEST_F(OneMethod, TheEurocodeCheckFollowsAJobsSpectrum) {
    const std::string job = "[standards]\nearthquake = 'EN 1998-1'\n" + typed_inputs +
                            "spectrum_type = 2\nsoil_factor = 2\nperiod_c = 0.9\n";
    const std::string without_q = changed(shipped_case("ec8_rapid_check"), "behaviour_factor = 2", "") +
                                  "[site]\njob = 'annex.toml'\nat = [175.3, -39.9]\n";

    write("annex.toml", job + "behaviour_factor = 1.25\n");
    EXPECT_NEAR(assess(without_q)["spectral_shape"], 2.5 * 2 / 1.25, 1e-9);
    write("annex.toml", job + "behaviour_factor = 4\n");
    const Assessed beyond = assess(without_q);
    EXPECT_NEAR(beyond["spectral_shape"], 2.5 * 2 / 1.5, 1e-9);
    EXPECT_THAT(beyond.warnings, HasSubstr("behaviour_factor is above the form's limit"));
    write("annex.toml", job + "return_factor = 2.5\n");
    EXPECT_THAT(refused(without_q), HasSubstr("importance_factor is missing"));
}

TEST_F(OneMethod, WhatIsGivenAndNotUsedIsSaid) {
    const Assessed hip = assess("roof_shape = 'hip'\nalong_rate = 5\n" + shipped_case("bracing_subfloor_two_storey"));
    EXPECT_EQ(hip["along_rate"], hip["across_rate"]);
    EXPECT_THAT(hip.warnings, HasSubstr("along_rate is not used"));
    EXPECT_THAT(hip.notes, HasSubstr("not used by this calculation: along_rate"));

    write("sites.csv", "id,longitude,latitude,z\nA,175.4,-39.9,1.2\n");
    write("job.toml", typed_inputs +
                          "[sites]\npath = 'sites.csv'\nid = 'id'\n[[assessments]]\ncalculator = 'iep'\n"
                          "columns = { z_1992 = 'z' }\nconstants = { year = 1988, chart_value = 20, period = 0.4 }\n");
    EXPECT_THAT(program({"site", "job.toml", "--id", "A"}).log, HasSubstr("not used by this calculation: z_1992"));
    EXPECT_THAT(assess(shipped_case("isa_lower_hutt_weight") + "[site]\njob = 'job.toml'\nid = 'A'\n").warnings,
                HasSubstr("[site] is not used"));
}

TEST_F(OneMethod, ANegativeNumberNamesNoChoice) {
    EXPECT_THAT(refusal(given("eq_zone = -2\n")), HasSubstr("'-2' is not known"));
}

} // namespace
} // namespace sitehazard::testing
