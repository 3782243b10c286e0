#include "job/job.hpp"

#include "base/error.hpp"
#include "base/files/paths.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "gis/postgis/postgis.hpp"
#include "gis/source_keys.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/framework/basis.hpp"
#include "job/tables/folder.hpp"
#include "layers/layers.hpp"
#include "sites/position.hpp"
#include "standards/earthquake/soil.hpp"
#include "standards/wind/multipliers.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>

namespace sitehazard {
namespace {

namespace fs = std::filesystem;

const std::vector<std::string> position_names{"building", "centre", "worst"};
const std::vector<std::string> edition_names{"AS/NZS 1170.2:2021", "AS/NZS 1170.2:2011"};

/// An input for the whole job, which must also suit the job's standards.
double read_job_input(const Input& input, const Cell& cell, const Standards& standards) {
    const double value = input.read(cell);
    for (const Hazard* hazard : hazards()) {
        if (hazard->check_input != nullptr) {
            hazard->check_input(input, value, standards);
        }
    }
    return value;
}

template <typename Visit>
void for_each_input(const Section& section, Visit visit) {
    section.allow(input_names());
    for (const std::string& key : section.keys()) {
        if (const Input* input = find_input(key)) {
            visit(*input, key);
        }
    }
}

InputValues read_inputs(const Section& section, const Standards& standards) {
    InputValues values;
    for_each_input(section, [&](const Input& input, const std::string& key) {
        values.set(input, section.value(key, [&](const Cell& cell) { return read_job_input(input, cell, standards); }));
    });
    return values;
}

/// The input and the value of one INPUT=VALUE. `form` shows how the option is written.
std::pair<const Input*, std::string_view> split_assignment(std::string_view assignment, std::string_view option,
                                                           std::string_view form) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string_view::npos || trim(assignment.substr(equals + 1)).empty()) {
        throw JobError("{} {}: write {}.", option, quote(assignment), form);
    }
    const std::string name = lower(trim(assignment.substr(0, equals)));
    const Input* input = find_input(name);
    if (input == nullptr) {
        throw JobError("{} {}: unknown input. {}", option, quote(name), suggest(name, input_names()));
    }
    return {input, trim(assignment.substr(equals + 1))};
}

InputValues read_assignments(const std::vector<std::string>& assignments, const Standards& standards) {
    InputValues values;
    for (const std::string& assignment : assignments) {
        const auto [input, value] = split_assignment(assignment, "--set", "INPUT=VALUE, such as --set height=5");
        try {
            values.set(*input, read_job_input(*input, value, standards));
        } catch (const ValueError& error) {
            throw JobError("--set {}: {}", input->name, error.what());
        }
    }
    return values;
}

SitesJob read_sites(const Section& section, const std::string& folder) {
    if (!section.present()) {
        throw JobError("{}: the job has no [sites]. Add [sites], and under it path = \"...\".", section.line_of(""));
    }
    SitesJob sites{read_source(section, folder, {"id", "x", "y", "position", "keep", "label", "columns"})};
    sites.id = section.text("id");
    sites.x = section.text("x");
    sites.y = section.text("y");
    if (sites.x.empty() != sites.y.empty()) {
        section.fail(sites.x.empty() ? "y" : "x", "needs its partner. Give both x and y, or neither.");
    }
    sites.position = static_cast<Position>(section.choice("position", position_names).value_or(0));
    sites.keep = section.texts("keep");
    sites.label = section.texts("label");
    const Section columns = section.table("columns");
    for_each_input(columns, [&](const Input& input, const std::string& key) {
        sites.columns.emplace_back(&input, columns.text(key));
        sites.source.lines["columns." + key] = columns.line_of(key);
    });
    return sites;
}

void use_other_sites(Job& job, const std::string& path, const std::string& layer) {
    SitesJob& sites = job.sites;
    LayerSource source{.key = "sites", .files = {match_files(path, fs::current_path())}, .layer = layer};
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
}

