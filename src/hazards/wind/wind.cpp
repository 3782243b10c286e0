#include "hazards/wind/wind.hpp"

#include "base/table.hpp"
#include "hazards/wind/criteria.hpp"
#include "hazards/wind/table.hpp"
#include "standards/wind/speed.hpp"

namespace sitehazard {
namespace {
Hazard wind_hazard{"wind"};
} // namespace

namespace input {
const Input& wind_region = wind_hazard.input({.name = "wind_region",
                                              .meaning = "Wind region, of the job's edition",
                                              .choices = {wind_region_names.begin(), wind_region_names.end()}});
const Input& wind_return_period = wind_hazard.input(
    {"wind_return_period", "Ultimate return period, in place of that of the level and life", "years", {5, 10000}});
const Input& v_r = wind_hazard.input({"v_r", "Ultimate regional speed V_R, with any F_C or F_D", "m/s", {20, 150}});
const Input& orientation =
    wind_hazard.input({"orientation", "True bearing that the building's front faces", "degrees", {-360, 360}});
const Input& tc = wind_hazard.input_by_direction({"tc", "Terrain category", "", {1, 4}});
const Input& mz = wind_hazard.input_by_direction({"mz", "Terrain and height multiplier M_z,cat", "", {0.7, 1.5}});
const Input& ms = wind_hazard.input_by_direction({"ms", "Shielding multiplier M_s", "", {0.7, 1}});
const Input& mt = wind_hazard.input_by_direction(
    {"mt", "Topographic multiplier M_t, with any lee and elevation factors", "", {1, 4}});
const Input& mlee = wind_hazard.input_by_direction({"mlee", "Lee multiplier M_lee", "", {1, 2}});
const Input& md = wind_hazard.input_by_direction({"md", "Direction multiplier M_d", "", {0.7, 1}});
} // namespace input

namespace flag {
const Flag& no_wind_region = wind_hazard.flag({.code = "no_wind_region",
                                               .effect = Effect::wind,
                                               .words = "The wind region is unknown, so there are no speeds.",
                                               .remedy = {"Give wind_region.", "data", 2},
                                               .order = 30,
                                               .bit = 16});
const Flag& elevation_gap =
    wind_hazard.flag({.code = "elevation_gap",
                      .effect = Effect::wind,
                      .words = "Elevation is missing nearby; that ground was taken as level, so M_t may be low.",
                      .remedy = {"Extend the elevation model, or give mt.", "data", 3},
                      .order = 50,
                      .bit = 18,
                      .rests_on = Scope::topography});
const Flag& land_cover_gap =
    wind_hazard.flag({.code = "land_cover_gap",
                      .effect = Effect::wind,
                      .words = "Some land cover is missing or of an unknown class; it was taken as category 1.",
                      .remedy = {"Extend the land cover, or give tc.", "data", 8},
                      .order = 60,
                      .bit = 19,
                      .rests_on = Scope::terrain,
                      .unflagged = "gaps in the land cover were taken as category 1, but are too small to change the "
                                   "zone or class, or the largest speed by 1 m/s."});
const Flag& slope_unchecked =
    wind_hazard.flag({.code = "slope_unchecked",
                      .effect = Effect::wind,
                      .words = "Without elevation the slope rule for shielding could not be checked.",
                      .remedy = {"Add elevation, or give ms.", "data", 3},
                      .order = 70,
                      .bit = 20,
                      .rests_on = Scope::shielding});
const Flag& thin_shielding =
    wind_hazard.flag({.code = "thin_shielding",
                      .words = "The governing speed rests on the shelter of one building, or on assumed heights.",
                      .remedy = {"Check the neighbours on site, or use the speed without shielding.", "data", 11},
                      .order = 150,
                      .bit = 0,
                      .rests_on = Scope::wind});
const Flag& tall_neighbours = wind_hazard.flag(
    {.code = "tall_neighbours",
     .words = "A much taller building stands close by. It can raise the wind here, which the speed does not allow for.",
     .remedy = {"Have an engineer judge the wind round the tall buildings.", "engineer", 6},
     .order = 155,
     .rests_on = Scope::shielding});
const Flag& region_boundary =
    wind_hazard.flag({.code = "region_boundary",
                      .words = "The site is too near a wind region boundary to tell; the more severe side was taken.",
                      .remedy = {"Give wind_region from the standard's figure.", "data", 12},
                      .order = 170,
                      .bit = 2,
                      .unflagged = "a wind region's boundary is near. The more severe side was taken, and the other "
                                   "gives the same zone or class, and a largest speed within 1 m/s."});
const Flag& region_elsewhere =
    wind_hazard.flag({.code = "region_elsewhere",
                      .words = "The wind region is not one of the country that the site lies in.",
                      .remedy = {"Check wind_region and the position.", "data", 12},
                      .order = 180,
                      .bit = 3});
const Flag& lee_zone =
    wind_hazard.flag({.code = "lee_zone",
                      .words = "The site is in or near a lee zone, whose built-in position is approximate.",
                      .remedy = {"Check the zone against the standard's figure, and give mlee.", "data", 12},
                      .order = 190,
                      .bit = 4,
                      .rests_on = Scope::topography});
const Flag& zone_raised = wind_hazard.flag({.code = "zone_raised",
                                            .words = "The wind zone was raised to the least that the job sets here.",
                                            .order = 200,
                                            .bit = 12,
                                            .rests_on = Scope::wind});
const Flag& zone_ignores_v_r =
    wind_hazard.flag({.code = "zone_ignores_v_r",
                      .words = "The given v_r is for this site's own return period, so the zone, class and "
                               "serviceability speed do not use it: they take the region's speed.",
                      .remedy = {"To put v_r in the zone, give it at importance level 2, with no wind_return_period."},
                      .order = 205,
                      .rests_on = Scope::wind});
const Flag& wa_variation =
    wind_hazard.flag({.code = "wa_variation",
                      .words = "The wind return period is the longer one that Western Australia sets in region D.",
                      .order = 210,
                      .bit = 5});
} // namespace flag

namespace layer {
const MappedLayer& wind_region =
    wind_hazard.layer({.spec = {.name = "wind_region",
                                .order = 80,
                                .holds = "Polygons of wind regions",
                                .clues = {.place = 50, .columns = {"windregion", "region"}},
                                .gap_cost = "They take the built-in region."},
                       .usual_fields = {"wind_region", "region"},
                       .read_field = read_region_rank});
const MappedLayer& least_zone = wind_hazard.layer(
    {.spec = {.name = "least_zone", .order = 120, .holds = "Polygons within which no site falls below a wind zone"},
     .usual_fields = {"wind_zone", "zone"},
     .read_field = read_wind_zone,
     .whole_parcel = true,
     .has_classes = true,
     .constant_key = "zone"});
const MappedLayer& existing_zones = wind_hazard.layer({.spec = {.name = "existing_zones",
                                                                .order = 130,
                                                                .holds = "The wind zone map now in force",
                                                                .serves = Scope::table},
                                                       .usual_fields = {"wind_zone", "zone"},
                                                       .read_field = read_wind_zone,
                                                       .has_classes = true});
} // namespace layer

namespace {

void declare_wind_columns() {
    using W = WindResult;
    ColumnsOf<W> columns = wind_hazard.columns_of<W>();
    columns.text("wind_region", &W::region, "Wind region");
    columns.number("wind_return_period", &W::return_period, "years", "Ultimate return period");
    columns.number("v_r", &W::v_r, "m/s", "Regional speed V_R, with F_C or F_D");
    columns.number("mc", &W::mc, "", "Climate change multiplier M_c").from(Source::built_in);
    columns.by_direction("tc", &W::tc, "", "Terrain category: the mean over the rings");
    columns.by_direction("mz", &W::mz, "", "Terrain and height multiplier M_z,cat: the mean over the rings");
    columns.by_direction("ms", &W::ms, "", "Shielding multiplier M_s");
    columns.by_direction("mt", &W::mt, "", "Topographic multiplier M_t, with any lee and elevation factors");
    columns.by_direction("mlee", &W::mlee, "", "Lee multiplier M_lee");
    columns.by_direction("md", &W::md, "", "Direction multiplier M_d");
    columns.by_direction("vsit", &W::vsit, "m/s", "Ultimate site speed V_R M_c M_d M_z,cat M_s M_t")
        .watch(Watch::speed);
    columns.number("vsit_max", &W::vsit_max, "m/s", "The largest site speed").watch(Watch::speed).headline();
    columns.text("vsit_dir", &W::vsit_dir, "Its direction: N, NE and so on");
    columns.number("vsit_unshielded", &W::vsit_unshielded, "m/s", "The largest site speed with M_s = 1")
        .watch(Watch::speed);
    columns.number("v_des", &W::v_des, "m/s", "Design speed for the structure, at least 30")
        .watch(Watch::speed)
        .headline();
    for (std::size_t face = 0; face < 4; ++face) {
        columns
            .any({fmt::format("v_des_{}", 90 * face), FieldType::real}, "m/s",
                 "Design speed on the face this many degrees clockwise of `orientation`",
                 [face](const W& w) { return w.v_des_faces[face]; })
            .watch(Watch::speed);
    }
    columns.number("v_cladding", &W::v_cladding, "m/s", "Design speed for cladding, at least 30").watch(Watch::speed);
    columns.number("v_sls", &W::v_sls, "m/s", "Serviceability speed; empty where none is required").watch(Watch::speed);
    columns.number("q_des", &W::q_des, "kPa", "Design pressure 0.6 v_des^2, before any shape factor");
    columns.text("wind_zone", &W::zone, "NZS 3604 zone: `speed_zone` or `table_zone`, by `zone_method`")
        .watch()
        .headline();
    columns.number("zone_margin", &W::zone_margin, "m/s",
                   "How far a house's speed lies below the zone's limit; empty for a zone by the table");
    columns.text("wind_class", &W::wind_class, "AS 4055 class: `speed_class` or `table_class`, by `zone_method`")
        .watch()
        .headline();
    columns.text("zone_unshielded", &W::zone_unshielded, "The zone of the calculated speed with M_s = 1").watch();
    columns.text("mapped_zone", &W::mapped_zone, "The zone of `[layers.existing_zones]` at the position")
        .watch()
        .from(Source::layer);
    columns.text("zone_change", &W::zone_change, "Whether `wind_zone` is higher, lower or the same");
}

std::vector<ClauseGroup> wind_clauses() {
    constexpr auto always = Clause::Shown::always;
    return {
        {"basis", {{"wind_region", "Wind region", "", "", "AS/NZS 1170.2: 3.2", "", always}}},
        {"periods",
         {{"wind_return_period", "Wind", "", "", "AS/NZS 1170.0 Table 3.3; NCC", "NZ 2 sources; AU 1 source", always}}},
        {"directions",
         {{"tc", "Terrain category", "", "", "4.2", "2 sources", always},
          {"md", "Direction", "M_d", "", "3.3", "2 sources", always},
          {"mz", "Terrain and height", "M_z,cat", "", "4.2", "2 sources", always},
          {"ms", "Shielding", "M_s", "", "4.3", "2 sources", always},
          {"mt", "Topography", "M_t", "", "4.4", "2 sources", always},
          {"vsit", "Site speed", "V_sit", "", "2.2", "2 sources", always}}},
        {"lee", {{"mlee", "Lee", "M_lee", "", "4.4", "1 source", always}}},
        {"wind",
         {{"v_r", "Regional speed", "V_R", "", "3.2", "2 sources", always},
          {"mc", "Climate change multiplier", "M_c", "", "3.4", "2 sources"},
          {"vsit_max", "Largest site speed", "V_sit", "V_R M_c M_d M_z,cat M_s M_t", "2.2", "2 sources", always},
          {"vsit_unshielded", "The same without shielding", "", "M_s = 1", "2.2", "2 sources", always},
          {"v_des", "Design speed", "V_des", "The largest V_sit, at least 30 m/s", "2.3", "2 sources", always},
          {"v_des_0", "On the front", "V_des,0", "The largest V_sit within 45°", "2.3", "2 sources"},
          {"v_des_90", "On the face 90° clockwise", "V_des,90", "", "2.3", "2 sources"},
          {"v_des_180", "On the back", "V_des,180", "", "2.3", "2 sources"},
          {"v_des_270", "On the face 270° clockwise", "V_des,270", "", "2.3", "2 sources"},
          {"v_cladding", "Design speed for cladding", "", "M_d = 1 where the region requires it", "2.3",
           "1 or 2 sources", always},
          {"v_sls", "Serviceability speed", "", "The largest V_sit at that return period", "2.2", "2 sources"},
          {"q_des", "Design pressure", "q", "0.6 V_des², before any shape factor", "2.4.1", "2 sources", always},
          {"zoning_period", "Return period for the zone and class", "", "That of importance level 2", "", "recalled"},
          {"zoning_speed", "Speed for the zone and class", "", "The largest V_sit at that return period", "2.2",
           "recalled"},
          {"wind_zone", "Wind zone", "", "The lowest that covers that speed, or the table's if the job says so",
           "NZS 3604", "2 sources", always},
          {"zone_unshielded", "That of the speed without shielding", "", "M_s = 1", "NZS 3604", "2 sources"},
          {"mapped_zone", "Zone on the existing map"},
          {"wind_class", "Wind class", "", "The lowest that covers that speed, or the table's if the job says so",
           "AS 4055", "2 sources", always}}}};
}

MapLayer by_direction(const char* name, const char* title, const char* unit, Scope needs,
                      ByDirection<double> WindResult::*member, const Legend& colours = wind_zone_legend()) {
    MapLayer layer{name, title, unit, CellKind::quantity, direction_count, needs, &colours};
    layer.value = [member](const SiteResult& result, std::size_t band) {
        return (result.of<WindResult>().*member)[band];
    };
    return layer;
}

std::vector<MapLayer> wind_map_layers() {
    using W = WindResult;
    MapLayer mt = by_direction("mt", "Topographic multiplier", "", Scope::topography, &W::mt);
    mt.pictured = true;
    return {by_direction("mz", "Terrain and height multiplier", "", Scope::terrain, &W::mz),
            by_direction("ms", "Shielding multiplier", "", Scope::shielding, &W::ms),
            mt,
            by_direction("vsit", "Ultimate site wind speed", "m/s", Scope::wind, &W::vsit),
            by_direction("tc", "Terrain category", "", Scope::terrain, &W::tc, terrain_legend()),
            quantity_layer("vsit_max", "Largest ultimate site wind speed", "m/s", Scope::wind, wind_zone_legend(),
                           &W::vsit_max),
            class_layer("wind_zone", "NZS 3604 wind zone", Scope::wind, wind_zone_legend(), &W::zone),
            class_layer("wind_class", "AS 4055 wind class", Scope::wind, wind_class_legend(), &W::wind_class)};
}

/// That of the higher of the two largest speeds, if these differ; else that whose speed moved most.
std::string governing_direction(const Change& change) {
    const bool largest_differs = change.any_differs({"vsit_max", "wind_zone", "wind_class"});
    std::string governing(direction_suffixes.front());
    double most = 0;
    for (const std::string_view suffix : direction_suffixes) {
        const auto [before, after] = change.numbers(std::string("vsit_").append(suffix));
        if (const double score = largest_differs ? std::fmax(before, after) : std::abs(after - before); score > most) {
            most = score;
            governing = suffix;
        }
    }
    return governing;
}

void explain_wind(Change& change) {
    change.blame(change.setting_differs("standards.wind") || change.any_differs({"height", "importance_level"}),
                 "settings", Change::weight_of_basis);
    const std::string governing = governing_direction(change);
    const auto weight = [&](const std::string& family) { return change.weight_of(family + "_" + governing); };
    const auto [old_mt, new_mt] = change.numbers("mt_" + governing);
    const auto [old_lee, new_lee] = change.numbers("mlee_" + governing);
    const bool lee_differs = change.any_direction_differs("mlee");
    const bool by_lee = lee_differs && known(old_lee * new_lee);
    const double hill = by_lee ? Change::ratio_weight({old_mt / old_lee, new_mt / new_lee}) : weight("mt");
    change.blame(change.any_direction_differs("tc") || change.any_direction_differs("mz"), "terrain", weight("mz"));
    change.blame(change.any_direction_differs("ms"), "shielding", weight("ms"));
    change.blame(change.any_direction_differs("mt") && (!lee_differs || hill > 0.001), "topography", hill);
    change.blame(by_lee, "region", weight("mlee"));
    change.blame(change.differs("mapped_zone"), "region", 0);
    // In one region, the regional speed and its multipliers differ only by the return period or by being typed.
    const bool region_differs = change.differs("wind_region");
    change.blame(
        region_differs || change.any_differs({"v_r", "mc", "wind_return_period"}) || change.any_direction_differs("md"),
        region_differs ? "region" : "settings", change.weight_of("v_r") + change.weight_of("mc") + weight("md"));
    explain_table(change);
    change.blame_flags({&flag::land_cover_gap, &flag::table_cover_gap}, "terrain");
    change.blame_flags({&flag::no_elevation, &flag::elevation_gap, &flag::slope_unchecked}, "topography");
    change.blame_flags({&flag::height_assumed}, "site");
}

void report_shelter(const Tally& tally, Notices& notices) {
    std::size_t count = 0;
    for (const auto& [zone, sites] : tally.classes_of(zones_on_shelter)) {
        count += sites;
    }
    if (count == 0) {
        return;
    }
    const std::string where =
        tally.sites == 1
            ? "Here"
            : fmt::format("At {} of the {} ({:.0f} %)", count, tally.sites,
                          std::ceil(100.0 * static_cast<double>(count) / static_cast<double>(tally.sites)));
    notices.add("zone_rests_on_shelter",
                fmt::format("{} the zone of the calculated speed rests on the shelter of neighbouring buildings, and "
                            "would be higher if they went. zone_unshielded gives it without them.",
                            where));
}

/// Adds the bands that have a limit.
void add_bands(Legend& legend, std::span<const SpeedBand> bands, const std::vector<std::uint32_t>& colours) {
    for (std::size_t i = 0; i + 1 < bands.size(); ++i) {
        legend.swatches.push_back(
            {bands[i].name, fmt::format("{} (to {} m/s)", bands[i].name, bands[i].limit), from_rgb(colours.at(i))});
    }
}

Legend ending_in_specific_design(Legend legend) {
    const std::string& beyond = nzs3604_zones().back().name;
    legend.swatches.push_back({beyond, beyond, from_rgb(0x3b0f56)});
    return legend;
}

Legend legend_of_zones() {
    Legend zones{"wind_zone", "Wind zone"};
    add_bands(zones, nzs3604_zones(), {0xfff7bc, 0xfed36b, 0xf9983e, 0xdd5330, 0x9e1f55});
    return ending_in_specific_design(zones);
}

Legend legend_of_classes() {
    Legend classes{"wind_class", "Wind class"};
    add_bands(classes, as4055_classes(false), {0xfff7bc, 0xfed36b, 0xf9983e, 0xdf5f28, 0xb52a3c, 0x7a1648});
    add_bands(classes, as4055_classes(true), {0xcfe3f5, 0x8abfe6, 0x4392d6, 0x1a5cc0});
    return ending_in_specific_design(classes);
}

/// A legend whose labels quote the limits of a table, which a job may replace after the legend is declared.
struct BandLegend {
    BandLegend(const char* table, Legend (*make)()) : legend(make()) {
        revise_if_replaced(table, [this, make] {
            const Legend checked = make();
            for (std::size_t i = 0; i < legend.swatches.size(); ++i) {
                legend.swatches[i].label = checked.swatches[i].label;
            }
        });
    }
    Legend legend;
};

} // namespace

const Legend& wind_zone_legend() {
    static BandLegend zones("wind/nzs3604_zones.csv", legend_of_zones);
    return zones.legend;
}

const Legend& wind_class_legend() {
    static BandLegend classes("wind/as4055_classes.csv", legend_of_classes);
    return classes.legend;
}

const Legend& terrain_legend() {
    static const Legend legend{"tc_n",
                               "Terrain category",
                               {{"1", "1: water and open flats", from_rgb(0xe3f1fb)},
                                {"2", "2: open country", from_rgb(0xc5dd7a)},
                                {"2.5", "2.5: scattered houses or trees", from_rgb(0x6fb060)},
                                {"3", "3: suburb or forest", from_rgb(0x27775c)},
                                {"4", "4: city centre", from_rgb(0x12304a)}}};
    return legend;
}

const Hazard& declare_wind() {
    declare_wind_columns();
    wind_hazard.clauses = wind_clauses();
    wind_hazard.map_layers = wind_map_layers();
    wind_hazard.themes = {{"wind_zone", "Wind zone, NZS 3604", &wind_zone_legend()},
                          {"wind_class", "Wind class, AS 4055", &wind_class_legend()},
                          {"vsit_max", "Largest site speed"},
                          {"vsit_unshielded", "Site speed without shielding"},
                          {"q_des", "Design pressure"}};
    wind_hazard.panel = {{"wind_zone", "Wind zone"},
                         {"zone_margin", "Below the zone's limit"},
                         {"zone_unshielded", "Zone without shielding"},
                         {"mapped_zone", "On the existing map"},
                         {"wind_class", "Wind class"},
                         {"v_des", "Design speed"},
                         {"vsit_unshielded", "Without shielding"},
                         {"vsit_dir", "Governing direction"}};
    wind_hazard.styles = {&wind_zone_legend(), &wind_class_legend()};
    wind_hazard.check_input = [](const Input& input, double value, const Standards& standards) {
        if (input == input::wind_region) {
            wind_region(standards.wind, static_cast<std::size_t>(value));
        }
    };
    wind_hazard.locate = locate_wind_region;
    wind_hazard.work = work_wind;
    wind_hazard.report = report_shelter;
    wind_hazard.explain = explain_wind;
    wind_hazard.feeds_calculators = true;
    return wind_hazard;
}

} // namespace sitehazard
