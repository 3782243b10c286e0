#include "structures/wind/site_wind.hpp"

#include "base/error.hpp"

#include "hazards/wind/wind.hpp"
#include "standards/return_periods.hpp"
#include "standards/wind/speed.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

struct BuildingUse {
    const char* name;
    int level;
    double most_occupants = no_value; // with more it is level 3
};

constexpr std::array<BuildingUse, 11> building_uses{{{"ordinary", 2},
                                                     {"minor", 1},
                                                     {"crowd", 2, 300},
                                                     {"school", 2, 250},
                                                     {"college", 2, 500},
                                                     {"health_care", 2, 49},
                                                     {"prison", 3},
                                                     {"utility", 3},
                                                     {"hazardous_on_site", 3},
                                                     {"hazardous_off_site", 4},
                                                     {"essential", 4}}};

double level_by_use(const Sheet& sheet) {
    const BuildingUse& use = building_uses[sheet.choice("use")];
    const bool crowded =
        known(use.most_occupants) ? sheet["occupants"] > use.most_occupants : sheet.optional("occupants") > 5000;
    return std::max(use.level, crowded ? 3 : 1);
}

std::vector<Parameter> importance_inputs() {
    std::vector<std::string> uses;
    uses.reserve(building_uses.size());
    for (const BuildingUse& use : building_uses) {
        uses.emplace_back(use.name);
    }
    return {input::of_site(input::importance_level), input::like(input::life_hazard), input::like(input::public_impact),
            input::choice("use",
                          "Or the use. Farm buildings are minor; post-disaster, emergency and surgery are essential",
                          uses),
            input::whole("occupants", "People in one area of a crowd, residents in health care, else all occupants",
                         {0, 1e6})};
}

/// The importance level: as given, or the higher of those from the consequences of failure and from the use.
int importance_step(const Sheet& sheet) {
    constexpr std::size_t grades = 4; // each has two names
    double level = no_value;
    if (sheet.has("life_hazard") || sheet.has("public_impact")) {
        level = importance_level(sheet.choice("life_hazard") % grades, sheet.choice("public_impact") % grades);
    }
    if (sheet.has("use") || sheet.has("occupants")) {
        level = std::fmax(level, level_by_use(sheet));
    }
    if (level > sheet["importance_level"] && sheet.is_given("importance_level")) {
        sheet.refuse("importance_level",
                     "the use or the consequences call for level {}. Give at least that, or remove this key.", level);
    }
    // A level that the site has above the ordinary stands, and so does any level against mere defaults.
    const bool by_default = sheet.any_default({"use", "occupants", "life_hazard", "public_impact"});
    if (!sheet.is_given("importance_level") && sheet["importance_level"] > std::fmax(level, by_default ? 0 : 2)) {
        level = no_value;
    }
    const double chosen = sheet.step({"importance_level",
                                      "Importance level",
                                      "by hazard to life and public impact, or by use",
                                      "",
                                      "National Construction Code B1.2",
                                      {1, 4}},
                                     level);
    return static_cast<int>(std::ceil(chosen));
}

const WindRegion& region_of_case(const Sheet& sheet) {
    try {
        return wind_region(sheet.is("wind_standard", edition_name(Edition::of_2021)) ? Edition::of_2021
                                                                                     : Edition::of_2011,
                           sheet.choice("wind_region"));
    } catch (const ValueError& error) {
        sheet.refuse("wind_region", "{}", error.what());
    }
}

/// A site in region D answers it by its flag.
Parameter wa_variation_input() {
    static const Column at_site{.value = [](const SiteResult& site) {
        return site.of<WindResult>().region == "D" ? Cell(site.flags.has(flag::wa_variation) ? 1.0 : 0.0) : Cell();
    }};
    Parameter made = input::yes_or_no("wa_variation", "In region D of 2021: north of the Tropic of Capricorn, where "
                                                      "Western Australia sets longer return periods");
    made.link.result = &at_site;
    return made;
}

bool takes_wa_variation(const Sheet& sheet, const WindRegion& region) {
    if (region.name != "D" || region.edition != Edition::of_2021) {
        return false;
    }
    if (!sheet.has("wa_variation") &&
        std::min(sheet.source("wind_return_period"), sheet.source("v_r")) > Source::computed) {
        sheet.warn("wa_variation_unknown", "North of the Tropic of Capricorn, Western Australia sets longer return "
                                           "periods in region D. They are not used. Give wa_variation.");
    }
    return sheet.optional("wa_variation") == 1;
}

