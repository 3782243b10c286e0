#include "commands/serve/what_if.hpp"

#include "base/text.hpp"
#include "commands/serve/district/screened_table.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/wind.hpp"
#include "layers/layers.hpp"
#include "model/geometry/geodesy.hpp"
#include "report/district/attention.hpp"
#include "report/district/basis.hpp"
#include "report/district/cautions.hpp"
#include "report/district/wind_reasons.hpp"
#include "report/site/criteria.hpp"
#include "report/style/wording.hpp"
#include "survey/footprints/shielding.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

using WhatIfJson = nlohmann::ordered_json;

std::string what_if_text(const WhatIfJson& json) {
    return json.dump(-1, ' ', false, WhatIfJson::error_handler_t::replace) + "\n";
}

/// One word for a POSIX shell, whatever it holds.
std::string quoted_for_shell(std::string text) {
    const auto is_plain = [](char c) {
        return is_letter(c) || is_digit(c) || std::string_view("_./:=,-").find(c) != std::string_view::npos;
    };
    if (!text.empty() && std::all_of(text.begin(), text.end(), is_plain)) {
        return text;
    }
    replace_all(text, "'", "'\\''");
    return "'" + text + "'";
}

std::string shown_value(const Column& column, const SiteResult& result) {
    const Cell cell = column.value(result);
    if (const auto* number = std::get_if<double>(&cell)) {
        return known(*number) ? fixed_number(*number, decimals_of(column.field.name, column.unit)) : "";
    }
    return to_text(cell);
}

/// What the page shows first of a site, then whatever else on the way has changed.
WhatIfJson compared_rows(const SiteResult& before, const SiteResult& after) {
    WhatIfJson rows = WhatIfJson::array();
    const auto add = [&](std::string_view name, std::string_view title, bool is_main) {
        const Column* column = find_column(name);
        const bool is_there =
            std::any_of(rows.begin(), rows.end(), [name](auto& row) { return row["column"] == name; });
        if (column == nullptr || is_there) {
            return;
        }
        const std::string was = shown_value(*column, before);
        const std::string now = shown_value(*column, after);
        if (was != now || (is_main && !was.empty())) {
            rows.push_back({{"column", name},
                            {"title", title},
                            {"unit", column->unit},
                            {"before", was},
                            {"after", now},
                            {"changed", was != now},
                            {"main", is_main}});
        }
    };
    add("wind_zone", "Wind zone", true);
    add("wind_class", "Wind class", true);
    add("vsit_max", "Largest site speed", true);
    for (const Caption* caption : panel_captions()) {
        add(caption->column, caption->title, true);
    }
    for (const Input* input : all_inputs()) {
        add(input->name, input_title(*input), false);
    }
    return rows;
}

/// The inputs by which the survey's changes reach the result, so that a determination can hold them. Each is rounded to
/// the safe side.
std::vector<std::string> assignments_for(const SiteResult& unchanged, const SiteResult& changed) {
    constexpr double scale = 10'000;
    constexpr double noise = 1e-6;
    std::vector<const Input*> inputs{find_input("table_roughness"), find_input("table_exposure")};
    for (const Input* general : {&input::tc, &input::mz, &input::ms}) {
        inputs.insert(inputs.end(), general->directions.begin(), general->directions.end());
    }
    std::vector<std::string> assignments;
    for (const Input* input : inputs) {
        const Column& column = *find_column(input->name);
        const Cell cell = column.value(changed);
        std::string value = to_text(cell);
        const auto* number = std::get_if<double>(&cell);
        if (value == to_text(column.value(unchanged)) || value.empty() || (number != nullptr && !known(*number))) {
            continue;
        }
        if (number != nullptr) {
            const bool is_category = input->general == &input::tc;
            value = short_number(
                (is_category ? std::floor(*number * scale + noise) : std::ceil(*number * scale - noise)) / scale);
        }
        assignments.push_back(input->name + "=" + value);
    }
    return assignments;
}

/// Null if there is nothing to record.
WhatIfJson determine_command(const SiteQuestion& question, const SiteResult& with_inputs, const SiteResult& after,
                             const ServedDistrict& district) {
    std::vector<std::string> assignments;
    for (const auto& [input, value] : question.set.all()) {
        const bool is_number = input->choices.empty() && value != by_word;
        assignments.push_back(input->name + "=" + (is_number ? to_text(value) : input->text(value)));
    }
    const std::vector<std::string> found = assignments_for(with_inputs, after);
    assignments.insert(assignments.end(), found.begin(), found.end());
    if (assignments.empty() || after.flags.status() == Status::failed) {
        return {};
    }
    const std::string job = name_of_file(district.job().path);
    const Site& site = question.site;
    std::string command = "sitehazard determine " + quoted_for_shell(job.starts_with('-') ? "./" + job : job) + " ";
    command += quoted_for_shell(question.is_point || question.shares_id
                                    ? fmt::format("--at={},{}", after.position.x, after.position.y)
                                    : "--id=" + site.id);
    for (const std::string& assignment : assignments) {
        command += " --set " + quoted_for_shell(assignment);
    }
    return command + " --author 'YOUR NAME' --reference 'YOUR REFERENCE'";
}

WhatIfJson position_json(Point position) {
    constexpr double scale = 1e7; // about a centimetre
    return {std::round(position.x * scale) / scale, std::round(position.y * scale) / scale};
}

