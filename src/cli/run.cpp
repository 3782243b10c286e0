#include "pipeline/run.hpp"

#include "cli/command.hpp"
#include "model/text.hpp"
#include "report/progress.hpp"
#include "report/summary_text.hpp"

namespace sitehazard {
namespace {

ExitCode run_command(const Arguments& arguments) {
    RunOptions options{arguments.text("--output"), arguments.has("--overwrite"), threads_of(arguments)};
    options.tile_size = arguments.number("--tile-size", {100, 20000}, options.tile_size);
    const Job job = read_job(arguments.text("JOB"), arguments.texts("--set"));
    ProgressLog log(stderr);
    const RunSummary summary = run_job(job, options, log);
    std::fputs(without_secrets(summary_text(summary)).c_str(), stderr);
    return summary.tally.count(Status::failed) > 0 ? some_sites_failed : done;
}

const bool run_added =
    add_command({"run",
                 "Screen every site of a job, to a table or layer",
                 {job_argument(),
                  {"--output", "PATH", "The result, in place of the job's; its extension chooses the format"},
                  {"--overwrite", "", "Replace the result if it exists"},
                  set_option(),
                  threads_option(),
                  {"--tile-size", "METRES", "Side of a tile of work (default: 2000); results do not depend on it"}},
                 run_command});

} // namespace
} // namespace sitehazard
