// Every figure here was recomputed, apart from this program, from three published reports with their errata corrected.
// Each must be met to one in its last digit.

#include "support/cases.hpp"

namespace sitehazard::testing {
namespace {

using StMarys = CaseWorkspace;
using LowerHutt = CaseWorkspace;
using Cashmere = CaseWorkspace;

const std::string compass = "N NE E SE S SW W NW";

TEST_F(StMarys, WithThePublishedShielding) {
    const Assessed wind = published("wind_st_marys");
    EXPECT_EQ(wind["wind_return_period"], 500);
    EXPECT_EQ(wind["v_r"], 45);
    wind.expect_rows("directions.*.md", compass, "0.800 0.800 0.800 0.950 0.900 0.950 1.000 0.950");
    wind.expect_rows("directions.*.mz", compass, "0.8668 0.8692 0.8700 0.8700 0.8668 0.8452 0.8436 0.8668");
    wind.expect_rows("directions.*.s", compass, "2.623 2.623 2.623 2.623 5.304 2.644 4.331 2.597");
    wind.expect_rows("directions.*.vsit", compass, "31.20 31.29 31.32 37.19 35.11 30.71 32.27 37.06");
    wind.expect("directions.N.l_s directions.N.mt v_des v_cladding", "48.00 1.000 37.19 37.19");
    EXPECT_EQ(wind.word("vsit_dir"), "SE");
    EXPECT_EQ(wind.origins.at("directions.N.ms"), "given");
    EXPECT_NEAR(wind.replaced.at("directions.N.ms"), 0.7749, 1e-4);
}

TEST_F(StMarys, WithShieldingFromItsGeometry) {
    const Assessed wind = published("wind_st_marys_shielding");
    wind.expect_rows("directions.*.ms", compass, "0.7749 0.7749 0.7749 0.7749 0.8768 0.7763 0.8444 0.7731");
    wind.expect_rows("directions.*.vsit", compass, "24.18 24.25 24.27 28.82 30.78 28.05 32.05 28.65");
    wind.expect("v_des v_cladding", "32.05 32.05");
    EXPECT_EQ(wind.word("vsit_dir"), "W");
    EXPECT_EQ(wind.origins.at("directions.N.ms"), "computed");
}

TEST_F(StMarys, BetweenReturnPeriodsAndOverMixedTerrain) {
    published("wind_st_marys_mixed_terrain").expect("v_r directions.N.mz directions.S.mz", "44.000 0.8780 0.8300");
}

TEST_F(LowerHutt, SeismicWeight) {
    const Assessed weight = published("isa_lower_hutt_weight");
    weight.expect("levels.Roof.permanent_load levels.Roof.weight", "169.98 169.98");
    weight.expect("levels.*.permanent_load levels.*.psi_a levels.*.weight", "1831.80 0.7678 2106.4", "Level 1");
    assess(changed(shipped_case("isa_lower_hutt_weight"), "tributary_area = 41.133", ""))
        .expect("levels.*.weight", "2189.4", "Level 1");
}

void expect_states(const Assessed& forces, const std::string& key, const std::vector<std::string>& figures) {
    const std::vector<std::string> states{"SLS1", "SLS2", "stability", "ULS 3", "ULS 3.9", "ULS 4", "ULS 4.5"};
    for (std::size_t i = 0; i < states.size(); ++i) {
        forces.expect("states.*." + key, figures.at(i), states[i]);
    }
}

void expect_forces(const Assessed& forces, const std::string& totals, const std::string& first,
                   const std::string& roof) {
    forces.expect("base_shear top_force", totals);
    forces.expect("levels.*.force", first, "Level 1");
    forces.expect("levels.Roof.force", roof);
}

TEST_F(LowerHutt, CoefficientsAndForcesOnThePublishedInputs) {
    const Assessed forces = published("isa_lower_hutt_forces_as_published");
    forces.expect("c_h near_fault_factor c_elastic", "3.000 1.000 2.160");
    expect_states(forces, "k_mu", {"1.143", "1.571", "1.000", "2.143", "2.657", "2.714", "3.000"});
    expect_states(forces, "c_design", {"0.1838", "0.5345", "2.1600", "0.7056", "0.5690", "0.5571", "0.5040"});
    expect_forces(forces, "1295.8 103.7", "992.0", "303.7");
    expect_forces(published("isa_lower_hutt_forces_true_heights"), "1295.8 103.7", "1035.0", "260.8");
}

TEST_F(LowerHutt, CoefficientsAndForcesCorrected) {
    expect_states(published("isa_lower_hutt_forces_soil_d"), "c_design",
                  {"0.1838", "0.5345", "2.1000", "0.6860", "0.5532", "0.5416", "0.4900"});
    const Assessed forces = published("isa_lower_hutt_forces_soil_e");
    expect_states(forces, "k_mu", {"1.250", "1.700", "1.000", "2.100", "2.460", "2.500", "2.700"});
    expect_states(forces, "c_design", {"0.1680", "0.4941", "2.1000", "0.7000", "0.5976", "0.5880", "0.5444"});
    expect_forces(forces, "1360.7 108.9", "1086.8", "273.9");
    expect_forces(published("isa_lower_hutt_forces_ductility_3"), "1594.0 127.5", "1273.2", "320.8");
}

TEST_F(LowerHutt, RayleighPeriod) {
    published("isa_lower_hutt_period").expect("rayleigh_period", "0.1649");
    published("isa_lower_hutt_period_rounded").expect("rayleigh_period", "0.1702");
}

TEST_F(LowerHutt, LoadOnEachFrame) {
    const Assessed frames = published("isa_lower_hutt_frame_loads");
    frames.expect_rows("frames.*.stiffness_factor", "short long", "1.080 0.920");
    frames.expect_rows("frames.*.load", "short long", "159.38 135.77");
}

TEST_F(LowerHutt, PortalFrames) {
    const Assessed frames = published("isa_lower_hutt_portals");
    const std::string actions = "frames.*.nodes.A1.sway frames.*.nodes.B1.sway frames.*.nodes.A1.rotation "
                                "frames.*.nodes.B1.rotation frames.*.members.A0-A1.moment_from "
                                "frames.*.members.B0-B1.moment_from frames.*.members.A0-A1.moment_to "
                                "frames.*.members.B0-B1.moment_to";
    frames.expect(actions, "3.714 3.532 0.05929 0.05541 159.91 152.87 83.44 81.39", "short");
    frames.expect(actions, "3.127 2.945 0.05642 0.05209 158.32 150.46 85.55 83.27", "short without shear");
    frames.expect(actions, "3.776 3.594 0.05986 0.05602 160.26 153.28 83.05 81.02", "short on webs");
    frames.expect(actions, "3.692 3.422 0.06998 0.06371 149.80 139.83 59.53 57.64", "long");
    frames.expect(actions, "3.233 2.965 0.06926 0.06237 149.63 138.66 60.29 58.22", "long without shear");
    frames.expect(actions, "3.737 3.467 0.07016 0.06394 149.89 140.00 59.39 57.52", "long on webs");
    const std::string forces = "frames.*.members.A0-A1.shear frames.*.members.B0-B1.shear frames.*.members.A0-A1.axial";
    frames.expect(forces, "81.12 78.09 33.64", "short");
    frames.expect(forces, "81.29 77.91 34.45", "short without shear");
    frames.expect(forces, "69.78 65.82 13.63", "long");
    frames.expect(forces, "69.97 65.63 13.78", "long without shear");
    frames.expect("frames.short.unit_sway frames.long.unit_sway", "23.33 27.23");
    frames.expect("frames.*.unit_sway", "23.72", "short on webs");
    frames.expect("frames.*.unit_sway", "27.56", "long on webs");
    published("isa_lower_hutt_plane_frame")
        .expect("nodes.B.sway nodes.C.rotation nodes.A.reaction_x nodes.A.reaction_y nodes.A.reaction_moment",
                "3.714 0.05541 -81.12 -33.64 -159.91");
}

TEST_F(LowerHutt, FrameRating) {
    const Assessed rating = published("isa_lower_hutt_frame_rating");
    const std::string scores = "frames.*.beam_nbs frames.*.column_nbs frames.*.rotation_nbs frames.*.drift_nbs";
    rating.expect(scores, "713 493 336 2027", "short");
    rating.expect(scores, "987 526 284 2027", "long");
    EXPECT_THAT(rating.governs, HasSubstr("joint rotation in frame long"));
}

TEST_F(LowerHutt, SteelMembers) {
    const Assessed steel = published("isa_lower_hutt_steel");
    const std::string yield = "members.*.m_prob members.*.theta_y members.*.delta_y members.*.delta_prob "
                              "members.*.ductility_capacity";
    steel.expect(yield, "592.48 0.006503 31.867 220.5 6.919", "short beam");
    steel.expect(yield, "592.48 0.011414 98.163 387.0 3.942", "long beam");
    steel.expect(yield, "789.36 0.003462 10.387 150.0 14.44", "column");
    steel.expect(
        "members.*.lambda_n members.*.alpha_a members.*.lambda members.*.eta members.*.alpha_c members.*.phi_ns "
        "members.*.phi_nc members.*.phi_nt members.*.phi_ms members.*.m_o members.*.alpha_s members.*.phi_mb",
        "52.881 20.484 63.123 0.16177 0.79068 2956.6 2337.7 3186.0 561.6 2515.6 0.9010 506.0", "column");
    steel.expect("members.*.m_prob members.*.ductility_capacity", "717.6 15.89", "bare column");
    steel.expect("members.*.phi_nc", "2502.7", "rolled column");
    steel.expect("ductility_capacity", "3.942");
    // 300 / 200,000; 65,510 x 3000 / (11,800 x 200,000); 65.51 / 2337.7
    steel.expect("members.*.yield_strain members.*.axial_movement members.*.utilisation", "0.001500 0.08328 0.02802",
                 "column");
}

TEST_F(LowerHutt, Parts) {
    published("isa_lower_hutt_parts")
        .expect("c_0 c_hi c_i c_p horizontal_coefficient c_v c_vd vertical_coefficient",
                "0.784 1.7167 2.000 2.692 2.288 3.150 2.835 2.500");
}

TEST_F(LowerHutt, SectionsAndBlockWall) {
    const Assessed sections = published("isa_lower_hutt_sections");
    sections.expect_rows("sections.*.steel_area", "wall slab bond_beam", "282.74 196.35 402.12");
    sections.expect_rows("sections.*.c", "wall slab bond_beam", "11.740 2.526 41.743");
    sections.expect_rows("sections.*.m_prob", "wall slab bond_beam", "13.743 5.344 16.777");
    const Assessed wall = published("isa_lower_hutt_block_wall");
    wall.expect("w w_b column.capacity nbs", "9.381 15.127 67.197 78.5");
    wall.expect_rows("*.demand", "slab wall bond_beam column", "3.906 2.197 18.171 85.578");
    wall.expect_rows("*.nbs", "slab wall bond_beam column", "136.8 625.6 92.3 78.5");
    EXPECT_EQ(wall.word("grade"), "B");
}

TEST_F(LowerHutt, InitialEvaluation) {
    const Assessed iep = published("isa_lower_hutt_iep");
    iep.expect("nominal factor_e factor_f factor_g factor_h factor_i baseline par nbs",
               "20.00 1.000 2.500 0.889 1.000 1.429 63.49 1.550 98.41");
    EXPECT_EQ(iep.word("grade"), "A");
    EXPECT_EQ(iep.word("potentially_prone"), "no");
    EXPECT_EQ(iep.word("potentially_risk"), "no");
    EXPECT_EQ(iep.word("severe_weaknesses"), "none recorded");
    EXPECT_EQ(iep.warnings, "[]");
}

TEST_F(LowerHutt, OneCaseRunsFromLoadsToRating) {
    const Assessed isa = published("isa_lower_hutt");
    // The weight is 2106.36 + 169.98. Sways under 1000 kN of 23.33 and 27.23 mm give the short frame 2 x 27.23 / 50.56.
    isa.expect("weight c_design base_shear frames.short.stiffness_factor", "2276.3 0.7000 1593.4 1.077");
    const double load = 1593.4 * 0.10352 * 1.1 * 2 * 27.23 / 50.56;
    EXPECT_NEAR(isa["frames.short.load"], load, 0.05);
    EXPECT_NEAR(isa["frames.short.column_moment"], 159.91 * load / 159.2, 0.05);
    EXPECT_NEAR(isa["frames.short.drift_nbs"], 100 * 75 / (3 * 23.33 * load / 1000), 0.3);
    EXPECT_NEAR(isa["levels.Level 1.displacement"], 23.33 * load / 1000, 0.003);
    isa.expect("parts.*.horizontal_coefficient", "2.692", "fixings in concrete");
    isa.expect("parts.*.horizontal_coefficient", "1.480", "ductile wall");
    isa.expect("block_walls.*.slab.nbs block_walls.*.wall.nbs block_walls.*.bond_beam.nbs block_walls.*.column.nbs",
               "133.6 610.7 90.1 76.7", "upper storey");
    isa.expect("iep_nbs element_nbs nbs", "98.41 76.7 76.7");
    EXPECT_EQ(isa.word("grade"), "B");
    EXPECT_THAT(isa.warnings, HasSubstr("conflict"));
    EXPECT_THAT(isa.governs, HasSubstr("the column of block wall upper storey"));
}

TEST_F(LowerHutt, AtADuctilityOfOneTheLongFrameYields) {
    const Assessed isa = assess(changed(shipped_case("isa_lower_hutt"), "ductility = 3", "ductility = 1"));
    isa.expect("c_design", "2.100");
    EXPECT_GT(isa["frames.long.joint_rotation"], isa["frames.long.yield_rotation"]);
    EXPECT_THAT(assess(changed(shipped_case("isa_lower_hutt"), "ductility = 3", "ductility = 4")).warnings,
                AllOf(HasSubstr("'long': The forces assume more ductility"), Not(HasSubstr("'short'"))));
}

TEST_F(Cashmere, WallsAndBuilding) {
    const Assessed urm = published("urm_cashmere");
    const std::string walls = "1 2 3 4 5 6 7 8 9 10";
    urm.expect("c_h sp k_mu c_design nbs", "2.360 1.000 1.000 0.7080 5.3");
    urm.expect_rows("walls.*.v_dt", walls, "3.446 3.446 29.674 8.575 8.968 16.682 3.592 5.103 9.274 10.144");
    urm.expect_rows("walls.*.v_s", walls, "7.893 7.893 103.972 23.439 27.730 57.333 8.023 12.600 26.126 30.921");
    urm.expect_rows("walls.*.v_r", walls, "0.380 0.380 63.846 3.263 4.119 19.557 0.410 0.849 4.090 5.504");
    urm.expect_rows("walls.*.v_tc", walls, "0.399 0.399 67.121 3.430 4.343 20.556 0.429 0.895 4.297 5.791");
    urm.expect_rows("walls.*.in_plane_nbs", walls, "5.3 5.3 32.2 58.3 6.8 25.5 33.8 9.5 27.1 11.8");
    urm.expect_rows("walls.*.out_of_plane_nbs", walls, "34.5 34.5 34.6 34.5 37.9 34.5 35.0 38.0 34.5 34.9");
    urm.expect_rows("walls.*.nbs", walls, "5.3 5.3 32.2 34.5 6.8 25.5 33.8 9.5 27.1 11.8");
    for (int wall = 1; wall <= 10; ++wall) {
        EXPECT_EQ(urm.word("walls." + std::to_string(wall) + ".mode"),
                  wall == 3 || wall == 6 ? "diagonal tension" : "rocking");
    }
    urm.expect(
        "walls.*.t walls.*.b walls.*.a walls.*.delta_i walls.*.j walls.*.t_p walls.*.c_0 walls.*.c_hi walls.*.c_p "
        "walls.*.gamma walls.*.d_ph",
        "0.13565 0.4857 4.681 0.12452 0.13749 1.0746 0.399 1.200 0.6468 1.399 0.2596", "1");
    EXPECT_EQ(urm.word("grade"), "E");
    EXPECT_EQ(urm.word("earthquake_prone"), "yes");
}

TEST_F(Cashmere, Errata) {
    const Assessed urm = assess("phi = 1\nload_eccentricity = 0.5\n" + shipped_case("urm_cashmere"));
    urm.expect("nbs", "7.0");
    const double weight = 1.82 * 0.6 * 2.4;
    const double t = 0.14 * (0.975 - 0.025 * 0.64 / weight);
    EXPECT_NEAR(urm["walls.1.j"], (weight / 12 * (2.4 * 2.4 + 16 * t * t) + 4 * 0.64 * t * t) / 9.81, 1e-12);
}

TEST_F(Cashmere, ConstructedChecks) {
    const Assessed torsion = published("urm_cashmere_torsion");
    torsion.expect("rigidity_x rigidity_y j_r", "1.600 0.800 409.60");
    torsion.expect_rows("walls.*.demand", "south north west east", "70.00 40.00 70.00 40.00");
    published("urm_cashmere_reinforced").expect("phi_vn a phi_mn nbs", "25.20 6.132 3.559 142.3");
    EXPECT_EQ(published("urm_cashmere_damage")["damage_ratio"], 0);
    // 6 x 1.2 / 0.3 x 0.7
    published("urm_cashmere_iep").expect("n1 nominal baseline par nbs", "1.200 7.200 24.000 0.700 16.800");
}

} // namespace
} // namespace sitehazard::testing
