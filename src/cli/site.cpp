#include "commands/site/site.hpp"

#include "base/text.hpp"
#include "cli/title_block.hpp"

namespace sitehazard {
namespace {

SiteChoice choice_asked(const Arguments& arguments) {
    const auto given = [&arguments](const char* name) {
        return arguments.has(name) ? std::optional(arguments.text(name)) : std::nullopt;
    };
    const std::array ways{"--id", "--at", "--where"};
    if (std::count_if(ways.begin(), ways.end(), given) != 1) {
        throw JobError("choose the site with one of --id ID, --at LON,LAT and --where EXPRESSION.");
    }
    arguments.refuse_both("--json", "--html");
    if (arguments.has("--where") && (!arguments.has("--html") || trim(arguments.text("--where")).empty())) {
        throw JobError("--where writes a page for each site. Give it an expression, and a folder with --html DIR.");
    }
    return {given("--id"),
            arguments.has("--at") ? std::optional(position_asked(arguments.numbers("--at", 2))) : std::nullopt,
            given("--where")};
}

ExitCode site_command(const Arguments& arguments) {
    const SiteChoice choice = choice_asked(arguments);
    const Job job =
        read_job(arguments.text("JOB"), arguments.texts("--set"), choice.at ? SitesAre::optional : SitesAre::required);
    const SiteAnswer answer = arguments.has("--html")
                                  ? publish_site_pages(job, choice, arguments.text("--html"),
                                                       arguments.has("--overwrite"), threads_of(arguments), title_block_of(arguments))
                                  : describe_site(job, choice, arguments.has("--json") ? site_json : site_text, title_block_of(arguments));
    print_result(answer.text);
    fmt::print(stderr, "{}", answer.log);
    return answer.any_failed ? some_sites_failed : done;
}

const bool site_added =
    add_command({"site",
                 "Show one site's criteria with their working",
                 with_title_block({job_argument,
                  {"--id", "ID", "The site with this id"},
                  {"--at", "LON,LAT", "The point at this longitude and latitude, in degrees; or in NZTM"},
                  {"--where", "EXPRESSION", "Every site that passes this SQL filter, up to 10,000; needs --html"},
                  {"--json", "", "Print JSON: the columns under result, and the rest under working"},
                  {"--html", "FILE", "Write a report that prints to A4; with --where, a folder of them with an index"},
                  {"--overwrite", "", "Replace the report if it exists"},
                  set_option,
                  threads_option}),
                 site_command});

} // namespace
} // namespace sitehazard
