#include "cli/command.hpp"
#include "model/error.hpp"
#include "pipeline/case_file.hpp"
#include "report/calculation_text.hpp"
#include "report/case_template.hpp"
#include "structures/catalogue.hpp"

namespace sitehazard {
namespace {

std::string assess_output(const Arguments& arguments) {
    const int requests = int{arguments.has("CASE")} + int{arguments.has("--list")} + int{arguments.has("--template")};
    if (requests != 1) {
        throw JobError("assess takes one of: a case file, --list, or --template NAME.");
    }
    if (arguments.has("CASE")) {
        const Calculation calculation = assess_case(arguments.text("CASE"));
        return arguments.has("--json") ? calculation_json(calculation) : calculation_text(calculation);
    }
    if (arguments.has("--json")) {
        throw JobError("--json needs a case file.");
    }
    try {
        return arguments.has("--list") ? calculator_list(calculators())
                                       : case_template(find_calculator(arguments.text("--template")));
    } catch (const ValueError& error) {
        throw JobError("--template: {}", error.what());
    }
}

ExitCode assess_command(const Arguments& arguments) {
    const std::string text = assess_output(arguments);
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw RunError("could not write to standard output.");
    }
    return done;
}

const bool assess_added = add_command({"assess",
                                       "Work one building calculation, step by step",
                                       {{"CASE", "", "The case file (TOML)"},
                                        {"--json", "", "Print every value, unrounded, as JSON"},
                                        {"--list", "", "Name the calculators"},
                                        {"--template", "NAME", "Print a commented case for a calculator"}},
                                       assess_command});

} // namespace
} // namespace sitehazard
