#include "structures/catalogue.hpp"
#include "support/cases.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

using Assess = CaseWorkspace;

TEST_F(Assess, EveryListedCalculatorHasATemplateThatRunsAndIsDocumented) {
    const Outcome list = program({"assess", "--list"});
    ASSERT_EQ(list.code, 0);
    const std::string manual = read_file(project_path("docs/calculators.md"));
    for (const Calculator& calculator : calculators()) {
        SCOPED_TRACE(calculator.name);
        EXPECT_THAT("\n" + list.log, HasSubstr("\n" + calculator.name + " "));
        EXPECT_THAT(manual, HasSubstr("`" + calculator.name + "`"));
        const Outcome printed = program({"assess", "--template", calculator.name});
        for (const Parameter& parameter : calculator.form.parameters()) {
            EXPECT_THAT(printed.log, AllOf(HasSubstr(parameter.name), HasSubstr(parameter.meaning)));
        }
        EXPECT_NE(assess(printed.log).verdict, "");
    }
}

TEST_F(Assess, WrongRequestsAreRefused) {
    EXPECT_THAT(program({"assess", "--template", "base_sheer"}).log, HasSubstr("Did you mean 'base_shear'?"));
    write("empty.toml", "");
    for (const std::vector<std::string>& arguments :
         std::vector<std::vector<std::string>>{{"assess"},
                                               {"assess", "empty.toml", "--list"},
                                               {"assess", "--list", "--json"},
                                               {"assess", "absent.toml"},
                                               {"assess", "empty.toml"}}) {
        EXPECT_EQ(program(arguments).code, 2) << arguments.back();
    }
}

TEST_F(Assess, TheTextShowsInputsStepsWhatGovernsAndTheVerdict) {
    write("case.toml", changed(shipped_case("isa_lower_hutt"), "Lower Hutt: ", "\\u001b[2J\\nVerdict: fine. ") +
                           "[overrides]\nc_design = { value = 0.5, reason = 'site study' }\n");
    const Outcome outcome = program({"assess", "case.toml"});
    ASSERT_EQ(outcome.code, 0) << outcome.log;
    EXPECT_THAT(outcome.log, ::testing::ContainsRegex("building_height +7.45 m +Height h_n"));
    EXPECT_THAT(outcome.log, HasSubstr("V = C_d W (NZS 1170.5 6.2.1.2)"));
    EXPECT_THAT(outcome.log, ::testing::ContainsRegex("\\* c_design +0.5 g .*<overridden; was 0.7; site study>"));
    EXPECT_THAT(outcome.log, AllOf(HasSubstr("\nGoverns: "), HasSubstr("76 %NBS (IL4), grade B"),
                                   HasSubstr("not an earthquake rating")));
    EXPECT_THAT(outcome.log, AllOf(Not(HasSubstr("\x1b")), Not(HasSubstr("\nVerdict: fine"))));
}

TEST_F(Assess, WritesAPageWithoutReplacingAnything) {
    write("case.toml", shipped_case("isa_lower_hutt_iep"));
    ASSERT_EQ(program({"assess", "case.toml", "--html", "page.html"}).code, 0);
    EXPECT_THAT(read_file(path("page.html")), AllOf(HasSubstr("<html"), HasSubstr("98 %NBS (IL4)")));
    EXPECT_EQ(program({"assess", "case.toml", "--html", "page.html"}).code, 2);
    EXPECT_EQ(program({"assess", "case.toml", "--html", "page.html", "--overwrite"}).code, 0);
    EXPECT_EQ(program({"assess", "case.toml", "--html", "case.toml", "--overwrite"}).code, 2);
}

TEST_F(Assess, AnOverrideFlowsOnAndShowsWhatItReplaced) {
    const std::string isa = shipped_case("isa_lower_hutt") + "[overrides]\n";
    const Assessed assessed =
        assess(isa + "levels.'Level 1'.weight = 1830.02\nframes.short.load = 159.2\niep.par = 0.5\n");
    assessed.expect("base_shear frames.short.column_moment nbs", "1400.0 159.91 31.75");
    EXPECT_EQ(assessed.origins.at("levels.Level 1.weight"), "override");
    EXPECT_NEAR(assessed.replaced.at("levels.Level 1.weight"), 2106.4, 0.1);
    EXPECT_EQ(assessed.origins.at("base_shear"), "computed");
    EXPECT_THAT(assessed.warnings, HasSubstr("rests on overrides of: frames.short.load"));

    EXPECT_THAT(refused(isa + "c_desing = 1"),
                AllOf(HasSubstr("overrides.c_desing"), HasSubstr("Did you mean 'c_design'?")));
    EXPECT_THAT(refused(isa + "k_mu = 0.5"), AllOf(HasSubstr("overrides.k_mu"), HasSubstr("from 1 to 8")));
    EXPECT_THAT(refused(isa + "grade = 1"), HasSubstr("derives no such number"));
    EXPECT_THAT(refused(isa + "k_mu = nan"), HasSubstr("not a number"));
    EXPECT_THAT(refused(isa + "k_mu = 2\n'frames.long.load' = 1\nframes.long.load = 2"), HasSubstr("twice"));
}