void take_input_from_column(Job& job, const std::string& assignment) {
    const auto taken = split_assignment(assignment, "--set-from", "INPUT=COLUMN, such as --set-from height=roof");
    const Input& input = *taken.first;
    if (known(job.inputs.set[input])) {
        throw JobError("--set-from {0}: --set gives {0} to every site already. Remove one of the two.", input.name);
    }
    std::erase_if(job.sites.columns, [&input](const auto& column) { return column.first == &input; });
    job.sites.columns.emplace_back(taken);
    job.sites.source.lines["columns." + input.name] = "--set-from";
}

Standards read_standards(const Section& section) {
    section.allow({"wind", "earthquake", "zone_method", "hills", "min_hill_height", "coastal_interpolation", "tables"});
    Standards standards;
    standards.wind = section.choice("wind", edition_names).value_or(0) == 0 ? Edition::of_2021 : Edition::of_2011;
    standards.earthquake = static_cast<QuakeStandard>(section.choice("earthquake", quake_standard_names).value_or(0));
    standards.hills = static_cast<HillReading>(section.choice("hills", hill_reading_names).value_or(0));
    standards.min_hill_height = section.number("min_hill_height", {0, 10}, standards.min_hill_height);
    standards.zone_method = static_cast<ZoneMethod>(section.choice("zone_method", zone_method_names).value_or(0));
    standards.coastal_interpolation = section.boolean("coastal_interpolation", false);
    if (standards.coastal_interpolation && standards.wind == Edition::of_2011) {
        section.fail("coastal_interpolation", "belongs to the 2021 edition. Remove it, or change standards.wind.");
    }
    return standards;
}

std::string read_output(const Section& section, const fs::path& job, const fs::path& folder) {
    section.allow({"path", "table", "history", "columns", "title", "abstract", "licence"});
    const std::string path = section.has("path") ? section.text("path") : job.stem().string() + "_results.gpkg";
    if (is_postgis(path)) {
        return table_address(path, section.text("table"));
    }
    if (section.has("table")) {
        section.fail("table", "names a database table, but path is a file. Remove it.");
    }
    return fs::weakly_canonical(resolve_path(folder, path));
}

Letterhead read_letterhead(const Section& section, const std::string& folder) {
    section.allow({"title", "organisation", "logo", "wording"});
    Letterhead letterhead{section.text("title"), section.text("organisation"), section.text("logo"),
                          section.text("wording")};
    if (!letterhead.logo.empty()) {
        letterhead.logo = resolve_path(folder, letterhead.logo);
        if (std::error_code absent; !fs::is_regular_file(letterhead.logo, absent)) {
            section.fail("logo", fmt::format("there is no file at {}. Paths start from the job's folder, {}.",
                                             quote(section.text("logo")), folder));
        }
    }
    return letterhead;
}

void check_version(const Section& root) {
    if (root.number("format_version", {1, 1e6}, format_version) > format_version) {
        root.fail(
            "format_version",
            fmt::format("the job is for a later sitehazard; this one reads format {}. Upgrade it.", format_version));
    }
}

/// Inputs that can do nothing without another input or a layer.
void check_partners(const Job& job, const InputValues& set) {
    const auto is_column = [&job](const Input& input) {
        return std::any_of(job.sites.columns.begin(), job.sites.columns.end(),
                           [&input](const auto& column) { return column.first == &input; });
    };
    const std::array<std::pair<const InputValues*, std::string>, 3> levels{
        {{&set, ""}, {&job.inputs.overrides, "overrides"}, {&job.inputs.defaults, "defaults"}}};
    const auto is_given = [&](const Input& input) {
        return is_column(input) || std::any_of(levels.begin(), levels.end(),
                                               [&input](const auto& level) { return known((*level.first)[input]); });
    };
    for (const auto& [values, table] : levels) {
        const auto refuse = [&root = job.root, &table = table](const Input& input, std::string_view problem) {
            if (table.empty()) {
                throw JobError("--set {}: {}", input.name, problem);
            }
            root.table(table).fail(input.name, problem);
        };
        const auto* buildings = job.layers.find<BuildingsJob>();
        if ((*values)[input::height] == height_of_building && (buildings == nullptr || !buildings->has_heights())) {
            refuse(input::height, "\"building\" needs [layers.buildings], with its height, storeys or surface.");
        }
        for (const auto& [one, other] :
             {std::pair{&input::life_hazard, &input::public_impact}, {&input::public_impact, &input::life_hazard}}) {
            if (known((*values)[*one]) && !is_given(*other)) {
                refuse(*one,
                       fmt::format("gives the importance level only with {}. Give both, or neither.", other->name));
            }
        }
    }
}

