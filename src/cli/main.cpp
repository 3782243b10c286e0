#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "cli/command.hpp"
#include "cli/memory.hpp"
#include "gis/gdal/library.hpp"

#include <CLI/CLI.hpp>

#include <iostream>
#include <sstream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace sitehazard {
namespace {

void declare(CLI::App& app, const Command& command) {
    CLI::App& own = *app.add_subcommand(command.name, command.summary);
    for (const Option& option : command.options) {
        const bool named = option.name.starts_with('-');
        if (named && option.value.empty()) {
            own.add_flag(option.name)->description(option.help)->disable_flag_override();
            continue;
        }
        CLI::Option& added = *own.add_option(option.name == "--output" ? "-o,--output" : option.name);
        added.description(option.help)->type_name(option.value);
        added.required(option.times == Times::once || option.times == Times::one_or_more);
        if (option.times == Times::any || option.times == Times::one_or_more) {
            added.take_all()->expected(1, named ? 1 : -1)->allow_extra_args(!named);
        }
    }
    own.footer(fmt::format("{}{}Exit codes: {}", command.details, command.details.empty() ? "" : "\n\n", exit_codes));
}

Arguments arguments_of(const CLI::App& parsed, const Command& command) {
    Arguments arguments;
    for (const Option& option : command.options) {
        if (const CLI::Option* given = parsed.get_option(option.name); given->count() > 0) {
            arguments.add(option.name, given->results());
        }
    }
    return arguments;
}

int dispatch(int argc, char** argv) {
    CLI::App app("Screens sites in New Zealand and Australia for wind and earthquake criteria.", "sitehazard");
    app.set_version_flag("--version",
                         [] { return fmt::format("sitehazard {} ({})", program_version(), library_versions()); });
    app.require_subcommand(0, 1);
    std::vector<std::string> names;
    for (const Command& command : commands()) {
        declare(app, command);
        names.push_back(command.name);
    }
    if (argc > 1 && argv[1][0] != '-' && std::find(names.begin(), names.end(), argv[1]) == names.end()) {
        throw JobError("{} is not a command. {}", quote(argv[1]), suggest(argv[1], names));
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        std::ostringstream complaint; // which repeats the arguments that it cannot place
        const int code = app.exit(error, std::cout, complaint);
        std::fputs(without_secrets(complaint.str()).c_str(), stderr);
        return code == 0 ? done : wrong_request;
    }
    for (const Command& command : commands()) {
        if (app.got_subcommand(command.name)) {
            return run_within_memory(command, arguments_of(*app.get_subcommand(command.name), command));
        }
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
        return report("out of memory. Try a smaller --memory, or fewer --threads.", could_not_finish);
    } catch (const std::exception& error) {
        return report(error.what(), could_not_finish);
    }
}
