#include "base/error.hpp"
#include "base/files/output_name.hpp"
#include "base/files/staged_output.hpp"
#include "cli/title_block.hpp"
#include "commands/assess/case_file.hpp"
#include "report/calculation/calculation_page.hpp"
#include "report/calculation/calculation_text.hpp"
#include "structures/catalogue.hpp"

namespace sitehazard {
namespace {

/// What to print of a case: nothing, if it goes to a page.
std::string case_output(const Arguments& arguments) {
    arguments.refuse_both("--json", "--html");
    AssessedCase assessed = assess_case(arguments.text("CASE"));
    assessed.calculation.title_block = title_block_of(arguments, assessed.calculation.title_block);
    if (!arguments.has("--html")) {
        return arguments.has("--json") ? calculation_json(assessed.calculation)
                                       : calculation_text(assessed.calculation);
    }
    refuse_unless_page(arguments.text("--html"));
    publish_text(arguments.text("--html"), calculation_html(assessed.calculation, assessed.run),
                 arguments.has("--overwrite"), assessed.files);
    fmt::print(stderr, "Wrote {}\n", arguments.text("--html"));
    return {};
}

std::string assess_output(const Arguments& arguments) {
    if (int{arguments.has("CASE")} + int{arguments.has("--list")} + int{arguments.has("--template")} != 1) {
        throw JobError("assess takes one of: a case file, --list, or --template NAME.");
    }
    if (arguments.has("CASE")) {
        return case_output(arguments);
    }
    if (arguments.has("--json") || arguments.has("--html")) {
        throw JobError("--json and --html need a case file.");
    }
    return arguments.has("--list")
               ? calculator_list(calculators())
               : arguments.parsed("--template", [](const auto& name) { return case_template(find_calculator(name)); });
}

ExitCode assess_command(const Arguments& arguments) {
    print_result(assess_output(arguments));
    return done;
}

const bool assess_added =
    add_command({"assess", "Work one building calculation, step by step",
                 with_title_block({{"CASE", "", "The case file (TOML)"},
                                   {"--json", "", "Print every value, unrounded, as JSON"},
                                   {"--html", "FILE", "Write the calculation as a page that prints to A4"},
                                   {"--overwrite", "", "Replace that page if it exists"},
                                   {"--list", "", "Name the calculators"},
                                   {"--template", "NAME", "Print a commented case for a calculator"}}),
                 assess_command});

} // namespace
} // namespace sitehazard