/// The settings say what was run, and a refresh compares them. `written` is the job's [sites].
nlohmann::json settings_of_sites(const nlohmann::json& written, const SitesJob& sites, const SiteOptions& options) {
    nlohmann::json settings = options.path ? nlohmann::json{{"path", without_secrets(*options.path)}} : written;
    const auto give = [&](const char* key, const auto& value) {
        if (options.path && !value.empty()) {
            settings[key] = value;
        }
    };
    give("layer", options.layer);
    give("id", sites.id);
    give("keep", sites.keep);
    give("label", sites.label);
    settings["from_command_line"] = true; // so the job alone would not give these results again
    settings.erase("columns");
    for (const auto& [input, column] : sites.columns) {
        settings["columns"][input->name] = column;
    }
    return settings;
}

std::string settings_of(const Section& root, const Job& job, const SiteOptions& options) {
    nlohmann::json settings = nlohmann::json::parse(root.json());
    if (options.path || !options.columns.empty()) {
        settings["sites"] = settings_of_sites(settings["sites"], job.sites, options);
    }
    settings["sites"]["position"] = position_names[static_cast<std::size_t>(job.sites.position)];
    settings["standards"]["wind"] = edition_name(job.standards.wind);
    settings["standards"]["earthquake"] = name_of(job.standards.earthquake);
    settings["standards"]["coastal_interpolation"] = job.standards.coastal_interpolation;
    settings["standards"]["hills"] = name_of(job.standards.hills);
    if (known(job.standards.min_hill_height)) {
        settings["standards"]["min_hill_height"] = job.standards.min_hill_height;
    } else {
        settings["standards"]["min_hill_height"] = usual_smallest_hill;
        if (takes_small_hills(job.standards.wind, job.standards.hills)) {
            settings["standards"]["small_hills_on_fine_ground"] = true;
        }
    }
    if (job.standards.zone_method == ZoneMethod::speed) { // as in the records of jobs from before there was a choice
        settings["standards"].erase("zone_method");
    } else {
        settings["standards"]["zone_method"] = "table";
    }
    for (std::size_t i = 0; i < job.sites.joins.size(); ++i) {
        if (!job.sites.joins[i].title.empty()) { // a hazard map's columns are found by its name
            settings["joins"][i]["name"] = job.sites.joins[i].name;
        }
    }
    const Section refresh = root.table("refresh");
    refresh.allow({"max_lowered"});
    if (refresh.has("max_lowered")) {
        settings["refresh"]["max_lowered"] = refresh.number("max_lowered", {0, 1}, no_value);
    }
    settings["set"] = nlohmann::json::object();
    for (const Input* input : all_inputs()) {
        if (known(input->built_in) && !known(job.inputs.defaults[*input])) {
            settings["defaults"][input->name] = input->built_in;
        }
        if (const double value = job.inputs.set[*input]; known(value)) {
            const bool is_number = input->choices.empty() && value != by_word;
            settings["set"][input->name] = is_number ? nlohmann::json(value) : nlohmann::json(input->text(value));
        }
    }
    return settings.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// `tables_of` is read_tables or use_tables. The layers and assessments that follow it are made from the tables in use.
Job job_at(const std::string& path, const std::vector<std::string>& assignments, SitesAre sites,
           const SiteOptions& options, decltype(&read_tables) tables_of) {
    constexpr std::array data_endings{".csv",     ".tsv", ".xlsx", ".xls", ".ods", ".gpkg", ".shp",
                                      ".geojson", ".fgb", ".kml",  ".kmz", ".zip", ".gdb",  ".tab"};
    if (std::find(data_endings.begin(), data_endings.end(), ending_of(path)) != data_endings.end() ||
        fs::is_directory(path)) {
        throw JobError("{0} is data, and a job is needed here. Make one with: sitehazard init {0} --output job.toml",
                       path);
    }
    const Section root = read_toml(path);
    check_version(root);
    root.allow({"format_version", "sites", "defaults", "overrides", "standards", "layers", "joins", "assessments",
                "map", "output", "refresh", "report"});
    const fs::path folder = fs::absolute(path).parent_path();

    Job job;
    job.path = fs::absolute(path).lexically_normal();
    job.folder = folder;
    job.root = root;
    job.standards = read_standards(root.table("standards"));
    job.tables = tables_of(root.table("standards"), folder);
    job.inputs = {read_assignments(assignments, job.standards), read_inputs(root.table("overrides"), job.standards),
                  read_inputs(root.table("defaults"), job.standards)};
    job.output = read_output(root.table("output"), path, folder);
    if (sites == SitesAre::required || root.has("sites")) {
        job.sites = read_sites(root.table("sites"), folder);
    }
    job.sites.joins = read_joins(root, folder);
    job.layers = read_layers(root.table("layers"), folder, job.standards);
    job.assessments = read_assessments(root, job.layers, job.sites);
    job.report = read_letterhead(root.table("report"), folder);
    if (options.path) {
        use_other_sites(job, *options.path, options.layer);
    }
    for (const std::string& assignment : options.columns) {
        take_input_from_column(job, assignment);
    }
    check_partners(job, job.inputs.set);
    job.settings = settings_of(root, job, options);
    return job;
}

} // namespace

