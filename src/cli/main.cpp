#include "cli/commands.hpp"
#include "gis/library.hpp"
#include "model/error.hpp"
#include "model/interrupt.hpp"
#include "model/text.hpp"
#include "model/version.hpp"

#include <CLI/CLI.hpp>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace sitehazard {
namespace {

void declare_run(CLI::App& app, RunArguments& arguments) {
    CLI::App& run = *app.add_subcommand("run", "Screen every site of a job, to a GeoPackage or CSV file");
    RunOptions& options = arguments.options;
    run.add_option("JOB", arguments.job, "The job file (TOML)")->required()->type_name("");
    run.add_option("-o,--output", options.output, "The result, .gpkg or .csv, in place of the job's")
        ->type_name("PATH");
    run.add_flag("--overwrite", options.overwrite, "Replace the result if it exists");
    run.add_option("--set", arguments.assignments, "Impose an input on every site; may be repeated")
        ->type_name("INPUT=VALUE")
        ->allow_extra_args(false);
    run.add_option("--threads", options.threads, "Threads to use (default: one a core)")
        ->check(CLI::Range(1, 1024).description(""))
        ->type_name("N");
    run.add_option("--tile-size", options.tile_size,
                   "Side of a tile of work (default: 2000); results do not depend on it")
        ->check(CLI::Range(100.0, 20000.0).description(""))
        ->type_name("METRES");
    run.footer("Exit codes: 0 done; 1 could not finish; 2 wrong arguments or job; 3 done, but some sites failed.");
}

int dispatch(int argc, char** argv) {
    CLI::App app("Screens sites in New Zealand and Australia for wind and earthquake criteria.", "sitehazard");
    app.set_version_flag("--version",
                         [] { return fmt::format("sitehazard {} ({})", program_version(), library_versions()); });
    app.require_subcommand(0, 1);
    RunArguments run;
    declare_run(app, run);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? done : wrong_request;
    }
    if (app.got_subcommand("run")) {
        return run_command(run);
    }
    std::fputs(app.help().c_str(), stderr);
    return wrong_request;
}

int report(const char* message, ExitCode code) {
    std::fprintf(stderr, "sitehazard: %s\n", without_secrets(message).c_str());
    return code;
}

} // namespace
} // namespace sitehazard

int main(int argc, char** argv) {
    using namespace sitehazard;
    catch_interrupts();
#ifdef __GLIBC__
    // Every tile takes windows of a few megabytes. By default each would be mapped and zeroed afresh.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
    try {
        return dispatch(argc, argv);
    } catch (const JobError& error) {
        return report(error.what(), wrong_request);
    } catch (const std::bad_alloc&) {
        return report("out of memory. Try fewer --threads.", could_not_finish);
    } catch (const std::exception& error) {
        return report(error.what(), could_not_finish);
    }
}