/// A point inside a footprint, whose centroid may lie outside it. no_point if none is found.
Point point_inside(const Rings& outline, Point centroid) {
    constexpr double clearance = 0.1; // m, so that it can be rounded
    const auto is_inside = [&](Point p) {
        return contains(outline, p) && length(nearest_on(outline, p) - p) > clearance;
    };
    if (is_inside(centroid)) {
        return centroid;
    }
    for (std::size_t i = 1; i < outline.size(); ++i) {
        const Point edge = outline[i] - outline[i - 1];
        for (const double side : {0.5, -0.5}) {
            if (const Point p = outline[i - 1] + edge * 0.5 + Point{edge.y, -edge.x} * (side / length(edge));
                is_inside(p)) {
                return p;
            }
        }
    }
    return no_point;
}

/// The nearest first. Each has the position by which `remove` names it.
WhatIfJson neighbours_json(const SiteQuestion& question, SiteWorking working, const ServedDistrict& district) {
    constexpr std::size_t most = 300;
    district.engine().illustrate(question.site, working, {.set = question.set});
    std::vector<NearbyBuilding>& buildings = working.buildings;
    std::erase_if(buildings, [](const NearbyBuilding& building) { return building.shelter == Shelter::own; });
    std::stable_sort(buildings.begin(), buildings.end(),
                     [](const auto& a, const auto& b) { return length(a.centroid) < length(b.centroid); });
    buildings.resize(std::min(buildings.size(), most));
    const LocalPlane plane(working.result.position);
    WhatIfJson all = WhatIfJson::array();
    for (const NearbyBuilding& building : buildings) {
        const Point inside = point_inside(building.outline, building.centroid);
        if (!is_finite(inside)) {
            continue;
        }
        WhatIfJson rings = WhatIfJson::array();
        WhatIfJson ring;
        for (const Point corner : building.outline) {
            if (is_finite(corner)) {
                ring.push_back(position_json(plane.position(corner)));
            } else {
                rings.push_back(std::exchange(ring, {}));
            }
        }
        all.push_back({{"at", position_json(plane.position(inside))},
                       {"distance", std::round(length(building.centroid))},
                       {"direction", direction_names.at(building.direction)},
                       {"height", building.height},
                       {"role", shelter_name(building.shelter)},
                       {"rings", rings}});
    }
    return all;
}

/// All that the page's panel says of a site. The mapped result may be older, or may lack the site or some columns.
WhatIfJson present_site_json(const Site& site, const SiteResult& result, const ServedDistrict& district) {
    const std::array rows{ScreenedRow(site, result)};
    Notices said_already;
    const ResultTable table = ScreenedRow::table_of(rows, district.sites(), district.engine(), said_already);
    WhatIfJson cells;
    for (std::size_t column = 0; column < table.fields.size(); ++column) {
        const Cell cell = table.cell(0, column);
        const auto* number = std::get_if<double>(&cell);
        cells[table.fields[column].name] = number != nullptr ? WhatIfJson(*number) : WhatIfJson(to_text(cell));
    }
    WhatIfJson determinations = WhatIfJson::array();
    for (const SiteDetermination& one : result.of<SiteDeterminations>().all) {
        if (one.standing == Standing::applies) {
            const Determination& record = *one.record;
            determinations.push_back({{"reference", record.reference},
                                      {"by", byline_of(record)},
                                      {"gives", record.gives},
                                      {"note", record.note}});
        }
    }
    const Attention attention(table);
    return {{"result", cells},
            {"why", WindReasons(table).account(0)},
            {"engineer", attention.engineer.empty() ? "" : attention.engineer.front().words->reasons},
            {"australian", mostly_australian(table)},
            {"determinations", determinations}};
}

/// The cautions that the site has only under the what-if; or why it then fails.
std::vector<std::string> new_cautions(const SiteResult& before, const SiteResult& after) {
    if (after.flags.status() == Status::failed) {
        return {after.message};
    }
    std::vector<std::string> cautions;
    for (const Flag* flag : after.flags.raised()) {
        if (!before.flags.has(*flag)) {
            std::string& words = cautions.emplace_back(caution_of(flag->code).words);
            if (const Doubt& doubt = after.flags.doubt_of(*flag); doubt.matters()) {
                words += " " + doubt.words();
            }
        }
    }
    return cautions;
}

} // namespace

std::string what_if_json(const SiteQuestion& question, const ServedDistrict& district) {
    const Engine& engine = district.engine();
    const SiteResult before = std::move(engine.screen({question.site}).front());
    // The buildings are judged at the height that is supposed, and those taken away are still listed.
    SiteWorking with_inputs = std::move(engine.explain({question.site}, {.set = question.set}).front());
    const SiteResult after = question.changes.empty()
                                 ? with_inputs.result
                                 : std::move(engine.screen({question.site}, question.request()).front());
    const WhatIfJson command = determine_command(question, with_inputs.result, after, district);
    const Layers& layers = engine.layers();
    return what_if_text({{"site_id", question.is_point ? WhatIfJson() : WhatIfJson(question.site.id)},
                         {"label", district.reporter().label_of(question.site)},
                         {"shares_id", question.shares_id},
                         {"site", present_site_json(question.site, before, district)},
                         {"what_if", question.what_if()},
                         {"rows", compared_rows(before, after)},
                         {"cautions", new_cautions(before, after)},
                         {"determine", command},
                         {"data_id", district.id()},
                         {"result_outdated", district.is_result_outdated()},
                         {"has_land_cover", layers.cover != nullptr},
                         {"neighbours", neighbours_json(question, std::move(with_inputs), district)}});
}

std::string settable_inputs_json() {
    WhatIfJson all = WhatIfJson::array();
    for (const Input* input : all_inputs()) {
        all.push_back({{"name", input->name},
                       {"title", input_title(*input)},
                       {"meaning", input->meaning},
                       {"unit", input->unit},
                       {"allowed", input->allowed()},
                       {"choices", input->choices},
                       {"by_direction", input->general != nullptr || !input->directions.empty()}});
    }
    return what_if_text({{"inputs", all}});
}

} // namespace sitehazard
