#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "hazards/wind/wind.hpp"
#include "report/calculation/calculation_text.hpp"
#include "report/site/criteria.hpp"
#include "report/site/report.hpp"
#include "report/site/table_steps.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <functional>

namespace sitehazard {
namespace {

std::string text_line(std::string line) {
    line.erase(line.find_last_not_of(' ') + 1);
    return line + '\n';
}

std::string source_list(const Criterion& criterion) {
    std::string list;
    for (const Source source : criterion.sources()) {
        append_item(list, source == Source::none ? "" : lower(source_words(source)), ", ");
    }
    return list;
}

std::string criterion_name(const Criterion& criterion) {
    return fmt::format("{}{}{}", criterion.label, criterion.symbol.empty() ? "" : " ", criterion.symbol);
}

std::string criteria_text(const SiteWorking& working, std::string_view group, std::string_view heading) {
    std::string text;
    for (const Criterion& criterion : criteria(working, group)) {
        const Reading& reading = criterion.readings.front();
        text += text_line(fmt::format("  {:<38}{:>15} {:<8}{:<16}{}{}", criterion_name(criterion),
                                      reading.text.empty() ? "-" : without_controls(reading.text),
                                      reading.text.empty() ? "" : criterion.unit(), source_list(criterion),
                                      criterion.clause,
                                      reading.replaced.empty() ? "" : "  (was " + reading.replaced + ")"));
        text += criterion.finding.empty() ? "" : fmt::format("    {}\n", criterion.finding);
    }
    return text.empty() ? text : fmt::format("\n{}\n{}", heading, text);
}

std::string direction_line(std::string_view label, const std::function<std::string(std::size_t)>& cell,
                           std::string_view after = {}) {
    std::string line = fmt::format("{:<30}", label);
    for (std::size_t d = 0; d < direction_count; ++d) {
        line += fmt::format("{:>7}", cell(d).empty() ? "-" : cell(d));
    }
    return text_line(fmt::format("{}  {}", line, after));
}

std::string hill_lines(const SiteWorking& working) {
    const ByDirection<TopographySector>& sectors = working.survey.topography.directions;
    if (std::none_of(sectors.begin(), sectors.end(), [](auto& s) { return known(s.bearing); })) {
        return "";
    }
    const auto& wind = working.of<WindWorking>();
    std::string text;
    const auto add = [&](std::string_view label, int decimals, const std::function<double(std::size_t)>& value,
                         std::string_view after = {}) {
        const auto cell = [&](std::size_t d) {
            return known(sectors[d].bearing) ? fixed_number(value(d), decimals) : "";
        };
        text += direction_line(label, cell, after);
    };
    add("    hill height H, m", 0, [&](std::size_t d) { return sectors[d].found.hill.height; });
    add("    length L_u, m", 0, [&](std::size_t d) { return sectors[d].found.hill.half_length; });
    add("    downwind of crest x, m", 0, [&](std::size_t d) { return sectors[d].found.hill.distance; });
    add("    escarpment share e", 2, [&](std::size_t d) { return sectors[d].found.hill.escarpment; });
    add("    reach L_2, m", 0, [&](std::size_t d) { return wind.sectors[d].l2; });
    if (std::any_of(wind.sectors.begin(), wind.sectors.end(), [](auto& s) { return s.step_share < 0.995; })) {
        add("    share kept, for a step", 2, [&](std::size_t d) { return wind.sectors[d].step_share; });
    }
    if (wind.any_reduction) {
        add("    M_h of this section", 3, [&](std::size_t d) { return sectors[d].found.mh; });
        add(
            "    less, by second section", 3, [&](std::size_t d) { return wind.sectors[d].reduction; },
            "our judgement, not the standard's");
    }
    return text;
}

/// What stands behind M_s or M_t.
std::string survey_lines(const SiteWorking& working, std::string_view key) {
    const SiteSurvey& survey = working.survey;
    std::string text;
    if (key == "ms" && survey.has_buildings) {
        text += direction_line("    buildings n_s", [&](std::size_t d) { return counted(survey.shielding[d].count); });
        text += direction_line("    parameter s", [&](std::size_t d) {
            const double parameter = working.of<WindWorking>().sectors[d].shielding_parameter;
            return known(parameter) ? fixed_number(parameter, 2) : "";
        });
    }
    return key == "mt" ? hill_lines(working) : text;
}

std::string directions_text(const SiteWorking& working) {
    std::string text =
        "\n" + direction_line("Wind from the", [](std::size_t d) { return std::string(direction_names[d]); });
    for (const Criterion& criterion : criteria(working, "directions")) {
        const std::vector<Reading>& readings = criterion.readings;
        text += direction_line(
            fmt::format("  {}{}{}", criterion_name(criterion), criterion.unit().empty() ? "" : ", ", criterion.unit()),
            [&readings](std::size_t d) { return readings[d].text; }, source_list(criterion));
        if (std::any_of(readings.begin(), readings.end(), [](const Reading& r) { return !r.replaced.empty(); })) {
            text += direction_line("    was", [&readings](std::size_t d) { return readings[d].replaced; });
        }
        text += survey_lines(working, criterion.key);
    }
    return text + direction_line("    for cladding", [&working](std::size_t d) {
               const double speed = working.of<WindWorking>().sectors[d].cladding_speed;
               return known(speed) ? fixed_number(speed, 1) : "";
           });
}

std::string named_cells_text(const std::vector<std::pair<std::string, Cell>>& cells) {
    std::string text;
    for (const auto& [name, value] : shown_cells(cells)) {
        text += without_controls(fmt::format("  {}: {}", name, value)) + '\n';
    }
    return text;
}

std::string determinations_text(const SiteDeterminations& determined) {
    std::string text;
    for (const SiteDetermination& one : determined.all) {
        text += one.words() + (one.record->note.empty() ? "" : " Note: " + one.record->note) + '\n';
    }
    text += determined.without.empty() ? "" : determined.without + '\n';
    return text.empty() ? text : '\n' + text;
}

std::string cautions_text(const SiteReport& report) {
    std::string text;
    const Flags& flags = report.working.result.flags;
    for (const Flag* flag : flags.raised()) {
        text += text_line(fmt::format("  {}: {} {}", flag->code, flags.words_of(*flag), flag->remedy.text));
    }
    for (const Notice& notice : report.notices()) {
        text += fmt::format("  Note: {}\n", without_controls(notice.text));
    }
    return text.empty() ? text : "\nFlags and notes\n" + text;
}

} // namespace

std::string site_text(const SiteReport& report) {
    const SiteWorking& working = report.working;
    const SiteResult& result = working.result;
    std::string text =
        text_line(fmt::format("{}: {}  {}", without_controls(report.title()), status_name(result.flags.status()),
                              result.id.empty() ? "" : position_text(result.position)));
    text += named_cells_text(report.particulars());
    // In a terminal there is nothing to fill in by hand.
    if (std::any_of(title_block_fields.begin(), title_block_fields.end(),
                    [&report](const TitleBlockField& field) { return !(report.title_block.*field.text).empty(); })) {
        text += title_block_text(report.title_block);
    }
    if (result.flags.status() == Status::failed) {
        return text + without_controls(result.message) + '\n';
    }
    if (const WindBand& band = working.of<WindWorking>().band; !band.name.empty()) {
        text += fmt::format("\n{} {} ({}), {}.\n", band.legend->title, band.name, band.standard, margin_words(band));
        if (const std::string shelter = shelter_words(working.result.of<WindResult>()); !shelter.empty()) {
            text += shelter + ".\n";
        }
        text += band.other.empty() ? "" : other_method_words(band) + ".\n";
    }
    if (known(result.of<WindResult>().v_des)) {
        text += fmt::format("Design speed {:.1f} m/s, from the {}.\n", result.of<WindResult>().v_des,
                            result.of<WindResult>().vsit_dir);
    }
    text += determinations_text(result.of<SiteDeterminations>()) + directions_text(working);
    text += criteria_text(working, "basis", "Basis") + criteria_text(working, "periods", "Return periods");
    text += criteria_text(working, "wind", "Wind, " + edition_name(working.of<WindWorking>().edition));
    text += criteria_text(working, "table", fmt::format("Table method, {}", table_standard(working)));
    text += criteria_text(working, "quake", fmt::format("Earthquake, {}", result.of<QuakeResult>().standard));
    text += known(result.of<TsResult>().sa) ? criteria_text(working, "ts", "TS 1170.5:2025") : "";
    for (const Hazard* hazard : hazards()) {
        if (hazard->chapter && hazard->chapter->is_for(result)) {
            text += criteria_text(working, hazard->name,
                                  fmt::format("{}, {}", heading_of(hazard->name), hazard->chapter->standard));
        }
    }
    text += report.hazard_maps.empty() ? "" : "\nHazard maps\n";
    for (const MappedHazard& map : report.hazard_maps) {
        text += without_controls(fmt::format("  {}: {}.", map.title, map.words())) + '\n';
    }
    if (!report.assessed.empty()) {
        text += fmt::format("\nAssessments. {}\n{}", rating_caveat, named_cells_text(report.assessed));
    }
    for (const auto& assessment : report.assessments) {
        text += "\n" + calculation_text(assessment.second);
    }
    return fmt::format("{}{}\n{}\n{}\n", text, cautions_text(report), report.run.tables.sentence(), screening_caveat);
}

} // namespace sitehazard
