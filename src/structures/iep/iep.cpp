#include "structures/iep/iep.hpp"

#include "base/text.hpp"
#include "structures/framework/rating.hpp"
#include "structures/iep/factors.hpp"

namespace sitehazard {
namespace {

using Baseline = double (*)(const Sheet&, const SiteHazard&);

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> severe_weaknesses{{
    {"soft_storey", "A weak or soft storey, other than the top one"},
    {"brittle_columns", "Brittle columns or beam-column joints that other elements do not restrain"},
    {"flat_slabs", "Flat slabs that rely on connections of low ductility to their columns"},
    {"unconnected_diaphragms", "No identifiable connection between diaphragms and the primary structure"},
    {"ledge_and_gap_stairs", "Ledge-and-gap stairs"},
}};

std::vector<Parameter> edition_inputs(IepEdition edition, const std::vector<Parameter>& own) {
    const std::vector<Parameter> either_way = input::all({iep_structure_inputs(), own, achievement_inputs(edition)});
    return input::all({iep_building_inputs(),
                       either_way,
                       {input::named_rows("directions", "What differs between the two directions",
                                          {"longitudinal", "transverse"}, input::inherited(either_way))}});
}

IepScore score_direction(const Sheet& sheet, const SiteHazard& hazard, Baseline baseline_of) {
    sheet.heading("IEP step 2: baseline");
    const double baseline = baseline_of(sheet, hazard);
    sheet.heading("IEP step 3: performance achievement ratio");
    const double par = achievement_ratio(sheet);
    sheet.heading("IEP steps 4 to 7: result");
    return {sheet.step({"nbs", "%NBS", "baseline x PAR", "%", "IEP step 4", above_zero}, baseline * par),
            iep_chart_is_estimated(sheet), baseline, par};
}

/// Steps 2 to 4 in both directions, as the form sets them side by side.
void summarise_directions(const Sheet& sheet, const IepScore& along, const IepScore& across) {
    if (sheet.quiet()) {
        return;
    }
    const auto chart = [](const IepScore& score) { return score.estimated ? "estimated" : "given"; };
    sheet.summarise({"IEP summary: each direction",
                     {"", "Longitudinal", "Transverse"},
                     {{"Chart value", chart(along), chart(across)},
                      {"Baseline, %NBS", rounded(along.baseline, "%"), rounded(across.baseline, "%")},
                      {"Performance achievement ratio", rounded(along.par, ""), rounded(across.par, "")},
                      {"Baseline x PAR, %NBS", rounded_nbs(along.nbs), rounded_nbs(across.nbs)}}});
}

IepScore score_building(const Sheet& sheet, const SiteHazard& hazard, Baseline baseline_of) {
    const std::vector<Sheet> directions = sheet.rows("directions");
    if (!directions[0].is_written() && !directions[1].is_written()) {
        sheet.governs("The IEP is the same in both directions.");
        const IepScore both = score_direction(sheet, hazard, baseline_of);
        summarise_directions(sheet, both, both);
        return both;
    }
    const IepScore along = score_direction(directions[0], hazard, baseline_of);
    const IepScore across = score_direction(directions[1], hazard, baseline_of);
    summarise_directions(sheet, along, across);
    sheet.governs("The {} direction governs the IEP.", directions[across.nbs < along.nbs ? 1 : 0].name());
    return {sheet.step({"nbs", "%NBS of the building", "the lower direction", "%", "IEP step 4", above_zero},
                       std::min(along.nbs, across.nbs)),
            along.estimated || across.estimated};
}

/// An estimate may err by enough to cross a limit that lies within 20 % of it.
bool too_close_to_call(const IepScore& score) {
    return score.estimated && (Range{27, 41}.contains(score.nbs) || Range{53.6, 80.4}.contains(score.nbs));
}

/// Step 1 and steps 5 to 8. The edition of 2006 has no `weaknesses`.
void summarise_building(const Sheet& sheet, const SiteHazard& hazard, const IepScore& score,
                        const std::string& weaknesses) {
    if (sheet.quiet() || sheet.incomplete()) {
        return;
    }
    const auto below = [&score](Risk limit) {
        if (too_close_to_call(score)) {
            return "no verdict without the chart value";
        }
        return risk_of(score.nbs) <= limit ? "yes" : "no";
    };
    std::string building = fmt::format("designed in {}", sheet["year"]);
    if (sheet.has("storeys")) {
        building += fmt::format(", {} storey{}", sheet["storeys"], sheet["storeys"] == 1 ? "" : "s");
    }
    if (sheet.has("system")) {
        building += fmt::format(", {}", sheet.chosen("system"));
        replace_all(building, "_", " ");
    }
    const Grade& grade = grade_of(score.nbs);
    CalculationSummary summary{"IEP summary: the building",
                               {},
                               {{"Building", building},
                                {"Site", fmt::format("soil class {}, Z = {}, R = {}", sheet.chosen("soil_class"),
                                                     rounded(hazard.z, ""), rounded(hazard.r, ""))},
                                {"Result of the IEP", quoted_rating(score.nbs, hazard.basis)},
                                {"Grade", std::string(grade.name)},
                                {"Risk, in times that of a new building", std::string(grade.relative_risk)},
                                {"Risk to life", std::string(grade.life_safety_risk)},
                                {"Potentially earthquake prone: below 34", below(Risk::prone)},
                                {"Potentially an earthquake risk: below 67", below(Risk::at_risk)}}};
    if (!weaknesses.empty()) {
        summary.rows.push_back({"Severe structural weaknesses", weaknesses});
    }
    if (sheet.has("information")) {
        summary.rows.push_back({"Information used", std::string(sheet.text("information"))});
    }
    sheet.summarise(std::move(summary));
}

IepScore evaluate(const Sheet& sheet, const SiteHazard& hazard, Baseline baseline_of) {
    for (const std::string_view key : {"storeys", "system", "information"}) { // step 1
        sheet.mention(key);
    }
    const IepScore score = score_building(sheet, hazard, baseline_of);
    const std::string_view basis = score.estimated ? "estimated chart value" : "given chart value";
    sheet.word({"basis", "What the result rests on"}, basis);
    const std::string rating = rating_step(sheet, score.nbs, hazard.basis);
    const std::string_view grade = grade_steps(sheet, score.nbs);
    sheet.verdict("The IEP gives {}, grade {}{}.", rating, grade, score.estimated ? " (estimated chart value)" : "");
    if (too_close_to_call(score)) {
        sheet.warn("chart_value_needed", "The estimate is within 20 % of 34 or 67 %NBS, so no verdict is given. Give "
                                         "chart_value.");
        sheet.verdict("That is too near a limit for a verdict without chart_value.");
        return score;
    }
    constexpr std::array verdicts{"The building is potentially earthquake prone.",
                                  "The building is potentially an earthquake risk, but not earthquake prone.",
                                  "It does not show the building to be earthquake prone, or an earthquake risk."};
    const Risk risk = risk_of(score.nbs);
    sheet.word({"potentially_prone", "Potentially earthquake prone", "below 34 %NBS", "", "IEP step 5"},
               risk == Risk::prone ? "yes" : "no");
    sheet.word({"potentially_risk", "Potentially an earthquake risk", "below 67 %NBS", "", "IEP step 6"},
               risk != Risk::low ? "yes" : "no");
    sheet.verdict("{}", verdicts[static_cast<std::size_t>(risk)]);
    return score;
}

/// Gives them in words.
std::string report_severe_weaknesses(const Sheet& sheet) {
    sheet.heading("IEP step 8: severe structural weaknesses");
    sheet.mention("heavy_floors");
    const bool occupied = sheet.flag("occupancy_significant");
    const bool reported = sheet.flag("risk_significant") && occupied;
    std::string found;
    std::string described;
    for (const auto& [key, words] : severe_weaknesses) {
        if (sheet.flag(key) && reported) {
            append_item(found, key, ";");
            append_item(described, words, ". ");
            sheet.verdict("Severe structural weakness: {}.", words);
        }
    }
    const std::string_view otherwise = reported ? "none recorded" : "not significant";
    sheet.word({"severe_weaknesses", "Severe structural weaknesses", "They do not change %NBS", "", "IEP step 8"},
               found.empty() ? otherwise : found);
    return found.empty() ? std::string(otherwise) : described;
}

std::vector<Headline> iep_outputs() {
    return rating_outputs(
        {{{"potentially_prone"}, "", "yes below 34 %NBS; empty where an estimate is too near a limit"},
         {{"potentially_risk"}, "", "yes below 67 %NBS; likewise"},
         {{"basis"}, "", "given chart value, or estimated chart value"},
         {{"baseline", FieldType::real}, "%", "Baseline %NBS, where both directions are alike"},
         {{"par", FieldType::real}, "", "Performance achievement ratio, likewise"}});
}

} // namespace

std::vector<Parameter> iep_inputs() {
    std::vector<Parameter> step_8{input::yes_or_no("heavy_floors", "The floors or roof are of heavy concrete"),
                                  input::flag("occupancy_significant", "The occupancy is significant").or_else(1),
                                  input::flag("risk_significant", "The risk is significant").or_else(1)};
    for (const auto& [key, words] : severe_weaknesses) {
        step_8.push_back(input::flag(std::string(key), std::string(words)));
    }
    return input::all({edition_inputs(IepEdition::of_2017, baseline_2017_inputs()), step_8});
}

IepScore evaluate_iep(const Sheet& sheet, const SiteHazard& hazard) {
    const IepScore score = evaluate(sheet, hazard, baseline_2017);
    summarise_building(sheet, hazard, score, report_severe_weaknesses(sheet));
    return score;
}

Calculator iep_calculator() {
    return {"iep",
            "Initial evaluation procedure (2017): %NBS and grade",
            Form({hazard_inputs(), iep_inputs()}),
            iep_outputs(),
            [](const Sheet& sheet) { evaluate_iep(sheet, site_hazard(sheet)); },
            not_a_rating,
            QuakeStandard::nzs1170_5};
}

Calculator iep_2006_calculator() {
    return {"iep_2006",
            "Initial evaluation procedure (2006): %NBS and grade",
            Form({hazard_inputs(), edition_inputs(IepEdition::of_2006, baseline_2006_inputs())}),
            iep_outputs(),
            [](const Sheet& sheet) {
                const SiteHazard hazard = site_hazard(sheet);
                summarise_building(sheet, hazard, evaluate(sheet, hazard, baseline_2006), "");
            },
            not_a_rating,
            QuakeStandard::nzs1170_5};
}

} // namespace sitehazard
