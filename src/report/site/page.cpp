#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "hazards/wind/wind.hpp"
#include "report/calculation/calculation_page.hpp"
#include "report/html/parts.hpp"
#include "report/site/index.hpp"
#include "report/site/report.hpp"
#include "report/site/views.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

/// A headline figure, and the lines under it that have something to say.
View headline(std::string_view label, std::string_view value, std::string_view unit,
              std::initializer_list<std::string> lines) {
    View notes;
    for (const std::string& line : lines) {
        if (!line.empty() && line.find(no_value_mark) == std::string::npos) {
            notes.add({{"words", notation(line)}});
        }
    }
    const bool lacking = value.empty() || value == no_value_mark;
    return {{"label", notation(label)},
            {"value", lacking ? "No result" : value},
            {"lacking", lacking},
            {"unit", lacking ? "" : unit},
            {"notes", notes}};
}

View headlines(const SiteWorking& working) {
    const WindBand& band = working.of<WindWorking>().band;
    const auto& wind = working.result.of<WindResult>();
    const auto& quake = working.result.of<QuakeResult>();
    const auto named = [](std::string_view words, std::string_view name) {
        return name.empty() ? "" : fmt::format("{} {}", words, name);
    };
    View list;
    list.add(headline(fmt::format("{}, {}", band.legend->title, band.standard), band.name, "",
                      {margin_words(band), other_method_words(band), shelter_words(wind),
                       named("The existing map has", wind.mapped_zone)}));
    list.add(headline("Design wind speed", fixed_number(wind.v_des, 1), "m/s",
                      {named("Governing wind from the", wind.vsit_dir),
                       fixed_number(working.of<WindWorking>().unshielded_design_speed, 1) + " m/s without shielding",
                       fmt::format("Importance level {}, {} years", short_number(working.result.importance_level),
                                   short_number(wind.return_period))}));
    const auto input = [&working](const Input& which) { return short_number(use_of(working, which).chosen.value); };
    const bool eurocode = quake.standard.starts_with("EN");
    list.add(headline(eurocode ? "Earthquake S_d(T)" : "Earthquake C_d(T)", fixed_number(quake.c_design, 3), "g",
                      {fmt::format("Soil class {}, {} = {}", quake.soil_class, eurocode ? "a_gR" : "Z",
                                   fixed_number(quake.hazard_factor, 3)),
                       fmt::format("T = {} s, {} = {}", input(input::period), eurocode ? "q" : "μ",
                                   input(eurocode ? input::behaviour_factor : input::ductility)),
                       named("Earthquake zone", quake.eq_zone) + named("Design category", quake.design_category)}));
    for (const Hazard* hazard : hazards()) {
        if (hazard->chapter && hazard->chapter->is_for(working.result)) {
            const Chapter& chapter = *hazard->chapter;
            const Criterion shown = criterion_of(working, {chapter.headline.column});
            list.add(headline(chapter.headline.title, shown.readings.front().text, shown.unit(),
                              {chapter.remark != nullptr ? chapter.remark(working.result) : ""}));
        }
    }
    return list;
}

View flags_view(const SiteResult& result) {
    View list;
    for (const Flag* flag : result.flags.raised()) {
        list.add({{"code", flag->code},
                  {"words", notation(result.flags.words_of(*flag))},
                  {"remedy", flag->remedy.text},
                  {"lowers", flag->effect != Effect::advice}});
    }
    return list;
}

View determinations_view(const SiteDeterminations& determined) {
    View list;
    for (const SiteDetermination& one : determined.all) {
        list.add({{"words", one.words()}, {"note", one.record->note}, {"applies", one.standing == Standing::applies}});
    }
    return list.empty() ? View() : View{{"each", list}, {"without", determined.without}};
}

View hazard_maps_view(const std::vector<MappedHazard>& maps) {
    View rows;
    for (const MappedHazard& map : maps) {
        rows.add({{"title", map.title}, {"words", map.words()}, {"is_mapped", map.is_mapped}});
    }
    return rows.empty() ? View() : View{{"rows", rows}};
}

/// Those that a folder records a check or a change of.
View table_checks_view(const TableChecks& checks) {
    View rows;
    for (const TableCheck& table : checks.tables) {
        if (!table.checked_by.empty() || !table.differences.empty()) {
            rows.add({{"name", table.name},
                      {"check", table.is_checked
                                    ? fmt::format("Checked by {}, {}", table.checked_by, date_text(table.checked_on))
                                    : "Not checked as it stands"},
                      {"differences", join(table.differences, "; ")}});
        }
    }
    return rows.empty() ? View() : View{{"rows", rows}};
}