/// no_value where the standard calls for a special study.
double return_period_steps(const Sheet& sheet, const WindRegion& region) {
    const int level = importance_step(sheet);
    const ReturnPeriods periods = return_periods(region.country, level, sheet["design_life"]);
    const std::string_view source = region.country == Country::australia && !periods.beyond_code
                                        ? "National Construction Code B1.2"
                                        : "AS/NZS 1170.0 Table 3.3";
    double usual = region.cyclonic ? periods.wind_cyclonic : periods.wind;
    std::string_view wind_source = source;
    if (takes_wa_variation(sheet, region) && western_australian_wind_period(level) > usual) {
        usual = western_australian_wind_period(level);
        wind_source = "ABCB Housing Provisions, WA Table 2.2.3b; levels 3 and 4 [R]";
    }
    if (!known(usual) && sheet.source("wind_return_period") > Source::computed) {
        if (sheet.source("v_r") < Source::computed) {
            return no_value;
        }
        if (sheet.source("wind_return_period") == Source::site) { // it is that of another level or life
            sheet.require("wind_return_period");
        }
    }
    const double years =
        sheet.step({"wind_return_period", "Return period for wind", "R", "years", wind_source, {1, 10000}}, usual);
    if (known(periods.snow) && known(periods.earthquake)) {
        sheet.step({"snow_return_period", "Return period for snow, for information", "", "years", source},
                   periods.snow);
        sheet.step({"quake_return_period", "Return period for earthquake, for information", "", "years", source},
                   periods.earthquake);
    }
    if (years > 1 && years < 5) {
        sheet.refuse("wind_return_period", "the standard gives no speed for {} years. Give 1, or from 5 to 10000.",
                     years);
    }
    return years;
}

/// V_R M_c.
double regional_steps(const Sheet& sheet, const WindRegion& region) {
    sheet.heading("Design events and regional speed");
    const double years = return_period_steps(sheet, region);
    double speed = known(years) ? region.speed(years) : no_value;
    // For the same region and period, the site's V_R differs only by any interpolation from the coast.
    if (sheet.source("v_r") == Source::site && sheet.at_site("wind_return_period") == years &&
        !region_differs_from_site(sheet) && sheet.at_site("v_r") != speed) {
        speed = no_value;
    }
    const double v_r =
        sheet.step({"v_r", "Regional speed", "V_R = a - b R^-k to 1 m/s; in 2011, x F_C or F_D from 50 years on", "m/s",
                    "AS/NZS 1170.2 Table 3.1", input::v_r.range},
                   speed);
    if (region.edition == Edition::of_2011) {
        return v_r;
    }
    return v_r *
           sheet.step({"mc", "Climate change multiplier", "M_c", "", "AS/NZS 1170.2:2021 3.4", {1, 2}}, region.mc);
}

void summarise_speeds(const Sheet& sheet, const WindMultipliers& m, const ByDirection<double>& structure,
                      const ByDirection<double>& cladding) {
    if (sheet.quiet()) {
        return;
    }
    CalculationSummary summary{"Site speeds by direction", {"Wind from the"}};
    summary.heads.insert(summary.heads.end(), direction_names.begin(), direction_names.end());
    const auto add = [&summary](const char* label, const ByDirection<double>& values, int decimals) {
        std::vector<std::string>& row = summary.rows.emplace_back(1, label);
        for (const double value : values) {
            row.push_back(fmt::format("{:.{}f}", value, decimals));
        }
    };
    add("M_d", m.md, 2);
    add("M_z,cat", m.mz, 3);
    add("M_s", m.ms, 3);
    add("M_t", m.mt, 3);
    add("Structure, m/s", structure, 1);
    add("Cladding, m/s", cladding, 1);
    summary.text = "A design speed is the largest of its row, and at least 30 m/s.";
    sheet.summarise(std::move(summary));
}

/// Only the engineer can say what is planned round the site, so the sheet claims nothing that the case does not.
void state_development(const Sheet& sheet) {
    if (sheet.quiet()) {
        return;
    }
    std::string text = "Terrain and shielding must allow for the development that is expected within five years. ";
    if (!sheet.has("development")) {
        text += "The author has not stated whether any is expected, or allowed for.";
    } else if (sheet.is("development", "none_expected")) {
        text += "The author expects none that would change them.";
    } else {
        text += "The author has allowed for it in the values here.";
    }
    if (sheet.has("development_note")) {
        text += fmt::format(" {}", sheet.text("development_note"));
    }
    sheet.summarise({.title = "Development within five years", .text = std::move(text)});
}

