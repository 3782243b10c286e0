#include "commands/run/run.hpp"

#include "base/text.hpp"
#include "cli/command.hpp"
#include "commands/map/map_run.hpp"
#include "commands/run/delivery.hpp"
#include "commands/run/export.hpp"
#include "commands/run/merge.hpp"
#include "commands/run/standard_output.hpp"
#include "job/job.hpp"
#include "report/terminal/summary.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

const Option columns_option{"--columns", "NAME,...",
                            "all (the default), public, or names such as wind_zone,mt_*; openquake for its site model",
                            Times::any};

/// `before`, then the options of a result that `run` and `merge` share, then `after`.
std::vector<Option> with_delivery_options(std::vector<Option> before, const std::vector<Option>& after) {
    before.insert(
        before.end(),
        {columns_option,
         {"--overwrite", "", "Replace the result if it exists"},
         {"--refresh", "", "Replace it only if an input or setting has changed, and write OUTPUT.changes.csv"},
         {"--force", "", "Refresh even if the new data looks half delivered, or lowers too many sites"},
         tolerance_option,
         {"--history", "", "Keep a dated copy of a result that is replaced"}});
    before.insert(before.end(), after.begin(), after.end());
    return before;
}

DeliveryOptions delivery_options_of(const Arguments& arguments) {
    if (arguments.has("--force") && !arguments.has("--refresh") && !arguments.has("--overwrite")) {
        throw JobError("--force goes with --refresh. To replace a result whatever has changed, use --overwrite.");
    }
    if (arguments.has("--tolerance") && !arguments.has("--refresh")) {
        throw JobError("--tolerance goes with --refresh, whose list of changes it shortens.");
    }
    return {arguments.text("--output"),
            arguments.has("--overwrite"),
            arguments.has("--refresh"),
            arguments.has("--force"),
            arguments.has("--history"),
            read_tolerances(arguments.texts("--tolerance")),
            read_column_names(arguments.texts("--columns"))};
}

/// Logs how a run ended, and gives its exit code.
ExitCode report_outcome(const RunOutcome& outcome, ProgressLog& log) {
    const RunSummary& summary = outcome.summary;
    const std::size_t failed = summary.tally.count(Status::failed);
    const ExitCode code = failed > 0 ? some_sites_failed : done;
    std::string facts = summary_facts(summary);
    facts.pop_back();
    facts += fmt::format(R"(,"replaced":{},"exit_code":{})", outcome.replaced, static_cast<int>(code));
    if (const std::optional<ChangeSummary>& changes = outcome.changes) {
        facts +=
            fmt::format(R"(,"added":{},"removed":{},"changed":{})", changes->added, changes->removed, changes->changed);
        facts += fmt::format(R"(,"lowered":{},"raised":{},"overrides_lost":{})", changes->lowered, changes->raised,
                             changes->losses.overrides_lost);
        log.step(trim(change_text(*changes)));
    }
    if (!outcome.copy_path.empty()) {
        log.step(fmt::format("The previous result is kept as {}.", outcome.copy_path));
    }
    const std::string text =
        outcome.replaced
            ? summary_text(summary)
            : fmt::format("Nothing has changed: {} is up to date, with {} sites{}.", summary.output,
                          summary.tally.sites, failed > 0 ? fmt::format(", of which {} failed", failed) : "");
    log.summary(text, facts + "}", summary.notices);
    return code;
}

Job job_of(const Arguments& arguments) {
    const bool other_sites = arguments.has("--sites");
    if (other_sites && !arguments.has("--output")) {
        throw JobError("--sites needs --output, so that the result of the job's own sites is not replaced.");
    }
    if (arguments.has("--sites-layer") && !other_sites) {
        throw JobError("--sites-layer names a layer of the file that --sites gives. Give that too.");
    }
    return read_job(arguments.text("JOB"), arguments.texts("--set"),
                    other_sites ? SitesAre::optional : SitesAre::required,
                    {.path = other_sites ? std::optional(arguments.text("--sites")) : std::nullopt,
                     .layer = arguments.text("--sites-layer"),
                     .columns = arguments.texts("--set-from")});
}

