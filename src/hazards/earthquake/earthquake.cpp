#include "hazards/earthquake/earthquake.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "hazards/earthquake/criteria.hpp"

namespace sitehazard {
namespace {

Hazard earthquake{"earthquake"};

double read_z_field(const Cell& cell, const Standards& /*standards*/) {
    return input::hazard_factor.read(cell);
}

double read_z_cell(const Cell& cell, const Standards& /*standards*/) {
    // A cell holds a float, so 0.3 arrives as 0.30000001. Zero is a gap that the file has not declared.
    const double z = std::round(std::get<double>(cell) * 1e6) / 1e6;
    try {
        return z > 0 ? input::hazard_factor.read(z) : no_value;
    } catch (const ValueError& error) {
        throw ValueError("as a hazard factor, {} If its cells are scaled, record that with gdal_edit.py -scale.",
                         error.what());
    }
}

void check_z_name(std::string_view name, const Standards& standards) {
    std::string words = " " + lower(name) + " ";
    std::replace_if(
        words.begin(), words.end(), [](char c) { return !is_letter(c); }, ' ');
    const bool is_acceleration = words.find(" pga ") != std::string::npos || words.find(" nsha ") != std::string::npos;
    if (is_acceleration && standards.earthquake != QuakeStandard::en1998) {
        throw ValueError(
            "{} is named as a peak ground acceleration, which is not Z and can be a third of it (Adelaide: 0.036 "
            "against 0.10). Use the standard's map of Z, or if this is that map, rename it.",
            quote(name));
    }
}

} // namespace

namespace input {
const Input& period = earthquake.input({"period", "Fundamental period T", "s", {0, 20}, 0.4});
const Input& ductility = earthquake.input({"ductility", "Structural ductility factor", "", {1, 8}, 1.25});
const Input& sp =
    earthquake.input({"sp", "Structural performance factor S_p, in place of the standard's", "", {0.6, 1}});
const Input& soil_class = earthquake.input({.name = "soil_class",
                                            .meaning = "Site subsoil class",
                                            .choices = {"A", "B", "C", "D", "E", "Ae", "Be", "Ce", "De", "Ee"}});
const Input& vs30 = earthquake.input({"vs30", "The site's own Vs30, for a site without a class", "m/s", {30, 4000}});
const Input& site_period = earthquake.input(
    {"site_period", "Natural period of the ground, which sharpens the class that Vs30 gives", "s", {0, 10}});
const Input& hazard_factor =
    earthquake.input({"hazard_factor", "Hazard factor Z; under EN 1998-1, a_gR in g", "", {0.01, 1.5}});
const Input& fault_distance = earthquake.input({"fault_distance", "Distance D to a major fault", "km", {0, 2000}});
const Input& return_factor =
    earthquake.input({"return_factor", "Return period factor, in place of that of the level and life", "", {0.2, 3}});
const Input& eq_zone = earthquake.input({.name = "eq_zone",
                                         .meaning = "NZS 3604 earthquake zone, in place of that from Z",
                                         .choices = {"1", "2", "3", "4"}});
const Input& weight = earthquake.input({"weight", "Seismic weight, for the base shear", "kN", {0.001, 1e8}});
const Input& ts_site_class = earthquake.input({.name = "ts_site_class",
                                               .meaning = "TS 1170.5 site class",
                                               .choices = {"I", "II", "III", "IV", "V", "VI", "VII"}});
const Input& vs30_factor =
    earthquake.input({"vs30_factor",
                      "TS 1170.5: the doubt in the site's own Vs30; 1.05 if measured, 1.15 if partly so",
                      "",
                      {1, 2},
                      1.3});
const Input& spectrum_type = earthquake.input(
    {.name = "spectrum_type", .meaning = "EN 1998-1: spectrum type", .range = {1, 2}, .built_in = 1, .whole = true});
const Input& damping = earthquake.input({"damping", "EN 1998-1: viscous damping", "%", {0.5, 50}, 5});
const Input& behaviour_factor =
    earthquake.input({"behaviour_factor", "EN 1998-1: behaviour factor q", "", {1, 8}, 1.5});
const Input& soil_factor = earthquake.input({"soil_factor", "EN 1998-1: a national annex's S", "", {0.5, 3}});
const Input& period_b = earthquake.input({"period_b", "EN 1998-1: a national annex's T_B", "s", {0.01, 1}});
const Input& period_c = earthquake.input({"period_c", "EN 1998-1: a national annex's T_C", "s", {0.05, 3}});
const Input& period_d = earthquake.input({"period_d", "EN 1998-1: a national annex's T_D", "s", {0.5, 10}});
} // namespace input

namespace flag {
const Flag& no_hazard_factor =
    earthquake.flag({.code = "no_hazard_factor",
                     .effect = Effect::quake,
                     .words = "The hazard factor is unknown, so there are no earthquake coefficients.",
                     .remedy = {"Give hazard_factor.", "data", 2},
                     .order = 80,
                     .bit = 23,
                     .notice = "Some sites have no basis for a hazard factor, or lie in neither country. Give "
                               "hazard_factor, and abroad standards.earthquake too."});
const Flag& hazard_factor_estimated =
    earthquake.flag({.code = "hazard_factor_estimated",
                     .effect = Effect::quake,
                     .words = "The hazard factor is estimated from the listed towns nearby.",
                     .remedy = {"Give hazard_factor from the standard's map.", "data", 7},
                     .order = 90,
                     .bit = 24,
                     .notice = "Away from the listed towns the hazard factor is an estimate. Give hazard_factor from "
                               "the standard's map, or add [layers.hazard_factor].",
                     .unflagged = "the hazard factor is that of the listed town whose built-up area this is, or of "
                                  "the listed towns round about, which agree."});
const Flag& hazard_factor_floor = earthquake.flag(
    {.code = "hazard_factor_floor",
     .effect = Effect::quake,
     .words =
         "No listed town is near, so Z is the least that AS 1170.4 allows anywhere. The standard's map may give more.",
     .remedy = {"Give hazard_factor from the standard's map.", "data", 2},
     .order = 95,
     .bit = 28,
     .notice = "Beyond the listed towns Z is only the floor of 0.08, and may be low. Give hazard_factor from the "
               "standard's map. The peak ground acceleration of a national hazard assessment is not Z."});
const Flag& soil_assumed = earthquake.flag(
    {.code = "soil_assumed",
     .effect = Effect::quake,
     .words = "There is no soil data; the class comes from the slope or is taken as D, and E is not excluded.",
     .remedy = {"Give soil_class from a geotechnical report.", "data", 5},
     .order = 100,
     .bit = 25});
const Flag& soil_nearby =
    earthquake.flag({.code = "soil_nearby",
                     .effect = Effect::quake,
                     .words = "The soil layer has nothing at the site; the softest soil nearby was taken.",
                     .remedy = {"Give soil_class from a geotechnical report.", "data", 6},
                     .order = 110,
                     .bit = 26});
const Flag& fault_assumed =
    earthquake.flag({.code = "fault_assumed",
                     .effect = Effect::quake,
                     .words = "The distance to a major fault is unknown, or the layer of faults lacks one near here, "
                              "so one was assumed to lie within 2 km.",
                     .remedy = {"Give fault_distance.", "data", 7},
                     .order = 120,
                     .bit = 27});
const Flag& soil_borderline = earthquake.flag(
    {.code = "soil_borderline",
     .words = "The mapped Vs30 is within 10 % of a softer class.",
     .remedy = {"Confirm the class with a ground investigation.", "data", 10},
     .order = 160,
     .bit = 1,
     .unflagged = "the mapped Vs30 gives soil class C, but is within 10 % of class D. The ground is a hillside, where "
                  "deep soil is unlikely. Were it class D, the coefficients would be up to two-thirds higher."});
const Flag& soil_gap = earthquake.flag(
    {.code = "soil_gap",
     .words =
         "The soil layer has nothing for part of the parcel, away from the position assessed. That part may be softer.",
     .remedy = {"Give soil_class from a geotechnical report, if that part is to be built on.", "data", 10},
     .order = 161});
const Flag& soil_mixed =
    earthquake.flag({.code = "soil_mixed",
                     .words = "A stiffer soil than the class shown is or may be here, and gives a larger coefficient "
                              "at short periods. The larger is given; work any calculator with both classes.",
                     .order = 162});
const Flag& hazard_factor_raised =
    earthquake.flag({.code = "hazard_factor_raised",
                     .words = "The hazard factor was raised to the least that the building code allows here.",
                     .order = 220,
                     .bit = 6});
const Flag& hazard_factor_tabled =
    earthquake.flag({.code = "hazard_factor_tabled",
                     .words = "The layer's hazard factor is over 5 % above that of the listed town, which was taken.",
                     .remedy = {"If the layer is right, give hazard_factor."},
                     .order = 221});
const Flag& ts_site_study =
    earthquake.flag({.code = "ts_site_study",
                     .words = "TS 1170.5 class VII is possible and needs a site study; class VI is its floor.",
                     .remedy = {"Measure Vs30, or commission a site response study.", "engineer", 9},
                     .order = 230,
                     .bit = 7});
const Flag& no_ts_value =
    earthquake.flag({.code = "no_ts_value",
                     .words = "The TS 1170.5 tables have no row for this place and return period.",
                     .order = 240,
                     .bit = 8});
} // namespace flag

namespace layer {
const MappedLayer& hazard_factor =
    earthquake.layer({.spec = {.name = "hazard_factor",
                               .order = 90,
                               .holds = "The hazard factor, as a raster or polygons",
                               .clues = {.place = 70,
                                         .columns = {"hazardfactor", "hazardfac", "zfactor", "z"},
                                         .words = {"hazardfactor", "zgrid", "zfactor"}},
                               .serves = Scope::earthquake,
                               .gap_cost = "They take the built-in hazard factor."},
                      .usual_fields = {"hazard_factor", "z"},
                      .read_field = read_z_field,
                      .read_cell = read_z_cell,
                      .check_name = check_z_name});
} // namespace layer

namespace {

void declare_quake_columns() {
    using Q = QuakeResult;
    ColumnsOf<Q> columns = earthquake.columns_of<Q>();
    columns.text("quake_standard", &Q::standard, "The earthquake standard applied");
    columns.text("soil_class", &Q::soil_class, "Site subsoil class").watch().headline();
    columns.text("soil_source", &Q::soil_source, "Its rung: given, site_vs30, mapped, vs30, geology, slope or default");
    columns.number("vs30", &Q::vs30, "m/s", "The Vs30 behind that class, if any");
    columns.number("hazard_factor", &Q::hazard_factor, "", "Hazard factor Z, or a_gR");
    columns.number("fault_distance", &Q::fault_distance, "km",
                   "Distance D to a major fault; empty where none is near, or it is not known");
    columns.number("return_factor", &Q::return_factor, "", "Ultimate return period factor: R, k_p or gamma_I");
    columns.number("near_fault_factor", &Q::near_fault_factor, "", "Near-fault factor N(T,D)");
    columns.number("c_elastic", &Q::c_elastic, "g", "Elastic coefficient C(T), equivalent static method, ultimate")
        .watch();
    columns.number("c_design", &Q::c_design, "g", "Design coefficient C_d(T), equivalent static method, ultimate")
        .watch()
        .headline();
    columns.number("c_sls", &Q::c_sls, "g", "NZS 1170.5 design coefficient for serviceability").watch();
    columns.number("base_shear", &Q::base_shear, "kN", "c_design times the input `weight`").watch();
    columns.text("eq_zone", &Q::eq_zone, "NZS 3604 earthquake zone, 1 to 4").watch().headline();
    columns.text("design_category", &Q::design_category, "AS 1170.4 earthquake design category, indicative").watch();
}

void declare_ts_columns() {
    using T = TsResult;
    ColumnsOf<T> columns = earthquake.columns_of<T>();
    columns.text("ts_location", &T::location, "TS 1170.5: the named place or grid point used").from(Source::layer);
    columns.text("ts_site_class", &T::site_class, "Every site class in the envelope, joined by semicolons").watch();
    columns.number("ts_pga", &T::pga, "g", "Peak ground acceleration, of the class that governs at the period")
        .watch()
        .from(Source::layer);
    columns.number("ts_sa_s", &T::sa_s, "g", "Its short-period acceleration Sa,s").watch().from(Source::layer);
    columns.number("ts_tc", &T::tc, "s", "Its corner period Tc").from(Source::layer);
    columns.number("ts_td", &T::td, "s", "Its corner period Td").from(Source::layer);
    columns.number("ts_sa", &T::sa, "g", "Its elastic acceleration Sa(T), ultimate").watch();
    columns.number("ts_c_design", &T::c_design, "g", "Its design coefficient Sa(T) S_p / mu, before any least value")
        .watch();
}

template <QuakeStandard standard>
bool follows(const SiteResult& result) {
    return result.of<QuakeResult>().standard == name_of(standard);
}

void name_soil_rule(Clause& clause, const SiteResult& result) {
    const std::string_view rung = result.of<QuakeResult>().soil_source;
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> rules{
        {{"site_vs30", "From the site's own V_s30"},
         {"mapped", "From the map of classes"},
         {"vs30", "From the mapped V_s30"},
         {"geology", "From the V_s30 of the mapped geology"},
         {"slope", "From the slope of the ground"},
         {"default", "Taken as D for want of data"}}};
    const auto* const found = std::find_if(rules.begin(), rules.end(), [rung](auto& r) { return r.first == rung; });
    clause.rule = found != rules.end() ? found->second : "";
    clause.evidence = clause.rule.find("V_s30") != std::string_view::npos ? clause.evidence : "";
}

std::vector<ClauseGroup> quake_clauses() {
    constexpr auto always = Clause::Shown::always;
    return {{"periods",
             {{"earthquake_return_period", "Earthquake", "", "", "AS/NZS 1170.0 Table 3.3; NCC",
               "NZ 2 sources; AU 1 source"}}},
            {"quake", {{"vs30", "Shear-wave speed of the top 30 m", "V_s30"}, {"site_period", "Period of the ground"}}},
            {"quake",
             {{"soil_class", "Site subsoil class", "", "", "3.1.3", "our own rule", always, name_soil_rule},
              {"hazard_factor", "Hazard factor", "Z", "", "Table 3.3, or its map", "towns 2 sources", always},
              {"return_factor", "Return period factor", "R", "", "3.1.5", "2 sources", always},
              {"fault_distance", "Distance to a major fault", "D", "", "3.1.6"},
              {"period", "Period of the building", "T", "", "4.1"},
              {"near_fault_factor", "Near-fault factor", "N", "", "3.1.6", "2 sources"},
              {"spectral_shape", "Spectral shape factor", "C_h", "", "3.1.2", "2 sources"},
              {"c_elastic", "Elastic coefficient", "C(T)", "C_h min(Z R, 0.7) N", "3.1.1", "2 sources", always},
              {"ductility", "Ductility factor", "μ", "", "4.3"},
              {"sp", "Performance factor", "S_p", "max(0.7, 1.3 − 0.3 μ) unless given", "4.4", "2 sources"},
              {"inelastic_factor", "Inelastic spectrum factor", "k_μ", "", "5.2.1.1", "2 sources"},
              {"c_design", "Design coefficient", "C_d(T)", "C(T) S_p / k_μ, at least max(Z/20 + 0.02, 0.03) R",
               "5.2.1.1", "2 sources", always},
              {"c_sls", "The same for serviceability", "", "R = 0.25, S_p = 0.7, μ at most 1.25", "5.2.1.1",
               "1 or 2 sources"},
              {"eq_zone", "Earthquake zone", "", "From Z; that standard's map governs", "NZS 3604", "1 source"}},
             follows<QuakeStandard::nzs1170_5>},
            {"quake",
             {{"soil_class", "Site subsoil class", "", "", "section 4", "our own rule", always, name_soil_rule},
              {"hazard_factor", "Hazard factor", "Z", "", "Table 3.2", "towns 1 or 2 sources", always},
              {"return_factor", "Probability factor", "k_p", "", "Table 3.1", "2 sources", always},
              {"period", "Period of the building", "T", "", "6.2"},
              {"spectral_shape", "Spectral shape factor", "C_h", "", "Table 6.4", "2 sources"},
              {"c_elastic", "Elastic coefficient", "C(T)", "k_p Z C_h, with k_p Z no less than Table 3.3", "6.2",
               "2 sources", always},
              {"ductility", "Ductility factor", "μ", "", "Table 6.5(A)"},
              {"sp", "Performance factor", "S_p", "", "Table 6.5(A)", "1 source"},
              {"c_design", "Design coefficient", "C_d(T)", "C(T) S_p / μ", "6.2", "2 sources", always},
              {"design_category", "Earthquake design category", "", "Indicative", "Table 2.1"}},
             follows<QuakeStandard::as1170_4>},
            {"quake",
             {{"soil_class", "Ground type", "", "", "Table 3.1", "1 source", always, name_soil_rule},
              {"hazard_factor", "Reference ground acceleration", "a_gR", "", "3.2.1", "", always},
              {"return_factor", "Importance factor", "γ_I", "", "4.2.5", "", always},
              {"spectrum_type", "Spectrum type", "", "", "3.2.2.2"},
              {"soil_factor", "Soil factor", "S", "", "3.2.2.2", "2 sources"},
              {"period_b", "Start of the plateau", "T_B", "", "3.2.2.2", "2 sources"},
              {"period_c", "End of the plateau", "T_C", "", "3.2.2.2", "2 sources"},
              {"period_d", "Start of constant displacement", "T_D", "", "3.2.2.2", "2 sources"},
              {"period", "Period of the building", "T", "", "4.3.3.2"},
              {"damping", "Damping", "ξ", "", "3.2.2.2"},
              {"c_elastic", "Elastic spectrum", "S_e(T)", "", "3.2.2.2", "2 sources", always},
              {"behaviour_factor", "Behaviour factor", "q", "", "3.2.2.5"},
              {"c_design", "Design spectrum", "S_d(T)", "", "3.2.2.5", "2 sources", always}},
             follows<QuakeStandard::en1998>},
            {"quake",
             {{"weight", "Seismic weight", "W"}, {"base_shear", "Base shear", "V", "The design coefficient times W"}}},
            {"ts",
             {{"ts_location", "Place in the tables", "", "", "Table 3.1/3.2", "2 sources"},
              {"vs30_factor", "Doubt in V_s30"},
              {"ts_site_class", "Possible site classes", "", "", "section 3", "2 sources"},
              {"ts_pga", "Peak ground acceleration", "PGA", "Of the class that governs at T", "Table 3.1/3.2"},
              {"ts_sa_s", "Short-period acceleration", "S_a,s", "", "Table 3.1/3.2"},
              {"ts_tc", "First corner period", "T_c", "", "Table 3.1/3.2"},
              {"ts_td", "Second corner period", "T_d", "", "Table 3.1/3.2"},
              {"ts_sa", "Elastic acceleration", "S_a(T)", "", "section 3"},
              {"ts_c_design", "Design coefficient", "C_d(T)",
               "S_a S_p / μ. Its least value was not found, and is not applied", "5.2.1.1", "1 source"}}}};
}

Legend zone_legend() {
    Legend legend{"eq_zone", "Earthquake zone"};
    const std::vector<std::string>& zones = input::eq_zone.choices;
    for (const std::string& zone : zones) {
        const double share = static_cast<double>(legend.swatches.size()) / static_cast<double>(zones.size() - 1);
        legend.swatches.push_back({zone, "Zone " + zone, soil_legend().colour_along(share)});
    }
    return legend;
}

void explain_earthquake(Change& change) {
    change.blame(change.any_differs({"quake_standard", "importance_level"}), "settings", Change::weight_of_basis);
    const double hazard = change.weight_of("hazard_factor") + change.weight_of("near_fault_factor");
    const double return_period = change.weight_of("return_factor");
    change.blame(change.any_differs({"hazard_factor", "fault_distance", "ts_location"}), "region", hazard);
    change.blame(change.differs("return_factor") && hazard < Change::weight_of_absence, "settings", return_period);
    change.blame(change.any_differs({"soil_class", "ts_site_class"}), "soil",
                 std::abs(change.weight_of("c_elastic") - hazard - return_period));
    change.blame_flags({&flag::soil_assumed, &flag::soil_nearby}, "soil");
    change.blame_flags(
        {&flag::no_hazard_factor, &flag::hazard_factor_floor, &flag::hazard_factor_estimated, &flag::fault_assumed},
        "region");
}

} // namespace

const Legend& soil_legend() {
    // The Australian classes share the colours and codes of A to E.
    static const Legend legend{"left(soil_class, 1)",
                               "Soil class",
                               {{"A", "A: strong rock", from_rgb(0xffffcc), "Ae"},
                                {"B", "B: rock", from_rgb(0xa1dab4), "Be"},
                                {"C", "C: shallow soil", from_rgb(0x41b6c4), "Ce"},
                                {"D", "D: deep or soft soil", from_rgb(0x2c74b3), "De"},
                                {"E", "E: very soft soil", from_rgb(0x202a7c), "Ee"}}};
    return legend;
}

const Hazard& declare_earthquake() {
    declare_quake_columns();
    declare_ts_columns();
    earthquake.clauses = quake_clauses();
    earthquake.map_layers = {
        class_layer("soil_class", "Site subsoil class", Scope::earthquake, soil_legend(), &QuakeResult::soil_class),
        quantity_layer("c_elastic", "Elastic earthquake coefficient C(T)", "g", Scope::earthquake, soil_legend(),
                       &QuakeResult::c_elastic)};
    static const Legend zones = zone_legend();
    earthquake.themes = {{"soil_class", "Soil class", &soil_legend()},
                         {"eq_zone", "Earthquake zone, NZS 3604", &zones},
                         {"c_design", "Earthquake design coefficient"},
                         {"hazard_factor", "Hazard factor"},
                         {"ts_sa", "TS 1170.5 acceleration"}};
    earthquake.panel = {
        {"soil_class", "Soil class"}, {"hazard_factor", "Hazard factor"}, {"c_design", "Earthquake coefficient"}};
    earthquake.styles = {&soil_legend(), &zones};
    earthquake.check_input = [](const Input& input, double value, const Standards& standards) {
        if (input == input::soil_class) {
            check_soil_name(is_australian_soil_choice(static_cast<std::size_t>(value)), standards.earthquake);
        }
    };
    earthquake.locate = [](SiteCriteria& site, SurveyBrief& brief) {
        brief.regional_slope = site.scope.has(Scope::earthquake) && site.layers.find<MappedSoil>() == nullptr;
    };
    earthquake.work = work_earthquake;
    earthquake.explain = explain_earthquake;
    earthquake.feeds_calculators = true;
    return earthquake;
}

} // namespace sitehazard