View named_cells_view(const std::vector<std::pair<std::string, Cell>>& cells) {
    View list;
    for (const auto& [name, value] : shown_cells(cells)) {
        list.add({{"name", name}, {"value", value}});
    }
    return list;
}

View quake_section(const SiteWorking& working) {
    const SiteResult& result = working.result;
    return {{"standard", result.of<QuakeResult>().standard},
            {"spectrum", for_both_screens([&working](Screen screen) { return spectrum_figure(working, screen); })},
            {"table", criteria_view(working, "quake")},
            {"ts", known(result.of<TsResult>().sa) ? criteria_view(working, "ts") : View()}};
}

View chapters_view(const SiteWorking& working) {
    View chapters;
    for (const Hazard* hazard : hazards()) {
        if (hazard->chapter && hazard->chapter->is_for(working.result)) {
            chapters.add({{"id", hazard->name},
                          {"title", heading_of(hazard->name)},
                          {"standard", hazard->chapter->standard},
                          {"table", criteria_view(working, hazard->name)}});
        }
    }
    return chapters;
}

View assessments_section(const SiteReport& report) {
    View calculations;
    for (const auto& [name, calculation] : report.assessments) {
        calculations.add({{"name", name}, {"calculation", calculation_view(calculation)}});
    }
    return report.assessed.empty() ? View()
                                   : View{{"columns", named_cells_view(report.assessed)},
                                          {"calculations", calculations},
                                          {"rating_caveat", rating_caveat}};
}

View site_view(const SiteReport& report) {
    const SiteWorking& working = report.working;
    const SiteResult& result = working.result;
    const Status status = result.flags.status();
    View page{{"position", result.id.empty() ? "" : position_text(result.position)},
              {"site_id", report.label.empty() ? "" : result.id},
              {"organisation", report.letterhead.organisation},
              {"title_block", title_block_view(report.title_block)},
              {"wording", report.letterhead.wording},
              {"determinations", determinations_view(result.of<SiteDeterminations>())},
              {"tables_basis", report.run.tables.sentence()},
              {"table_checks", table_checks_view(report.run.tables)},
              {"kept", named_cells_view(report.particulars())},
              {"what_if", join(report.what_if, "; ")},
              {"status", status_name(status)},
              {"partial", status == Status::partial},
              {"failure", status == Status::failed ? result.message : ""},
              {"flags", flags_view(result)},
              {"has_cautions", !result.codes.empty() || !report.notices().empty()},
              {"notices", notices_view(report.notices())},
              {"caveat", screening_caveat},
              {"footer", report.run.id},
              {"run", run_view(report.run)}};
    if (status != Status::failed) {
        const auto& steps = working.of<WindWorking>();
        page.set("headlines", headlines(working))
            .set("edition", edition_name(steps.edition))
            .set("height", short_number(result.height))
            .set("regional", known(result.of<WindResult>().v_r)
                                 ? View{{"v_r", fixed_number(result.of<WindResult>().v_r, 1)},
                                        {"mc", fixed_number(result.of<WindResult>().mc, 2)},
                                        {"region", result.of<WindResult>().region}}
                                 : View())
            .set("unshielded", result.of<WindResult>().vsit_unshielded > result.of<WindResult>().vsit_max
                                   ? fixed_number(steps.unshielded_design_speed, 1)
                                   : "")
            .set("hazard_maps", hazard_maps_view(report.hazard_maps))
            .set("bands", for_both_screens([&steps](Screen screen) { return band_figure(steps.band, screen); }))
            .set("directions", directions_view(working))
            .set("rose", rose_figure(working))
            .set("locator", locator_figure(working))
            .set("basis", criteria_view(working, "basis"))
            .set("periods", criteria_view(working, "periods"))
            .set("wind", criteria_view(working, "wind"))
            .set("terrain", terrain_section(working))
            .set("shielding", shielding_section(working))
            .set("topography", topography_section(working))
            .set("table_method", table_section(working))
            .set("quake", quake_section(working))
            .set("chapters", chapters_view(working))
            .set("assessments", assessments_section(report));
    }
    return page;
}

} // namespace

std::string site_html(const SiteReport& report) {
    return render_page("site", report.title(), site_view(report));
}

std::string listed_site_html(const SiteReport& report, std::size_t place) {
    return render_page("site", report.title(), site_view(report).set("index_row", std::to_string(place + 1)));
}

} // namespace sitehazard
