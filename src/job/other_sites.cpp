#include "job/other_sites.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "sites/position.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>

namespace sitehazard {
namespace {

/// The record's settings say what was run, and a refresh compares them.
template <typename Revise>
void revise_settings_of_sites(Job& job, Revise revise) {
    nlohmann::json settings = nlohmann::json::parse(job.settings);
    nlohmann::json& sites = settings["sites"];
    revise(sites);
    sites["from_command_line"] = true; // so the job alone would not give these results again
    sites.erase("columns");
    for (const auto& [input, column] : job.sites.columns) {
        sites["columns"][input->name] = column;
    }
    job.settings = settings.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

} // namespace

void use_other_sites(Job& job, const std::string& path, const std::string& layer) {
    SitesJob& sites = job.sites;
    LayerSource source{.key = "sites", .files = {match_files(path, std::filesystem::current_path())}, .layer = layer};
    if (source.files.front().empty()) {
        throw JobError("--sites: there is no file at {}.", quote(without_secrets(path)));
    }
    source.lines[""] = "--sites";
    for (const auto& [input, column] : sites.columns) {
        source.lines["columns." + input->name] = sites.source.lines["columns." + input->name];
    }
    sites.source = std::move(source);
    sites.x = sites.y = "";

    Notices said_again_by_the_run;
    const auto reader = open_sites(sites.source.files.front().front(), {sites.source}, said_again_by_the_run);
    const auto lacks = [&reader](const std::string& column) { return !reader->find_field(column); };
    if (lacks(sites.id)) {
        sites.id.clear();
    }
    std::erase_if(sites.keep, lacks);
    std::erase_if(sites.label, lacks);
    std::erase_if(sites.columns, [&job](const auto& column) { return known(job.inputs.set[*column.first]); });

    revise_settings_of_sites(job, [&](nlohmann::json& settings) {
        settings = {{"path", without_secrets(path)}, {"position", settings["position"]}};
        for (const auto& [key, value] : std::initializer_list<std::pair<const char*, nlohmann::json>>{
                 {"layer", layer}, {"id", sites.id}, {"keep", sites.keep}, {"label", sites.label}}) {
            if (!value.empty() && !(value.is_string() && value.get<std::string>().empty())) {
                settings[key] = value;
            }
        }
    });
}

void take_inputs_from_columns(Job& job, const std::vector<std::string>& assignments) {
    if (assignments.empty()) {
        return;
    }
    for (const std::string_view assignment : assignments) {
        const std::size_t equals = assignment.find('=');
        if (equals == std::string_view::npos || trim(assignment.substr(equals + 1)).empty()) {
            throw JobError("--set-from {}: write INPUT=COLUMN, such as --set-from height=roof.", quote(assignment));
        }
        const std::string name = lower(trim(assignment.substr(0, equals)));
        const Input* input = find_input(name);
        if (input == nullptr) {
            throw JobError("--set-from {}: unknown input. {}", quote(name), suggest(name, input_names()));
        }
        if (known(job.inputs.set[*input])) {
            throw JobError("--set-from {0}: --set gives {0} to every site already. Remove one of the two.", name);
        }
        std::erase_if(job.sites.columns, [input](const auto& column) { return column.first == input; });
        job.sites.columns.emplace_back(input, trim(assignment.substr(equals + 1)));
        job.sites.source.lines["columns." + input->name] = "--set-from";
    }
    revise_settings_of_sites(job, [](nlohmann::json&) {});
}

} // namespace sitehazard