void work_wind(const Sheet& sheet) {
    const WindRegion& region = region_of_case(sheet);
    const double regional = regional_steps(sheet, region);
    sheet.heading("Multipliers and site speeds");
    if (std::abs(sheet.at_site("height") - sheet["height"]) > 0) {
        sheet.warn("height_differs", "The site's multipliers are for another height. Give the site this height too.");
    }
    if (region_differs_from_site(sheet)) {
        sheet.warn("region_differs", "The site's M_z,cat, M_s and M_t are for another region or edition. Give the site "
                                     "this one too.");
    }
    const std::vector<Sheet> directions = sheet.rows("directions");
    const WindMultipliers m = multiplier_steps(directions, region, sheet["height"]);
    ByDirection<double> speeds = site_speeds(regional, m.md, m.mz, m.ms, m.mt);
    ByDirection<double> on_cladding{};
    for (std::size_t d = 0; d < direction_count; ++d) {
        speeds[d] = directions[d].step(
            {"vsit", "Site speed", "V_sit = V_R M_c M_d M_z,cat M_s M_t", "m/s", "AS/NZS 1170.2 2.2"}, speeds[d]);
        on_cladding[d] = directions[d].step({"vsit_cladding", "Site speed for cladding",
                                             "the same, with M_d = 1 in regions B (B2 in 2021), C and D", "m/s",
                                             "AS/NZS 1170.2 3.3 [R]"},
                                            region.cladding_md_is_one ? speeds[d] / m.md[d] : speeds[d]);
    }
    summarise_speeds(sheet, m, speeds, on_cladding);
    state_development(sheet);
    sheet.heading("Design speeds");
    const double fastest = sheet.step({"vsit_max", "Largest site speed", "", "m/s"}, largest(speeds));
    const std::string_view from = direction_names[std::max_element(speeds.begin(), speeds.end()) - speeds.begin()];
    sheet.word({"vsit_dir", "Its direction"}, from);
    const double structure = sheet.step({"v_des", "Design speed for overall forces and main members",
                                         "the largest V_sit, at least 30 m/s", "m/s", "AS/NZS 1170.2 2.3"},
                                        design_speed(fastest));
    const double cladding =
        sheet.step({"v_cladding", "Design speed for cladding, purlins and girts",
                    "the largest site speed for cladding, at least 30 m/s", "m/s", "AS/NZS 1170.2 2.3"},
                   design_speed(largest(on_cladding)));
    sheet.step({"q_des", "Design pressure, before any shape factor", "0.6 v_des^2", "kPa", "AS/NZS 1170.2 2.4.1"},
               wind_pressure(structure));
    if (fastest < least_design_speed) {
        sheet.governs("The least design speed, 30 m/s.");
    } else {
        sheet.governs("Wind from the {}.", from);
    }
    sheet.verdict("Design for {:.1f} m/s on the structure, and {:.1f} m/s on its cladding.", structure, cladding);
    sheet.note("Vegetation never shields.");
}

} // namespace

Calculator wind_calculator() {
    return {"wind",
            "Site and design wind speeds, to AS/NZS 1170.2",
            Form({{input::choice("wind_standard", "The edition",
                                 {edition_name(Edition::of_2021), edition_name(Edition::of_2011)})
                       .or_else(0)
                       .from_standards([](const Standards& job) { return edition_name(job.wind); }),
                   input::of_site(input::wind_region, "Wind region, of that edition").required("A2"),
                   input::of_site(input::height, "Average roof height h, which is z").required("4")},
                  importance_inputs(),
                  {input::of_site(input::design_life),
                   input::number("wind_return_period", "Return period, in place of that of the level and life", "years",
                                 {1, 10000})
                       .from_site(input::wind_return_period)
                       .job_prevails(),
                   wa_variation_input(), input::of_site(input::v_r).job_prevails(),
                   input::choice("development", "Your statement on development round the site within five years",
                                 {"none_expected", "allowed_for"}),
                   input::text("development_note", "What is planned, and how you know")},
                  exposure_inputs()}),
            {{{"v_des", FieldType::real}, "m/s", "Design speed for the structure"},
             {{"v_cladding", FieldType::real}, "m/s", "Design speed for cladding"},
             {{"vsit_dir"}, "", "Direction of the largest site speed"}},
            work_wind};
}

} // namespace sitehazard
