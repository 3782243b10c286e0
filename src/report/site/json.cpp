#include "base/text.hpp"
#include "base/version.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/framework/standards.hpp"
#include "hazards/wind/table.hpp"
#include "hazards/wind/wind.hpp"
#include "model/run/record_json.hpp"
#include "model/site/columns.hpp"
#include "report/calculation/calculation_text.hpp"
#include "report/site/criteria.hpp"
#include "report/site/report.hpp"
#include "report/site/table_steps.hpp"

#include "hazards/earthquake/earthquake.hpp"
#include <nlohmann/json.hpp>

namespace sitehazard {
namespace {

// An unknown number is written as null.
using SiteJson = nlohmann::ordered_json;

SiteJson cell_json(const Cell& cell) {
    if (const auto* text = std::get_if<std::string_view>(&cell); text != nullptr && !text->empty()) {
        return *text;
    }
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        return *whole;
    }
    return std::holds_alternative<double>(cell) ? SiteJson(std::get<double>(cell)) : SiteJson();
}

SiteJson result_json(const SiteReport& report) {
    SiteJson columns;
    for (const Column& column : result_columns()) {
        columns[column.field.name] = cell_json(column.value(report.working.result));
    }
    for (const auto* further : {&report.assessed, &report.kept}) {
        for (const auto& [name, cell] : *further) {
            columns[name] = cell_json(cell);
        }
    }
    return columns;
}

SiteJson used_inputs_json(const SiteWorking& working) {
    SiteJson inputs = SiteJson::object();
    for (const UsedInput& used : working.inputs) {
        const Input& spec = *used.input;
        const auto value = [&](double number) {
            return spec.choices.empty() || !known(number) ? SiteJson(number) : SiteJson(spec.text(number));
        };
        if (used.chosen) {
            inputs[spec.name] = {{"value", value(used.chosen.value)},
                                 {"source", source_name(used.chosen.source)},
                                 {"replaced", value(used.displaced)}};
        }
    }
    return inputs;
}

SiteJson clauses_json(const SiteWorking& working) {
    SiteJson clauses = SiteJson::object();
    for (const ClauseGroup* group : clause_groups()) {
        for (const Criterion& criterion : criteria(working, group->name)) {
            if (!criterion.clause.empty()) {
                clauses[std::string(criterion.key)] = {{"clause", criterion.clause},
                                                       {"evidence", cell_json(criterion.evidence)}};
            }
        }
    }
    return clauses;
}

SiteJson return_periods_json(const SiteWorking& working) {
    SiteJson periods;
    for (const Clause* clause : clauses_of("periods", working.result)) {
        periods[std::string(clause->key.substr(0, clause->key.find("_return_period")))] =
            cell_json(value_of(working, clause->key).first);
    }
    return periods;
}

SiteJson rings_json(const SiteWorking& working, std::size_t d) {
    SiteJson rings = SiteJson::array();
    for (const TerrainRing& ring : working.survey.terrain[d]) {
        const auto [from, to, mz] = working.of<WindWorking>().sectors[d].rings[rings.size()];
        rings.push_back({{"from", from}, {"to", to}, {"tc", ring.category}, {"mz", mz}, {"gap", ring.gap}});
    }
    return rings;
}

SiteJson shielding_json(const SiteWorking& working, std::size_t d) {
    const ShieldingSector& sector = working.survey.shielding[d];
    SiteJson buildings = SiteJson::array();
    for (const NearbyBuilding& building : working.buildings) {
        if (building.direction == d && building.shelter != Shelter::too_far) {
            buildings.push_back({{"east", building.centroid.x},
                                 {"north", building.centroid.y},
                                 {"height", building.height},
                                 {"height_assumed", building.height_assumed},
                                 {"breadth", building.breadth},
                                 {"role", shelter_name(building.shelter)}});
        }
    }
    const bool any = sector.count > 0;
    return {{"n_s", sector.count},
            {"h_s", any ? sector.mean_height : no_value},
            {"b_s", any ? sector.mean_breadth : no_value},
            {"s", working.of<WindWorking>().sectors[d].shielding_parameter},
            {"buildings", buildings}};
}

SiteJson topography_json(const SiteWorking& working, std::size_t d) {
    const TopographySector& sector = working.survey.topography.directions[d];
    const GroundProfile& profile = working.profiles[d];
    const SectorWorking& steps = working.of<WindWorking>().sectors[d];
    SiteJson hill;
    if (known(sector.bearing)) {
        const ProfileHill& found = sector.found;
        hill = {{"kind", lower(feature_name(sector))},
                {"h", found.hill.height},
                {"l_u", found.hill.half_length},
                {"x", found.hill.distance},
                {"e", found.hill.escarpment},
                {"l_1", steps.l1},
                {"l_2", steps.l2},
                {"peak_zone", steps.in_peak_zone},
                {"step_share", steps.step_share},
                {"toe", {{"distance", profile.distance[found.toe]}, {"elevation", profile.height[found.toe]}}},
                {"crest", {{"distance", 0 - found.hill.distance}, {"elevation", found.crest_height}}}};
    }
    SiteJson second;
    if (steps.reduction > 0) {
        second = {{"m", sector.found.mh},
                  {"n", sector.second.mh},
                  {"w", sector.second.weight},
                  {"reduction", steps.reduction},
                  {"basis", "Our judgement, not the standard's: a distant crest needs a second section."}};
    }
    std::vector<double> heights;
    for (const double height : profile.height) {
        heights.push_back(std::round(height * 1000) / 1000);
    }
    return {{"mh", sector.mh},
            {"bearing", profile.bearing},
            {"hill", hill},
            {"second_section", second},
            {"profile", {{"distance", profile.distance}, {"elevation", heights}}}};
}

SiteJson table_json(const SiteWorking& working) {
    const auto& result = working.result.of<TableResult>();
    if (result.method == TableMethod::none) {
        return {};
    }
    const TableSurvey& survey = working.survey.table;
    SiteJson json{
        {"standard", table_standard(working)}, {"published", result.published},    {"longitude", survey.position.x},
        {"latitude", survey.position.y},       {"region", result.region},          {"lee", result.lee},
        {"fall", survey.ground.fall},          {"open_ground", SiteJson::array()}, {"hill", SiteJson()}};
    for (const OpeningFound& found : openings_found(working)) {
        json["open_ground"].push_back({{"kind", found.name},
                                       {"width", found.width},
                                       {"distance", found.opening.distance},
                                       {"east", found.opening.centre.x},
                                       {"north", found.opening.centre.y}});
    }
    if (const TableHill& hill = survey.ground.hill; known(hill.bearing)) {
        json["hill"] = {
            {"kind", hill.escarpment ? "escarpment" : "hill"},
            {"bearing", hill.bearing},
            {"h", hill.height},
            {"gradient", hill.gradient},
            {"x", hill.distance},
            {"part", hill_part_name(hill.part)},
            {"shoulder", hill.shoulder},
            {"profile", {{"distance", working.table_profile.distance}, {"elevation", working.table_profile.height}}}};
    }
    for (const Criterion& criterion : criteria(working, "table")) {
        json["reasons"][std::string(criterion.key)] = criterion.finding;
    }
    return json;
}

/// By the code of each flag, the results that its doubt moves.
SiteJson doubts_json(const Flags& flags) {
    SiteJson json = SiteJson::object();
    for (const Flag* flag : flags.raised()) {
        for (const Shift& shift : flags.doubt_of(*flag).shifts()) {
            json[std::string(flag->code)][std::string(shift.doubted.column)] =
                shift.is_number() ? SiteJson{{"value", shift.value}, {"other", shift.other}}
                                  : SiteJson{{"value", shift.name}, {"other", shift.other_name}};
        }
    }
    return json;
}

SiteJson working_json(const SiteReport& report) {
    const SiteWorking& working = report.working;
    SiteJson json{{"wind_standard", edition_name(working.of<WindWorking>().edition)},
                  {"hills", name_of(working.of<WindWorking>().hills)},
                  {"min_hill_height", working.of<WindWorking>().min_hill_height},
                  {"inputs", used_inputs_json(working)},
                  {"clauses", clauses_json(working)},
                  {"return_periods", return_periods_json(working)},
                  {"zoning_speed", working.result.of<WindResult>().zoning_speed},
                  {"table", table_json(working)},
                  {"doubts", doubts_json(working.result.flags)}};
    for (std::size_t d = 0; d < direction_count; ++d) {
        json["directions"][std::string(direction_suffixes[d])] = {{"terrain", rings_json(working, d)},
                                                                  {"shielding", shielding_json(working, d)},
                                                                  {"topography", topography_json(working, d)}};
    }
    json["spectrum"] = SiteJson::array();
    for (const SpectrumPoint& point : working.of<SiteSpectrum>()) {
        json["spectrum"].push_back(
            {{"period", point.period}, {"c_elastic", point.elastic}, {"c_design", point.design}, {"ts_sa", point.ts}});
    }
    json["assessments"] = SiteJson::object();
    for (const auto& [name, calculation] : report.assessments) {
        json["assessments"][name] = SiteJson::parse(calculation_json(calculation));
    }
    return json;
}

SiteJson determinations_json(const SiteResult& result) {
    SiteJson all = SiteJson::array();
    for (const SiteDetermination& one : result.of<SiteDeterminations>().all) {
        SiteJson values = SiteJson::object();
        for (const DeterminedValue& value : one.values) {
            values[value.name] = {
                {"value", value.value}, {"replaced", cell_json(value.replaced)}, {"unused", cell_json(value.unused)}};
        }
        all.push_back({{"reference", one.record->reference},
                       {"author", one.record->author},
                       {"date", one.record->date},
                       {"expires", cell_json(one.record->expires)},
                       {"note", cell_json(one.record->note)},
                       {"standing", standing_name(one.standing)},
                       {"values", values},
                       {"text", one.words()}});
    }
    return all;
}

void add_run_json(const SiteReport& report, SiteJson& working) {
    working["determinations"] = determinations_json(report.working.result);
    working["tables"] = {{"basis", report.run.tables.sentence()},
                         {"fingerprint", cell_json(report.run.tables.fingerprint)},
                         {"checks", checks_json(report.run.tables)}};
    for (const TitleBlockField& field : title_block_fields) {
        working["title_block"][field.key] = report.title_block.*field.text;
    }
    working["notices"] = SiteJson::array();
    for (const Notice& notice : report.notices()) {
        working["notices"].push_back({{"code", notice.code}, {"text", notice.text}});
    }
    working["layers"] = SiteJson::object();
    for (LayerFacts layer : report.run.layers) {
        std::transform(layer.files.begin(), layer.files.end(), layer.files.begin(), without_secrets);
        working["layers"][layer.name] = {{"files", layer.files},
                                         {"modified", cell_json(layer.modified)},
                                         {"fingerprint", cell_json(layer.fingerprint)},
                                         {"credit", cell_json(layer.credit)}};
    }
}

} // namespace

std::string site_json(const SiteReport& report) {
    SiteJson working =
        report.working.result.flags.status() == Status::failed ? SiteJson::object() : working_json(report);
    add_run_json(report, working);
    const SiteJson json{{"format_version", format_version},
                        {"run_id", report.run.id},
                        {"version", program_version()},
                        {"result", result_json(report)},
                        {"working", working}};
    return json.dump(2, ' ', false, SiteJson::error_handler_t::replace) + "\n";
}

} // namespace sitehazard
