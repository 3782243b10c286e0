#include "base/text.hpp"
#include "base/version.hpp"
#include "commands/init/plan.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "model/geometry/geodesy.hpp"
#include "model/site/inputs.hpp"
#include "standards/country.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>

namespace sitehazard {
namespace {

namespace fs = std::filesystem;

std::string on_one_line(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == '\x7f'; }, ' ');
    return without_secrets(std::move(text));
}

std::string toml_comment(const std::string& words) {
    constexpr std::size_t width = 116;
    const std::string text = on_one_line(words);
    std::string lines;
    for (std::string_view rest = trim(text); !rest.empty();) {
        std::size_t cut = rest.size() <= width ? rest.size() : rest.rfind(' ', width);
        cut = cut == std::string_view::npos ? std::min(rest.find(' '), rest.size()) : cut;
        lines += fmt::format("# {}{}\n", lines.empty() ? "" : "  ", rest.substr(0, cut));
        rest = trim(rest.substr(cut));
    }
    return lines;
}

std::string toml_line(const JobKey& key) {
    const std::string line = fmt::format("{}{} = {}", key.active ? "" : "# ", key.name, key.value);
    return key.comment.empty() ? line + "\n" : fmt::format("{:30}  # {}\n", line, on_one_line(key.comment));
}

/// Relative to the job's folder if it lies near, so that the two can move together.
std::string path_from(const fs::path& folder, const fs::path& given) {
    // A job names a file inside an archive by the archive's path and its own.
    const fs::path file = given.string().starts_with("/vsizip//") ? fs::path(given.string().substr(8)) : given;
    const std::string relative = file.lexically_relative(folder);
    return !file.is_absolute() || relative.empty() || relative.starts_with("../../../") ||
                   *std::next(file.begin()) != *std::next((folder / "").begin())
               ? file.string()
               : relative;
}

/// One pattern if it matches these files and no others, else each of them.
std::vector<std::string> patterns_for(const std::vector<std::string>& files, const fs::path& folder) {
    std::vector<std::string> each;
    each.reserve(files.size());
    for (const std::string& file : files) {
        each.push_back(path_from(folder, file));
    }
    if (files.size() > 1) {
        const std::string& first = each.front();
        const std::size_t common =
            std::mismatch(first.begin(), first.end(), each.back().begin(), each.back().end()).first - first.begin();
        for (const std::size_t kept : {first.rfind('/') + 1, common}) {
            const std::string pattern = first.substr(0, kept) + "*" + fs::path(first).extension().string();
            if (match_files(pattern, folder) == files) {
                return {pattern};
            }
        }
    }
    return each;
}

std::string path_value(const std::vector<Finding>& findings, const fs::path& folder) {
    std::vector<std::string> paths;
    for (const Finding& finding : findings) {
        for (const std::string& pattern : patterns_for(finding.files, folder)) {
            paths.push_back(toml_text(pattern));
        }
    }
    return paths.size() == 1 ? paths.front() : "[\n    " + join(paths, ",\n    ") + ",\n]";
}

std::string finding_words(const Finding& finding) {
    const std::string what = finding.what.empty() ? "" : finding.what + ". ";
    return std::string(trim(fmt::format("{}: {}{}", finding.label(), what, finding.why)));
}

std::string table_heading(Role role) {
    if (role == Role::hazard_map) {
        return "[[joins]]\n";
    }
    return role == Role::sites ? "[sites]\n" : fmt::format("[layers.{}]\n", role.name);
}

std::string role_table(const JobPlan& plan, std::vector<Finding> findings, const fs::path& folder) {
    const Finding first = findings.front();
    const Role role = first.role;
    const bool in_one_file = findings.size() > 1 && findings.back().files == first.files;
    std::vector<JobKey> keys{{"path", path_value(in_one_file ? std::vector{first} : findings, folder)}};
    if (findings.size() > 1 && known(first.cell)) {
        keys.front().comment = "the first with data wins";
    }
    const auto add_if_given = [&keys](const char* name, const std::string& text) {
        if (!text.empty()) {
            keys.push_back({name, toml_text(text)});
        }
    };
    if (in_one_file) {
        std::string names;
        for (const Finding& finding : findings) {
            append_item(names, toml_text(finding.layer), ", ");
        }
        keys.push_back({"layer", "[" + names + "]"});
    } else {
        add_if_given("layer", first.layer);
    }
    add_if_given("crs", first.crs);
    keys.insert(keys.end(), first.keys.begin(), first.keys.end());
    if (role == Role::buildings && plan.has(Role::surface)) {
        const std::vector<Finding>& surfaces = plan.chosen.at(Role::surface);
        keys.push_back({"surface", path_value(surfaces, folder), "for heights that no column gives"});
        add_if_given("surface_crs", surfaces.front().crs);
        findings.insert(findings.end(), surfaces.begin(), surfaces.end());
    }
    std::string text = "\n";
    std::string credits;
    for (const Finding& finding : findings) {
        text += toml_comment(finding_words(finding));
        if (credits.find(finding.credit) == std::string::npos) {
            append_item(credits, finding.credit, ". ");
        }
    }
    keys.push_back(credits.empty() ? suggested_key("credit", "\"...\"", "its maker and licence, for the run record")
                                   : JobKey{"credit", toml_text(credits)});
    text += table_heading(role);
    for (const JobKey& key : keys) {
        text += toml_line(key);
    }
    return text;
}