ExitCode run_command(const Arguments& arguments) {
    return with_log(arguments, "sites", [&arguments](ProgressLog& log) {
        RunOptions options{delivery_options_of(arguments), threads_of(arguments)};
        options.tile_size = arguments.number("--tile-size", {100, 20000}, options.tile_size);
        options.shard = shard_of(arguments);
        const StandardOutput stream(options.delivery);
        RunOutcome outcome = run_job(job_of(arguments), options, log);
        stream.send(outcome.summary, print_result);
        return report_outcome(outcome, log);
    });
}

const bool run_added = add_command(
    {"run", "Screen every site of a job, to a table or layer",
     with_delivery_options(
         {job_argument,
          {"--output", "PATH",
           "The result, in place of the job's; its extension chooses the format, and - prints CSV"}},
         {set_option,
          {"--set-from", "INPUT=COLUMN", "Take an input from a column of the sites", Times::any},
          {"--sites", "PATH", "Screen these sites with the job's layers, in place of its own; needs --output"},
          {"--sites-layer", "NAME", "The layer or sheet of --sites, if it has several"},
          shard_option,
          threads_option,
          {"--tile-size", "METRES", "Side of a tile of work (default: 2000); results do not depend on it"},
          log_format_option}),
     run_command,
     "Finished tiles are kept in OUTPUT.state until the result is in place. After a kill, a crash or a full disk, the "
     "same command goes on from there."});

ExitCode merge_command(const Arguments& arguments) {
    if (const std::vector<std::string> parts = arguments.texts("PART");
        std::any_of(parts.begin(), parts.end(), is_map_part)) {
        for (const char* option : {"--refresh", "--force", "--tolerance", "--history"}) {
            if (arguments.has(option)) {
                throw JobError("{} is for the parts of a run. A map is replaced with --overwrite.", option);
            }
        }
        if (arguments.has("--columns")) {
            throw JobError("--columns is for the parts of a run. A map has layers, which its shards have chosen.");
        }
        return merge_map_parts(arguments);
    }
    return with_log(arguments, "sites", [&arguments](ProgressLog& log) {
        DeliveryOptions options = delivery_options_of(arguments);
        const StandardOutput stream(options);
        RunOutcome outcome = merge_parts(arguments.texts("PART"), options, threads_of(arguments), log);
        stream.send(outcome.summary, print_result);
        return report_outcome(outcome, log);
    });
}

const bool merge_added = add_command(
    {"merge", "Join the shards of a run or of a map",
     with_delivery_options({{"PART", "", "The output of each shard, in any order", Times::one_or_more},
                            {"--output", "PATH", "The whole result, in any format; for a map, a folder", Times::once}},
                           {threads_option, log_format_option}),
     merge_command,
     "The result is exactly that of the job without --shard. Missing, repeated or mismatched parts are refused."});

ExitCode export_command(const Arguments& arguments) {
    return with_log(arguments, "sites", [&arguments](ProgressLog& log) {
        DeliveryOptions options = delivery_options_of(arguments);
        const StandardOutput stream(options);
        RunSummary summary = export_result(arguments.text("RESULT"), options);
        stream.send(summary, print_result);
        log.summary(export_text(summary), summary_facts(summary), summary.notices);
        return done;
    });
}

const bool export_added =
    add_command({"export",
                 "Write a result again: with fewer columns, as vector tiles, or in another format",
                 {{"RESULT", "", "A result of run, with its record", Times::once},
                  {"--output", "PATH", "The copy; its extension chooses the format, and - prints CSV", Times::once},
                  columns_option,
                  {"--overwrite", "", "Replace the copy if it exists"},
                  log_format_option},
                 export_command,
                 "Nothing is screened, and the copy keeps the run's id. Vector tiles have the public columns unless "
                 "others are named."});

} // namespace
} // namespace sitehazard
