#include "commands/site/site.hpp"

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "cli/title_block.hpp"
#include "commands/site/statement_files.hpp"

namespace sitehazard {
namespace {

SiteChoice choice_asked(const Arguments& arguments) {
    const auto given = [&arguments](const char* name) {
        return arguments.has(name) ? std::optional(arguments.text(name)) : std::nullopt;
    };
    const std::array ways{"--id", "--find", "--at", "--where"};
    if (std::count_if(ways.begin(), ways.end(), given) != 1) {
        throw JobError("choose the site with one of --id ID, --find ADDRESS, --at LON,LAT and --where EXPRESSION.");
    }
    arguments.refuse_both("--json", "--html");
    arguments.refuse_both("--json", "--pdf");
    arguments.refuse_both("--html", "--pdf");
    if (arguments.has("--result") && !arguments.has("--pdf")) {
        throw JobError("--result names the run that a statement cites. Give --pdf too.");
    }
    const bool writes = arguments.has("--html") || arguments.has("--pdf");
    if (arguments.has("--where") && (!writes || trim(arguments.text("--where")).empty())) {
        throw JobError("--where writes a page for each site. Give it an expression, and a folder with --html DIR or "
                       "--pdf DIR.");
    }
    return {given("--id"),
            arguments.has("--at") ? std::optional(position_asked(arguments.numbers("--at", 2))) : std::nullopt,
            given("--where"), given("--find")};
}

SiteAnswer answer_asked(const Job& job, const SiteChoice& choice, const Arguments& arguments) {
    const TitleBlock title_block = title_block_of(arguments);
    const bool overwrite = arguments.has("--overwrite");
    if (arguments.has("--pdf")) {
        return publish_statements(
            job, choice,
            {arguments.text("--pdf"), arguments.text("--result"), overwrite, threads_of(arguments), title_block});
    }
    if (arguments.has("--html")) {
        return publish_site_pages(job, choice, arguments.text("--html"), overwrite, threads_of(arguments), title_block);
    }
    return describe_site(job, choice, arguments.has("--json") ? site_json : site_text, title_block);
}

ExitCode site_command(const Arguments& arguments) {
    const SiteChoice choice = choice_asked(arguments);
    const Job job =
        read_job(arguments.text("JOB"), arguments.texts("--set"), choice.at ? SitesAre::optional : SitesAre::required);
    const SiteAnswer answer = with_threads(threads_of(arguments), [&] { return answer_asked(job, choice, arguments); });
    print_result(answer.text);
    fmt::print(stderr, "{}", answer.log);
    return answer.any_failed ? some_sites_failed : done;
}

const bool site_added = add_command(
    {"site", "Show one site's criteria with their working, or write its statement",
     with_title_block(
         {job_argument,
          {"--id", "ID", "The site with this id"},
          {"--find", "TEXT", "The site at this address; if several may be meant, they are listed"},
          {"--at", "LON,LAT", "The point at this longitude and latitude, in degrees; or in NZTM"},
          {"--where", "EXPRESSION", "Every site that passes this SQL filter, up to 10,000; needs --html or --pdf"},
          {"--json", "", "Print JSON: the columns under result, and the rest under working"},
          {"--html", "FILE", "Write a report that prints to A4; with --where, a folder of them with an index"},
          {"--pdf", "FILE", "Write the one-page statement for an applicant; with --where, a folder of them"},
          {"--result", "PATH", "The district's result, which a statement cites (default: the job's output)"},
          {"--overwrite", "", "Replace the report or statement if it exists"},
          set_option,
          threads_option}),
     site_command});

} // namespace
} // namespace sitehazard