TEST_F(Assess, AnInputThatMadeNoDifferenceIsPointedOut) {
    EXPECT_THAT(assess("z_1992 = 1.2\n" + shipped_case("isa_lower_hutt_iep")).notes,
                HasSubstr("not used by this calculation: z_1992."));
}

struct Spoilt {
    std::string name;
    std::string from;
    std::string to;
    std::string message;
};

TEST_F(Assess, ImpossibleInputIsRefusedByItsKey) {
    const std::string frame = "isa_lower_hutt_plane_frame";
    const std::string layout = "urm_cashmere_torsion";
    for (const Spoilt& spoilt : std::vector<Spoilt>{
             {"urm_cashmere", "length = 8", "length = -8",
              "case.toml:26: walls[3].length: '-8' is out of range. Give a number from 0.05 to 500 m."},
             {"urm_cashmere", "cohesion = 180", "cohesion = nan",
              "cohesion: 'nan' is not a number. Give a number from 1 to 2000 kPa."},
             {"urm_cashmere", "cohesion = 180", "cohesion = inf", "cohesion: 'inf' is not a number"},
             {"urm_cashmere", "cohesion = 180", "cohesian = 180", "Did you mean 'cohesion'?"},
             {"urm_cashmere", "cohesion = 180\nfriction = 0.65", "", "friction is missing"},
             {"urm_cashmere", "hollow = true", "", "hollow is missing"},
             {"urm_cashmere", ", demand = 4.2", "", "weight is missing"},
             {"urm_cashmere", "top_load = 0.64", "top_load = 5000", "walls.1.top_load: the wall crushes"},
             {"urm_cashmere", "hollow = true", "hollow = true\ninitial_slope = 0.4", "leans too far"},
             {"urm_cashmere_damage", "nbs_before = 5", "nbs_before = 0", "nbs_before: '0' is out of range"},
             {"urm_cashmere_reinforced", "188.5", "9000", "steel_area: "},
             {layout, "position = 8", "position = 9", "walls.east.position: 9 is outside the plan"},
             {layout,
              "\"y\", length = 4, position = 0 },\n    { name = \"east\", direction = \"y\", length = 2, position = 8",
              "\"x\", length = 4, position = 1", "walls: no wall runs in y"},
             {layout, "4 },\n    { name = \"west\", direction = \"y\", length = 4, position = 0",
              "0 },\n    { name = \"west\", direction = \"y\", length = 4, position = 8", "nothing resists torsion"},
             {layout, "\"north\"", "\"south\"", "'south' names two rows"},
             {frame, "{ name = \"B\"", R"({ name = "E", x = 9, y = 9 }, { name = "B")", "no member meets node 'E'"},
             {frame, "x = 4.9, y = 3", "x = 0, y = 3", "members.beam.to: the member has no length"},
             {frame, "to = \"B\"", "to = \"Q\"", "members.left.to: nothing is named 'Q'"},
             {frame, "shear_area = 5900", "", "sections.530UB92.shear_area is missing"},
             {"isa_lower_hutt", "ductility = 3", "ductility = 0.9", "from 1 to 8"},
             {"isa_lower_hutt", "height = 5.6", "height = 2.975", "two levels are at 2.975 m"},
             {"isa_lower_hutt", "live_load = 3", "", "levels.Level 1.live_load is missing"},
             {"isa_lower_hutt", "column_load = 90", "column_load = 2400", "frames.short.column_load: 2400 kN buckles"},
             {"isa_lower_hutt", "year = 1988", "year = 1988.5", "is not whole"},
             {"isa_lower_hutt", "year = 1988", "year = 1988\nsp = 1", "Move it above the first [table]"},
             {"isa_lower_hutt", "chart_value = 20", "chart_value = 0", "chart_value: '0' is out of range"},
             {"isa_lower_hutt", "storeys = 2", "storeys = 4", "iep.judgement_factor: 1.55 is too high"},
             {"isa_lower_hutt_forces_soil_e", "\"sls1\", ductility = 1.25", "\"sls1\", ductility = 2",
              "from 1 to 1.25"},
             {"isa_lower_hutt_sections", "bars = 2", "bars = 20", "sections.bond_beam.depth: the neutral axis"},
             {"wind_st_marys", "slope = 0", "mt = 0", "mt: '0' is out of range. Give a number from 1 to 4."},
             {"wind_st_marys", "height = 3.2", "height = 201", "from 0.5 to 200 m"},
             {"wind_st_marys", "tc = 2.54", "tc = 4.1", "from 1 to 4"},
             {"wind_st_marys", "\"A2\"", "\"NZ2\"", "wind_region: "},
             {"wind_st_marys", "NW = ", "NNW = ", "directions.NNW: unknown key"},
             {"wind_st_marys_mixed_terrain", "= 300\n", "= 3\n", "no speed for 3 years"}}) {
        EXPECT_THAT(refused(changed(shipped_case(spoilt.name), spoilt.from, spoilt.to)), HasSubstr(spoilt.message));
    }
    const std::string on_rollers = changed(changed(shipped_case(frame), "fixed", "roller"), "fixed", "roller");
    EXPECT_THAT(refused(on_rollers), AllOf(HasSubstr("nodes: the frame is a mechanism"), HasSubstr("'A'")));
}

