#include "cli/commands.hpp"

#include "model/text.hpp"
#include "report/progress.hpp"
#include "report/summary_text.hpp"

namespace sitehazard {

ExitCode run_command(const RunArguments& arguments) {
    const Job job = read_job(arguments.job, arguments.assignments);
    ProgressLog log(stderr);
    const RunSummary summary = run_job(job, arguments.options, log);
    std::fputs(without_secrets(summary_text(summary)).c_str(), stderr);
    return summary.tally.count(Status::failed) > 0 ? some_sites_failed : done;
}

} // namespace sitehazard
