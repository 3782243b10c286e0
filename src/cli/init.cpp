#include "commands/init/init.hpp"

#include "cli/command.hpp"
#include "commands/init/finding.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

ExitCode init_command(const Arguments& arguments) {
    const std::string job = arguments.text("--output", "job.toml");
    const std::string account = init_job({arguments.texts("FILE"), arguments.texts("--use"), arguments.text("--crs"),
                                          job, arguments.has("--overwrite")});
    fmt::print(stderr, "{0}Wrote          {1}\nNext, sitehazard check {1}, and then sitehazard run {1}\n", account,
               job);
    return done;
}

std::string roles_help() {
    constexpr std::size_t width = 104;
    std::string text = "Roles:";
    for (const Role role : all_roles()) {
        text += text.size() - (text.rfind('\n') + 1) + role.name.size() + 2 > width ? '\n' : ' ';
        (text += role.name) += role == all_roles().back() ? '.' : ',';
    }
    return text;
}

const bool init_added = add_command_later([]() -> Command {
    return {"init",
            "Recognise some files, and write a commented job for them",
            {{"FILE", "", "Files or folders of sites and layers", Times::one_or_more},
             {"--output", "JOB", "The job to write (default: job.toml)"},
             {"--overwrite", "", "Replace the job if it exists"},
             {"--use", "ROLE=FILE", "Say what a file is, such as sites=addresses.csv; may be repeated", Times::any},
             {"--crs", "CRS", "The CRS of any file that does not state its own"}},
            init_command,
            roles_help()};
});

} // namespace
} // namespace sitehazard
