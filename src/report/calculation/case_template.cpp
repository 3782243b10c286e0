#include "report/calculation/calculation_text.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

using InputKind = Parameter::Kind;

bool is_site_result(const Parameter& parameter) {
    const SiteLink& link = parameter.link;
    return link.result != nullptr || (link.input != nullptr && !link.input->directions.empty());
}

/// "2.9|5.6" as its parts.
std::vector<std::string> samples_of(const Parameter& parameter) {
    std::vector<std::string> parts;
    for (std::size_t start = 0; !parameter.sample.empty() && start <= parameter.sample.size();) {
        const std::size_t end = std::min(parameter.sample.find('|', start), parameter.sample.size());
        parts.push_back(parameter.sample.substr(start, end - start));
        start = end + 1;
    }
    return parts;
}

std::string default_text(const Parameter& parameter) {
    if (parameter.kind == InputKind::choice) {
        return parameter.choices[known(parameter.built_in) ? static_cast<std::size_t>(parameter.built_in) : 0];
    }
    if (parameter.kind == InputKind::flag) {
        return parameter.built_in == 1 ? "true" : "false";
    }
    return known(parameter.built_in) ? fmt::format("{}", parameter.built_in) : "";
}

std::string input_comment(const Parameter& parameter) {
    std::string text = parameter.meaning + ".";
    if (parameter.kind != InputKind::flag && parameter.kind != InputKind::text && parameter.kind != InputKind::table) {
        text += " (" + parameter.described() + ")";
    }
    if (parameter.is_required) {
        text += " Required.";
    } else if (known(parameter.built_in)) {
        text += " Default " + default_text(parameter) + ".";
    }
    text += parameter.is_inherited ? " By default, as given above." : "";
    return text + (is_site_result(parameter) ? " [site] can supply it." : "");
}

/// Where in a template some inputs stand.
struct TemplatePlace {
    std::string path;
    std::size_t row = 0;
    bool live = true;      ///< not commented out
    bool explained = true; ///< the first of its kind
};

std::string form_text(const Form& form, const TemplatePlace& place);

std::string input_line(const Parameter& parameter, const TemplatePlace& place) {
    const std::vector<std::string> samples = samples_of(parameter);
    const std::string sample = samples.empty() ? "" : samples[std::min(place.row, samples.size() - 1)];
    const bool live = place.live && !sample.empty();
    if (!live && !place.explained) {
        return {};
    }
    const std::string_view mark = parameter.kind == InputKind::choice || parameter.kind == InputKind::text ? "\"" : "";
    const std::string line = fmt::format("{}{} = {}{}{}", live ? "" : "# ", parameter.name, mark,
                                         sample.empty() ? default_text(parameter) : sample, mark);
    return place.explained ? fmt::format("{:<38} # {}\n", line, input_comment(parameter)) : line + "\n";
}

std::string nested_text(const Parameter& parameter, const TemplatePlace& outer) {
    std::vector<std::string> names = samples_of(parameter);
    TemplatePlace place{"", 0, outer.live && (!names.empty() || parameter.is_required), outer.explained};
    if (!place.live && !place.explained) {
        return {};
    }
    if (names.empty()) {
        names.push_back(parameter.kind == InputKind::named_rows ? parameter.choices.front() : "1");
    }
    const std::string_view off = place.live ? "" : "# ";
    std::string text;
    for (const std::string& name : names) {
        const std::string own =
            outer.path + parameter.name + (parameter.kind == InputKind::named_rows ? "." + name : "");
        const bool is_list = parameter.kind == InputKind::rows;
        const std::string header = is_list ? fmt::format("{}[[{}]]", off, own) : fmt::format("{}[{}]", off, own);
        text +=
            place.explained ? fmt::format("\n{:<38} # {}\n", header, input_comment(parameter)) : "\n" + header + "\n";
        text += is_list ? fmt::format("{}name = \"{}\"\n", off, name) : "";
        place.path = own + ".";
        text += form_text(*parameter.form, place);
        place.explained = false;
        ++place.row;
    }
    return text;
}

std::string form_text(const Form& form, const TemplatePlace& place) {
    std::string plain;
    std::string nested;
    for (const Parameter& parameter : form.parameters()) {
        if (parameter.is_nested()) {
            nested += nested_text(parameter, place);
        } else {
            plain += input_line(parameter, place);
        }
    }
    return plain + nested;
}

} // namespace

std::string calculator_list(std::span<const Calculator> all) {
    std::string text;
    for (const Calculator& calculator : all) {
        text += fmt::format("{:<20} {}\n", calculator.name, calculator.title);
    }
    return text;
}

std::string case_template(const Calculator& calculator) {
    const std::vector<Parameter>& parameters = calculator.form.parameters();
    const bool has_site = std::any_of(parameters.begin(), parameters.end(), is_site_result);
    std::string text =
        fmt::format("# {}.\n# The values are examples: replace them. Then run: sitehazard assess CASE.toml\n\n"
                    "calculator = \"{}\"\ntitle = \"Example\"\n",
                    calculator.title, calculator.name);
    for (const TitleBlockField& field : title_block_fields) {
        text +=
            fmt::format("{:<38} # In the title block; blank unless given.\n", fmt::format("# {} = \"...\"", field.key));
    }
    text +=
        calculator.name == "priority"
            ? "# rules = \"bill_2025\"                  # Not yet law. It also takes seismic_zone and urban_centre.\n\n"
            : "\n";
    text += form_text(calculator.form, {});
    if (has_site) {
        text +=
            "\n# [site]                               # Takes what is left out above from a job's layers.\n"
            "# job = \"job.toml\"\n"
            "# at = [174.826, -41.169]              # Longitude and latitude; or id = \"...\" for one of its sites.\n";
    }
    return text +
           "\n# [overrides]                          # Imposes any derived number, by its name in the calculation.\n"
           "# name = { value = 1.0, reason = \"why\" }\n";
}

} // namespace sitehazard