TEST_F(Assess, AFrameAtTheSizeLimitSolvesAndALargerOneIsRefused) {
    const auto tower = [](int nodes) {
        std::string text = "calculator = 'plane_frame'\nshear_deformation = false\n[[sections]]\nname = 's'\narea = "
                           "1e4\ninertia = 1e8\n";
        for (int n = 0; n < nodes; ++n) { // a ladder of storeys 3 m high
            text += fmt::format("[[nodes]]\nx = {}\ny = {}\n{}\n", 50 * (n % 2), 3 * (n / 2),
                                n < 2 ? "support = 'fixed'" : "fx = 1");
            for (int back = 2; n >= 2 && back > 1 - n % 2; --back) {
                text += fmt::format("[[members]]\nfrom = {}\nto = {}\nsection = 's'\n", n + 1 - back, n + 1);
            }
        }
        return text;
    };
    const Assessed largest = assess(tower(500));
    EXPECT_NEAR(largest["nodes.1.reaction_x"] + largest["nodes.2.reaction_x"], -498, 1e-3);
    EXPECT_THAT(refused(tower(501)), HasSubstr("nodes: has 501 rows. The limit is 500."));
}

const std::string site_at_home = "[site]\njob = 'site_job.toml'\nat = [175.3, -39.9]\n";

TEST_F(Assess, TakesEarthquakeCriteriaFromAJob) {
    write("site_job.toml", typed_inputs + "importance_level = 3\n");
    const std::string shed = "calculator = 'base_shear'\nweight = 100\n";
    const Assessed fed = assess(shed + site_at_home);
    fed.expect("hazard_factor return_factor base_shear", "0.300 1.300 92.04"); // 2.36 x 0.3 x 1.3
    EXPECT_EQ(fed.origins.at("soil_class"), "site");
    const Assessed own = assess(shed + "soil_class = 'D'\nimportance_level = 2\n" + site_at_home);
    own.expect("base_shear", "90.00");
    EXPECT_EQ(own.origins.at("soil_class"), "given");

    write("site_job.toml", "[defaults]\nhazard_factor = 0.3\n");
    EXPECT_THAT(assess(shed + site_at_home).warnings, AllOf(HasSubstr("soil_assumed"), Not(HasSubstr("no_elevation"))));
    EXPECT_THAT(refused(shed + changed(site_at_home, "175.3, -39.9", "-39.9, 175.3")),
                HasSubstr("site.at: give the longitude"));
    EXPECT_THAT(refused(shed + changed(site_at_home, "175.3, -39.9", "151.2, -33.9")), HasSubstr("follows AS 1170.4"));
}

TEST_F(Assess, TakesWindFromASitesLayersAtItsOwnHeight) {
    const std::string job =
        points() + ground([](Point p) { return 20 + 60 * std::exp(-p.x * p.x / 4e4); }) + grass() + typed_inputs;
    const Row row = screen_one(job, {"--set", "height=15"});
    const std::string tall = "calculator = 'wind'\nheight = 15\n[site]\njob = 'job.toml'\n";
    const Assessed wind = assess(tall + "id = '" + row.text("site_id") + "'\n");
    EXPECT_GT(wind["directions.W.mt"], 1.2);
    EXPECT_EQ(wind.origins.at("directions.W.mt"), "site");
    EXPECT_NEAR(wind["v_des"], row["v_des"], 1e-9);
    EXPECT_NEAR(assess(tall + fmt::format("at = [{}, {}]\n", row["longitude"], row["latitude"]))["v_des"], row["v_des"],
                1e-6);
    EXPECT_THAT(refused("wind_standard = 'AS/NZS 1170.2:2011'\n" + tall + "at = [175.3, -39.9]"),
                HasSubstr("the job follows"));
}

} // namespace
} // namespace sitehazard::testing
