#include "structures/bracing/bracing.hpp"

#include "base/table.hpp"

#include <fmt/format.h>

#include "model/geometry/direction.hpp"
#include "model/run/checks_in_use.hpp"
#include "structures/seismic/hazard.hpp"

namespace sitehazard {
namespace bracing {
namespace {

const std::vector<double>& zone_factors() {
    static const std::vector<double> factors = built_in_numbers("structures/nzs3604_bracing_zones.csv", "k_w");
    return factors;
}

/// What the tables leave out. Each is a yes-or-no input.
struct Extra {
    const char* key;
    const char* meaning;
    const char* warning;
};
constexpr std::array<Extra, 6> extras{{
    {"concrete_floor", "A suspended concrete slab", "A concrete floor needs further demand, which is not included."},
    {"part_storey", "A part storey in the roof or basement",
     "A part storey needs further demand, which is not included."},
    {"chimney", "A masonry or concrete chimney", "A chimney needs further demand, which is not included."},
    {"wings", "Wings or blocks", "Wings and blocks need further demand, which is not included."},
    {"deck", "A deck that projects over 2 m", "The deck needs further demand, which is not included."},
    {"heavy_floor_load", "A floor load over 2 kPa",
     "A floor load over 2 kPa needs further demand, which is not included."},
}};

std::vector<Parameter> house_inputs() {
    const auto cladding = [](const char* key, const char* meaning) {
        return input::choice(key, meaning, weight_names());
    };
    std::vector<Parameter> inputs{
        input::choice("wind_zone", "Wind zone", {"Low", "Medium", "High", "Very high", "Extra high", "Specific design"})
            .required("Medium")
            .from_result(),
        input::of_site(input::eq_zone, "Earthquake zone").required("2"),
        soil_class_input().required("B"),
        input::number("snow_load", "Ground snow load", "kPa", {0, 100}).from_result(),
        input::whole("storeys", "Storeys of this part of the house", {1, 200}).required("2"),
        input::choice("foundation", "What the lowest floor stands on", foundation_names()).or_else(0),
        input::choice("level", "The level to brace; if absent, the lowest", level_names()),
        input::number("plan_length", "Length along the ridge", "m", {0.5, 2000})
            .required("10.6")
            .from_footprint(Measure::plan_length),
        input::number("plan_width", "Width across the ridge", "m", {0.5, 2000})
            .required("5.0")
            .from_footprint(Measure::plan_width),
        input::number("plan_area", "Gross floor area of the level; if absent, length x width", "m2", {0.25, 1e6})
            .from_footprint(Measure::plan_area),
        input::number("apex_height", "H: to the apex from the ground, or for walls from their floor", "m", {1, 900})
            .required("7.1")
            .from_footprint(Measure::building_height),
        input::number("roof_height", "h: from the eaves to the apex; if absent, from the pitch", "m", {0, 100})
            .example("1.8"),
        input::number("roof_pitch", "Roof pitch", "\u00b0", {0, 85}).required("30"),
        input::choice("roof_shape", "Roof shape", {"gable", "hip"}).or_else(0),
        input::number("overhang", "Overhang of the roof on each side", "m", {0, 5}).or_else(0).example("0.3"),
        input::choice("roof_cladding", "Roof: light up to 20 kg/m2, heavy up to 60", {"light", "heavy"})
            .example("light"),
        cladding("wall_cladding", "Top storey walls: light up to 30 kg/m2, medium 80, heavy 220").example("light"),
        cladding("lower_cladding", "Walls of the lower of two storeys; if absent, as wall_cladding"),
        cladding("subfloor_cladding", "Subfloor walls; if absent, as the storey above"),
        input::number("across_rate", "Wind rate across the ridge in the High zone, in place of the table's", "BU/m",
                      {1, 1000}),
        input::number("along_rate", "Wind rate along the ridge in the High zone, in place of the table's", "BU/m",
                      {1, 1000}),
        input::number("earthquake_rate", "Earthquake rate for zone 3 and soil D, in place of the table's", "BU/m2",
                      {1, 200}),
    };
    for (const Extra& extra : extras) {
        inputs.push_back(input::flag(extra.key, extra.meaning));
    }
    return inputs;
}

Level level_to_brace(const Sheet& sheet) {
    const bool on_slab = sheet.choice<Foundation>("foundation") == Foundation::slab;
    const bool is_single = sheet["storeys"] == 1;
    const Level lowest_walls = is_single ? Level::single : Level::lower;
    const Level lowest = on_slab ? lowest_walls : Level::subfloor;
    const Level level = sheet.has("level") ? sheet.choice<Level>("level") : lowest;
    if (level == Level::subfloor ? on_slab : (level == Level::single) != is_single) {
        sheet.refuse("level", "this house has no such level. Choose from: {}{}.", on_slab ? "" : "subfloor, ",
                     is_single ? "single" : "lower, upper");
    }
    if (level != Level::subfloor && (sheet.has("across") || sheet.has("along"))) {
        sheet.refuse("level", "bracing lines are checked only in a subfloor. Remove [[across]] and [[along]].");
    }
    sheet.word({"braced_level", "Level braced"}, level_names()[static_cast<std::size_t>(level)]);
    return level;
}

/// The rate that the user gave, or else the table's with what must be said of it. With neither, the input is missing.
double base_rate(const Sheet& sheet, const Step& step, const Rate& table) {
    if (!sheet.has(step.key) && known(table.value)) {
        if (!is_table_checked(step.key == "earthquake_rate" ? "structures/nzs3604_bracing_earthquake"
                                                            : "structures/nzs3604_bracing_wind")) {
            sheet.note("{} is from the built-in table, a secondary copy. Check it against the standard before design.",
                       step.key);
        }
        if (!table.doubt.empty()) {
            sheet.warn("doubtful_rate", table.doubt);
        }
        if (table.raised) {
            sheet.warn("cladding_raised",
                       "The table has no row for these claddings, so the lighter was taken as heavier.");
        }
    }
    return sheet.step(step, table.value);
}

void wind_demand(const Sheet& sheet, Level level, Demand& demand) {
    constexpr std::string_view tables = "NZS 3604 Tables 5.5 to 5.7";
    sheet.heading("Wind demand");
    const double pitch = sheet["roof_pitch"];
    const double overhangs = 2 * sheet["overhang"];
    const double by_pitch = (sheet["plan_width"] + overhangs) / 2 * std::tan(pitch * degree);
    const double roof =
        sheet.step({"roof_height", "Roof height h", "half the roof's width x tan(pitch)", "m", "[D]"}, by_pitch);
    if (roof >= sheet["apex_height"]) {
        sheet.refuse("roof_height", "a roof {:.1f} m high does not fit under an apex at {} m. Check it, or roof_pitch.",
                     roof, sheet["apex_height"]);
    }
    const WindRates rates = wind_rates(level, sheet["apex_height"], roof);
    const double across = base_rate(
        sheet,
        {"across_rate", "Rate across the ridge", "H rounded up; the larger of h rounded down and up", "BU/m", tables},
        rates.across);
    const bool is_hip = sheet.is("roof_shape", "hip");
    if (is_hip && sheet.has("along_rate")) {
        sheet.warn("along_rate_unused",
                   "A hip roof takes the rate across the ridge both ways, so along_rate is not used.");
    }
    const double along =
        is_hip
            ? sheet.derive({"along_rate", "Rate along the ridge", "as across, for a hip roof", "BU/m", tables}, across)
            : base_rate(sheet, {"along_rate", "Rate along the ridge", "from the same rows", "BU/m", tables},
                        rates.along);
    static const std::string factors = fmt::format("{} from Low to Extra high", fmt::join(zone_factors(), ", "));
    const double k_w =
        sheet.step({"k_w", "Wind zone factor", factors, "", tables}, zone_factors().at(sheet.choice("wind_zone")));
    const double extra = pitch > 25 ? overhangs : 0;
    const double length =
        sheet.step({"wind_length", "Length L", "the roof's if it is steeper than 25 degrees, else the building's", "m",
                    "NZS 3604 section 5"},
                   sheet["plan_length"] + extra);
    const double width =
        sheet.step({"wind_width", "Width W", "likewise", "m", "NZS 3604 section 5"}, sheet["plan_width"] + extra);
    demand.wind_across =
        sheet.step({"wind_across", "Wind demand across the ridge", "k_w x rate x L", "BU", "NZS 3604 section 5"},
                   k_w * across * length);
    demand.wind_along =
        sheet.step({"wind_along", "Wind demand along the ridge", "k_w x rate x W", "BU", "NZS 3604 section 5"},
                   k_w * along * width);
}

House house_of(const Sheet& sheet, Level level) {
    House house{sheet.choice<Foundation>("foundation"),
                static_cast<int>(sheet["storeys"]),
                level,
                sheet["roof_pitch"],
                sheet.is("roof_cladding", "light") ? Weight::light : Weight::heavy,
                sheet.choice<Weight>("wall_cladding")};
    Weight above = house.top_walls;
    if (house.storeys == 2) {
        above = house.lower_walls = sheet.has("lower_cladding") ? sheet.choice<Weight>("lower_cladding") : above;
    }
    if (house.foundation == Foundation::subfloor) {
        house.subfloor_walls = sheet.has("subfloor_cladding") ? sheet.choice<Weight>("subfloor_cladding") : above;
    }
    return house;
}

double earthquake_demand(const Sheet& sheet, Level level) {
    constexpr std::string_view tables = "NZS 3604 Tables 5.8 to 5.10";
    sheet.heading("Earthquake demand");
    const double rate =
        base_rate(sheet, {"earthquake_rate", "Rate", "by storeys, pitch and claddings", "BU/m2", tables},
                  sheet.has("earthquake_rate") ? Rate{} : earthquake_rate(house_of(sheet, level)));
    const double k_e =
        sheet.step({"k_e", "Zone and soil factor", "by earthquake zone and soil class", "", tables},
                   earthquake_multiplier(sheet.choice<int>("eq_zone") + 1, sheet.choice<SoilClass>("soil_class")));
    const double area = sheet.step({"plan_area", "Gross floor area", "length x width", "m2", "NZS 3604 section 5"},
                                   sheet.has("plan_area") ? no_value : sheet["plan_length"] * sheet["plan_width"]);
    return sheet.step({"earthquake", "Earthquake demand, each way", "k_e x rate x area", "BU", "NZS 3604 section 5"},
                      k_e * rate * area);
}

/// Why the tables do not reach this house, or nothing.
std::string_view beyond_tables(const Sheet& sheet) {
    if (sheet["storeys"] > 2) {
        return "Specific design is needed: the tables stop at two storeys.";
    }
    if (sheet["apex_height"] > 10) {
        return "Specific design is needed: the tables stop at a height of 10 m.";
    }
    if (sheet["roof_pitch"] > 60) {
        return "Specific design is needed: the tables stop at a pitch of 60 degrees.";
    }
    return sheet.choice("wind_zone") < zone_factors().size()
               ? ""
               : "Specific design is needed: the wind is above the Extra high zone.";
}

Braced brace_part(const Sheet& sheet) {
    const Step result{"result", "Result"};
    sheet.heading("Scope");
    if (const std::string_view reason = beyond_tables(sheet); !reason.empty()) {
        sheet.word(result, outcome_name(Outcome::specific_design));
        sheet.warn("specific_design", reason);
        sheet.verdict("{}{}", sheet.lead(), reason);
        return {Outcome::specific_design};
    }
    const Level level = level_to_brace(sheet);
    for (const Extra& extra : extras) {
        if (sheet.flag(extra.key)) {
            sheet.warn(extra.key, extra.warning);
        }
    }
    if (sheet.optional("snow_load") > 1) {
        sheet.warn("snow", "A snow load over 1 kPa needs further demand, which is not included.");
    }
    Demand demand;
    wind_demand(sheet, level, demand);
    demand.earthquake = earthquake_demand(sheet, level);
    if (sheet.incomplete()) {
        return {};
    }
    if (sheet.name().empty()) { // the parts of a house share a table
        sheet.verdict(
            "The demand is {:.0f} BU across and {:.0f} BU along for wind, and {:.0f} BU each way for earthquake.",
            demand.wind_across, demand.wind_along, demand.earthquake);
    }
    if (!sheet.has("across") && !sheet.has("along")) {
        sheet.governs("{}Wind and earthquake must each be met, by the rating of the bracing for that action.",
                      sheet.lead());
    }
    const Braced braced =
        level == Level::subfloor ? check_subfloor(sheet, demand) : Braced{Outcome::demand_only, level, demand};
    sheet.word(result, outcome_name(braced.outcome));
    return braced;
}

void work_bracing(const Sheet& sheet) {
    if (!sheet.has("parts")) {
        brace_part(sheet);
        return;
    }
    for (const char* key : {"across", "along"}) {
        if (sheet.has(key)) {
            sheet.refuse(key, "in a house of parts, each line belongs to one. Write [[parts.{}]] below its part.", key);
        }
    }
    const std::vector<Sheet> parts = sheet.rows("parts");
    std::vector<Braced> results;
    results.reserve(parts.size());
    for (const Sheet& part : parts) {
        results.push_back(brace_part(part));
    }
    if (!sheet.incomplete()) {
        conclude_parts(sheet, parts, results);
    }
}

} // namespace

std::string_view outcome_name(Outcome outcome) {
    constexpr std::array<std::string_view, 4> names{"pass", "demand only", "specific design", "fail"};
    return names[static_cast<std::size_t>(outcome)];
}

} // namespace bracing

Calculator bracing_calculator() {
    const std::vector<Parameter> house = input::all({bracing::house_inputs(), bracing::subfloor_inputs()});
    return {"bracing",
            "Bracing demand, and subfloor bracing lines, to NZS 3604",
            Form({house, bracing::line_inputs(), {bracing::parts_input(house)}}),
            {{{"result"}, "", "pass, fail, demand only or specific design"},
             {{"wind_across", FieldType::real}, "BU", "Wind demand across the ridge"},
             {{"wind_along", FieldType::real}, "BU", "Wind demand along the ridge"},
             {{"earthquake", FieldType::real}, "BU", "Earthquake demand in each direction"},
             {{"piles_across", FieldType::integer}, "", "Fewest braced or anchor piles across the ridge"},
             {{"piles_along", FieldType::integer}, "", "Fewest braced or anchor piles along the ridge"}},
            bracing::work_bracing,
            "NZS 3604 covers light timber houses only. Each part with its own number of storeys is worked on its own.",
            QuakeStandard::nzs1170_5};
}

} // namespace sitehazard