/// Each is a join of its own. One that would take another's name is numbered.
std::string hazard_map_tables(const JobPlan& plan, const fs::path& folder) {
    constexpr std::size_t longest_name = 26;
    std::string text;
    std::map<std::string, int> uses{{"sites", 1}};
    for (Finding map : plan.chosen.at(Role::hazard_map)) {
        std::string name = lower(map.layer.empty() ? fs::path(map.files.front()).stem().string() : map.layer);
        std::replace_if(
            name.begin(), name.end(), [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
        name = name.insert(0, is_letter(name[0]) ? "" : "map_").substr(0, longest_name);
        const int use = ++uses[name];
        map.keys.insert(map.keys.begin(), {"name", toml_text(use > 1 ? fmt::format("{}_{}", name, use) : name),
                                           "it starts its columns' names"});
        text += role_table(plan, {map}, folder);
    }
    return text;
}

std::string defaults_table() {
    std::string text = "\n# For every site that has no value of its own. These are the built-in ones.\n[defaults]\n";
    for (const Input* input :
         {&input::height, &input::importance_level, &input::design_life, &input::period, &input::ductility}) {
        const Input& spec = *input;
        const std::string meaning = spec.meaning.substr(0, spec.meaning.find_first_of(".;"));
        text += toml_line(suggested_key(spec.name, fmt::format("{}", spec.built_in),
                                        spec.unit.empty() ? meaning : meaning + " (" + spec.unit + ")"));
    }
    return text;
}

/// New Zealand's councils zone by the table. AS 4055's is only recalled, so in Australia it is offered and no more.
std::string standards_table(const JobPlan& plan) {
    const Role role = plan.has(Role::sites) ? Role::sites : Role::elevation;
    if (!plan.has(role) || plan.chosen.at(role).front().extent.empty()) {
        return {};
    }
    const Point centre = plan.chosen.at(role).front().extent.centre();
    const Country country = country_at({wrap_longitude(centre.x), centre.y});
    if (country == Country::none) {
        return {};
    }
    const JobKey key = country == Country::new_zealand
                           ? JobKey{"zone_method", "\"table\"", "zones by NZS 3604's table; \"speed\" calculates them"}
                           : suggested_key("zone_method", "\"table\"", "classes by AS 4055's table, as recalled");
    return "\n[standards]\n" + toml_line(key);
}

} // namespace

std::string job_text(const JobPlan& plan, const std::string& path, std::string_view heading) {
    const fs::path folder = fs::weakly_canonical(fs::absolute(path).parent_path());
    std::string text = toml_comment(std::string(heading)) + fmt::format("\nformat_version = {}\n", format_version);
    for (const Role role : all_roles()) {
        if (plan.has(role) && role != Role::surface) {
            text += role == Role::hazard_map ? hazard_map_tables(plan, folder)
                                             : role_table(plan, plan.chosen.at(role), folder);
        }
        if (const std::string cost = role.clues().if_absent; !plan.has(role) && !cost.empty()) {
            text += fmt::format("\n# None was found. {}\n# {}# path = \"...\"\n", cost, table_heading(role));
        }
        text += role == Role::sites ? standards_table(plan) + defaults_table() : "";
    }
    text += "\n[output]\n" + toml_line({"path", toml_text(fs::path(path).stem().string() + "_results.gpkg"),
                                        "the extension chooses the format"});
    text += plan.left_out.empty() ? "" : "\n# Left out:\n";
    for (const Finding& finding : plan.left_out) {
        text += toml_comment(finding_words(finding));
    }
    return text;
}

std::string plan_text(const JobPlan& plan) {
    std::string text;
    const auto add = [&text](std::string_view label, const std::string& words) {
        text += fmt::format("{:14} {}\n", label, on_one_line(words));
    };
    for (const auto& [role, findings] : plan.chosen) {
        for (const Finding& finding : findings) {
            add(role.name, finding_words(finding));
        }
        for (const JobKey& key : findings.front().keys) {
            if (key.active && role != Role::hazard_map) {
                add("", "  " + key.name + " = " + key.value);
            }
        }
    }
    for (const Finding& finding : plan.left_out) {
        add("Left out", finding_words(finding));
    }
    for (const Role role : all_roles()) {
        if (const std::string cost = role.clues().if_absent; !plan.has(role) && !cost.empty()) {
            add("Not found", fmt::format("{}. {}", role.name, cost));
        }
    }
    return text;
}

} // namespace sitehazard
