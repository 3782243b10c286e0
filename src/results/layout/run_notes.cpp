#include "results/layout/run_notes.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace sitehazard {
namespace {

std::string setting_of(const RunRecord& run, const std::string& pointer, const std::string& otherwise = {}) {
    const auto found = run.settings.find(pointer);
    return found != run.settings.end() && !trim(found->second).empty() ? found->second : otherwise;
}

/// Of the built-in defaults, only those that describe the building are.
bool is_worth_stating(const std::string& name, const std::string& value) {
    const Input* input = find_input(name);
    return input == nullptr || fmt::format("{}", input->built_in) != value ||
           std::set<std::string>{"height", "importance_level", "design_life", "period", "ductility"}.contains(name);
}

/// "height = 5, soil_class = C": the inputs of a table of the job that no earlier one has given.
std::string inputs_under(const RunRecord& run, const std::string& table, std::set<std::string>& told) {
    std::string list;
    for (const auto& [pointer, value] : run.settings) {
        const std::string name = pointer.starts_with(table) ? pointer.substr(table.size()) : "";
        if (!name.empty() && told.insert(name).second && (table != "/defaults/" || is_worth_stating(name, value))) {
            append_item(list, fmt::format("{} = {}", name, value), ", ");
        }
    }
    return list;
}

std::string result_basis(const RunRecord& run) {
    if (run.settings.empty()) {
        return {};
    }
    const std::string position = setting_of(run, "/sites/position");
    const std::string earthquake = setting_of(run, "/standards/earthquake");
    std::string basis =
        fmt::format("Wind to {}, with zones and classes {}. Earthquakes to {}. A parcel is assessed at {}.",
                    setting_of(run, "/standards/wind"),
                    setting_of(run, "/standards/zone_method") == "table" ? "by the tables of NZS 3604 and AS 4055"
                                                                         : "from the calculated speed",
                    earthquake == "auto" ? "the standard of the site's country" : earthquake,
                    position == "building" ? "its largest building, or else its centre"
                                           : (position == "worst" ? "its worst position" : "its centre"));
    std::set<std::string> told;
    for (const auto& [table, words] : {std::pair{"/set/", "Imposed on every site"},
                                       {"/overrides/", "In place of what the layers give"},
                                       {"/defaults/", "Where nothing else gives them"}}) {
        if (const std::string list = inputs_under(run, table, told); !list.empty()) {
            basis += fmt::format(" {}: {}.", words, list);
        }
    }
    if (setting_of(run, "/standards/hills") == "every_section") {
        basis += " Every section through a hill counts, even where no other bears it out.";
    }
    if (!run.facts) {
        return basis;
    }
    if (std::ranges::count(run.facts->layers, "determinations", &LayerFacts::name) > 0) {
        basis += " Where an engineer's determination applies, its values stand in place of the mapped ones.";
    }
    return basis + " " + run.facts->tables.sentence();
}

} // namespace

void check_publishing_keys(const Section& output) {
    for (const auto& [key, most] : {std::pair{"title", 200U}, {"licence", 1000U}, {"abstract", 10000U}}) {
        if (output.text(key).size() > most) {
            output.fail(key, fmt::format("is too long. Keep it within {} characters.", most));
        }
    }
    if (output.has("columns") && join(output.texts("columns"), "").find_first_not_of(" ,") == std::string::npos) {
        output.fail("columns", R"(names nothing. Give "all", "public" or a list of names.)");
    }
}

LayerNotes publisher_notes(const RunRecord& run) {
    constexpr std::size_t date_length = 10;
    return {.title = setting_of(run, "/output/title", setting_of(run, "/report/title")),
            .abstract = setting_of(run, "/output/abstract"),
            .date = run.facts ? run.facts->started.substr(0, date_length) : "",
            .organisation = setting_of(run, "/report/organisation"),
            .licence = setting_of(run, "/output/licence", "None stated; the terms in the credits apply")};
}

LayerNotes result_notes(const RunRecord& run) {
    LayerNotes notes = publisher_notes(run);
    if (notes.title.empty()) {
        notes.title = "Site criteria for wind, earthquake and other hazards";
    }
    append_item(notes.abstract,
                "Design criteria for each site, derived from mapped data. For screening, not for design. A site whose "
                "status is not ok lacked data, and its flags say what is in doubt.",
                "\n\n");
    notes.basis = result_basis(run);
    notes.run_id = run.run_id;
    for (const LayerFacts& layer : run.facts.value_or(RunFacts()).layers) {
        if (!layer.credit.empty()) {
            std::string name = layer.name.substr(layer.name.starts_with("joins.") ? layer.name.find('.') + 1 : 0);
            std::replace(name.begin(), name.end(), '_', ' ');
            notes.credits.push_back(fmt::format("{} ({})", name, layer.credit));
        }
    }
    return notes;
}

} // namespace sitehazard