std::vector<const LayerSource*> Job::sources() const {
    std::vector<const LayerSource*> all;
    if (sites.has_files()) {
        all.push_back(&sites.source);
    }
    for (const GivenLayer& layer : layers.layers) {
        all.push_back(&layer.source);
    }
    for (const GivenLayer& layer : layers.layers) {
        for (const LayerSource& source : layer.further) {
            all.push_back(&source);
        }
    }
    for (const JoinJob& join : sites.joins) {
        all.push_back(&join.source);
    }
    for (const LayerSource& table : assessments.rule_tables) {
        all.push_back(&table);
    }
    return all;
}

std::vector<std::string> Job::input_files() const {
    std::vector<std::string> files = tables ? tables->files() : std::vector<std::string>();
    files.insert(files.begin(), path);
    if (!report.logo.empty()) {
        files.push_back(report.logo);
    }
    for (const LayerSource* source : sources()) {
        for (const std::string& file : source->all_files()) {
            files.push_back(table_address(file, source->layer));
        }
    }
    return files;
}

InputValues read_further_inputs(const Job& job, const std::vector<std::string>& assignments) {
    InputValues further = read_assignments(assignments, job.standards);
    InputValues all = job.inputs.set;
    all.impose(further);
    check_partners(job, all);
    return further;
}

void use_tables_of_job(const std::string& path) {
    use_tables(read_toml(path).table("standards"), fs::absolute(path).parent_path());
}

Job read_job(const std::string& path, const std::vector<std::string>& assignments, SitesAre sites,
             const SiteOptions& options) {
    return job_at(path, assignments, sites, options, use_tables);
}

Job look_at_job(const std::string& path, const std::vector<std::string>& assignments) {
    return job_at(path, assignments, SitesAre::required, {}, read_tables);
}

} // namespace sitehazard
