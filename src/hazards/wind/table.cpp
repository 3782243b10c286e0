#include "hazards/wind/table.hpp"

#include "base/notices.hpp"
#include "hazards/wind/recalled.hpp"
#include "hazards/wind/wind.hpp"
#include "model/run/summary.hpp"

namespace sitehazard {
namespace {
Hazard table_hazard{"wind"};
} // namespace

namespace input {
const Input& table_roughness =
    table_hazard.input({.name = "table_roughness",
                        .meaning = "Ground roughness for NZS 3604's table, or terrain category for AS 4055's",
                        .choices = {"urban", "open", "TC3", "TC2.5", "TC2", "TC1.5", "TC1"}});
const Input& table_exposure =
    table_hazard.input({.name = "table_exposure",
                        .meaning = "Site exposure for NZS 3604's table, or full, partial or no shielding for AS 4055's",
                        .choices = {"sheltered", "exposed", "FS", "PS", "NS"}});
const Input& table_topography = table_hazard.input(
    {.name = "table_topography",
     .meaning =
         "Topographic class: T1 to T4 for NZS 3604, where a valley that funnels wind is T4; T0 to T5 for AS 4055",
     .choices = {"T0", "T1", "T2", "T3", "T4", "T5"}});
} // namespace input

namespace flag {
const Flag& no_table_topography = table_hazard.flag(
    {.code = "no_table_topography",
     .effect = Effect::wind,
     .words = "Without elevation the table has no topographic class, so it gives no wind zone or class.",
     .remedy = {"Add elevation, or give table_topography.", "data", 2},
     .order = 45,
     .rests_on = Scope::wind});
const Flag& table_cover_gap = table_hazard.flag(
    {.code = "table_cover_gap",
     .effect = Effect::wind,
     .words =
         "Missing land cover was taken as open ground. Were it built up, the table would give a lower zone or class.",
     .remedy = {"Extend the land cover, or give table_roughness and table_exposure.", "data", 8},
     .order = 65,
     .rests_on = Scope::wind});
const Flag& speed_above_table = table_hazard.flag(
    {.code = "speed_above_table",
     .words = "The calculated speed is further above the table's zone or class than a suburb's shelter can explain.",
     .remedy = {"Have an engineer choose between the two, or design for the calculated speed.", "engineer", 3},
     .order = 145,
     .bit = 13,
     .rests_on = Scope::wind});
const Flag& taller_than_table = table_hazard.flag(
    {.code = "taller_than_table",
     .words = "The building is taller than the table covers: 10 m for NZS 3604, and 8.5 m for AS 4055.",
     .remedy = {"Design for the calculated speed.", "engineer", 3},
     .order = 146,
     .rests_on = Scope::wind});
const Flag& table_recalled =
    table_hazard.flag({.code = "table_recalled",
                       .words = "The wind class comes from AS 4055's tables as recalled, which have not been checked.",
                       .remedy = {"Check the class against the standard."},
                       .order = 205,
                       .rests_on = Scope::wind});
} // namespace flag

namespace {

void declare_table_columns() {
    using T = TableResult;
    ColumnsOf<T> columns = table_hazard.columns_of<T>();
    columns.text("speed_zone", &T::speed_zone, "NZS 3604 zone of the largest site speed for a house").watch();
    columns.text("speed_class", &T::speed_class, "Equivalent AS 4055 class of that speed").watch();
    columns.text("table_zone", &T::zone, "Zone by NZS 3604's table; New Zealand only").watch();
    columns.text("table_class", &T::wind_class, "Class by AS 4055's table; Australia only").watch();
    columns.text("table_roughness", &T::roughness, "The table's ground: urban or open; in Australia TC1 to TC3");
    columns.text("table_exposure", &T::exposure,
                 "The table's shelter: sheltered or exposed; in Australia FS, PS or NS");
    columns.text("table_topography", &T::topography, "The table's topographic class: T1 to T4; in Australia T0 to T5");
}

template <TableMethod method>
bool follows(const SiteResult& result) {
    return result.of<TableResult>().method == method;
}

std::vector<ClauseGroup> table_clauses() {
    constexpr auto always = Clause::Shown::always;
    return {{"table",
             {{"table_roughness", "Ground roughness", "", "", "5.2.3", "1 source", always},
              {"table_exposure", "Site exposure", "", "", "5.2.4", "1 source", always},
              {"table_topography", "Topographic class", "", "", "5.2.5", "partly recalled", always},
              {"table_zone", "Zone by the table", "", "", "Table 5.4", "1 source", always},
              {"speed_zone", "Zone by the calculated speed", "", "", "Table 5.4", "2 sources", always}},
             follows<TableMethod::nzs3604>},
            {"table",
             {{"table_roughness", "Terrain category", "", "", "2.3", "recalled", always},
              {"table_exposure", "Shielding", "", "", "2.5", "recalled", always},
              {"table_topography", "Topographic class", "", "", "2.4", "recalled", always},
              {"table_class", "Class by the table", "", "", "Table 2.2", "recalled", always},
              {"speed_class", "Class by the calculated speed", "", "", "Table 2.1", "2 sources", always}},
             follows<TableMethod::as4055>}};
}

/// A step's choices, each with a colour.
Legend step_legend(const Input& step, const char* title, const std::vector<std::uint32_t>& colours) {
    Legend legend{step.name, title};
    for (std::size_t i = 0; i < colours.size(); ++i) {
        legend.swatches.push_back({step.choices[i], step.choices[i], from_rgb(colours[i])});
    }
    return legend;
}

std::vector<MapLayer> table_map_layers() {
    using T = TableResult;
    static const Legend roughness = step_legend(input::table_roughness, "Roughness",
                                                {0x27775c, 0xc5dd7a, 0x27775c, 0x6fb060, 0xc5dd7a, 0xd6e9c4, 0xe3f1fb});
    static const Legend exposure =
        step_legend(input::table_exposure, "Exposure", {0x8abfe6, 0xf9983e, 0x8abfe6, 0xfed36b, 0xf9983e});
    static const Legend topography = step_legend(input::table_topography, "Topographic class",
                                                 {0xfffde8, 0xfff7bc, 0xfed36b, 0xf9983e, 0xdd5330, 0x9e1f55});
    constexpr Scope needs = Scope::terrain | Scope::topography | Scope::wind_table;
    const auto step = [needs](const char* name, const char* title, const Legend& legend, std::string_view T::*member) {
        MapLayer layer = class_layer(name, title, needs, legend, member);
        layer.on_request = true;
        return layer;
    };
    constexpr Scope answer_needs = Scope::wind | Scope::wind_table; // the flags of a doubtful answer rest on the speed
    return {
        class_layer("speed_zone", "NZS 3604 zone of the calculated speed", Scope::wind, wind_zone_legend(),
                    &T::speed_zone),
        class_layer("table_zone", "Wind zone by NZS 3604's table", answer_needs, wind_zone_legend(), &T::zone),
        class_layer("table_class", "Wind class by AS 4055's table", answer_needs, wind_class_legend(), &T::wind_class),
        step("table_roughness", "Ground roughness for the table", roughness, &T::roughness),
        step("table_exposure", "Site exposure for the table", exposure, &T::exposure),
        step("table_topography", "Topographic class for the table", topography, &T::topography)};
}

void report_recalled(const Tally& tally, Notices& notices) {
    if (!tally.classes_of("table_class").empty() && is_as4055_recalled()) {
        notices.add("as4055_recalled", "The tables of AS 4055, which give table_class, are only recalled. Check them "
                                       "against the standard before relying on them.");
    }
}

} // namespace

void explain_table(Change& change) {
    change.blame(change.setting_differs("standards.zone_method"), "settings", Change::weight_of_basis);
    if (!change.any_differs({"table_zone", "table_class"})) {
        return;
    }
    // A step outweighs any change of speed where it alone moved the published zone or class.
    const bool alone =
        change.any_differs({"wind_zone", "wind_class"}) && !change.any_differs({"speed_zone", "speed_class"});
    const double weight = alone ? 1 : 0.05;
    change.blame(change.differs("table_roughness"), "terrain", weight);
    change.blame(change.differs("table_exposure"), "shielding", weight);
    change.blame(change.differs("table_topography"), "topography", weight);
    change.blame(!change.any_differs({"table_roughness", "table_exposure", "table_topography"}), "region", weight);
}

const Hazard& declare_wind_table() {
    declare_table_columns();
    table_hazard.clauses = table_clauses();
    table_hazard.map_layers = table_map_layers();
    table_hazard.themes = {{"table_zone", "Wind zone by the table", &wind_zone_legend()},
                           {"speed_zone", "Wind zone by the calculated speed", &wind_zone_legend()},
                           {"table_class", "Wind class by the table", &wind_class_legend()}};
    table_hazard.panel = {{"table_zone", "Zone by the table"},
                          {"speed_zone", "Zone by the speed"},
                          {"table_class", "Class by the table"}};
    table_hazard.report = report_recalled;
    return table_hazard;
}

} // namespace sitehazard
