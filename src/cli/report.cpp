#include "commands/report/report.hpp"

#include "cli/command.hpp"
#include "cli/tiles.hpp"

namespace sitehazard {
namespace {

ExitCode report_command(const Arguments& arguments) {
    const ReportOutputs outputs{arguments.text("--html"), arguments.text("--list"), arguments.has("--overwrite")};
    if (outputs.page.empty() && outputs.list.empty()) {
        throw JobError("say what to write: --html FILE for the page, --list PATH for the lists, or both.");
    }
    for (const char* option : {"--max-sites", "--job", "--no-background", "--tiles", "--tile-credit"}) {
        if (arguments.has(option) && outputs.page.empty()) {
            throw JobError("{} is for the page. Add --html FILE, or leave it out.", option);
        }
    }
    const ReportOptions options{
        .most_sites = static_cast<std::size_t>(arguments.whole("--max-sites", {0, 1e6}, most_mapped_sites)),
        .job_path = arguments.text("--job"),
        .tiles = arguments.text("--tiles"),
        .tile_credit = arguments.text("--tile-credit"),
        .background = !arguments.has("--no-background")};
    fmt::print(stderr, "{}", publish_report(arguments.text("RESULT"), outputs, options));
    return done;
}

const bool report_added =
    add_command({"report",
                 "Write a result's district page, with its map and search, or its lists of sites to look at",
                 {{"RESULT", "", "A result of run, in any of its formats", Times::once},
                  {"--html", "FILE", "The page to write"},
                  {"--list", "PATH", "Write the whole ranked lists, with reasons, in any format of a result"},
                  {"--overwrite", "", "Replace the page or the lists if they exist"},
                  {"--job", "JOB", "Where the result's job is now, for the background (default: where it was run)"},
                  {"--no-background", "", "Read no layers, and draw no sea, hills or buildings"},
                  tiles_option,
                  tile_credit_option,
                  {"--max-sites", "N", "Beyond this many, the map shows squares of ground (default: 150000)"}},
                 report_command});

} // namespace
} // namespace sitehazard
