#include "commands/serve/serve.hpp"

#include "cli/command.hpp"
#include "cli/tiles.hpp"

namespace sitehazard {
namespace {

ExitCode serve_command(const Arguments& arguments) {
    ServeOptions options{.district = {.job = arguments.text("JOB"),
                                      .result = arguments.text("--result"),
                                      .assignments = arguments.texts("--set"),
                                      .tiles = arguments.text("--tiles"),
                                      .tile_credit = arguments.text("--tile-credit")},
                         .allowed_hosts = arguments.texts("--allow-host"),
                         .threads = threads_of(arguments)};
    options.host = arguments.text("--host", options.host);
    options.port = arguments.whole("--port", {0, 65535}, options.port);
    options.most_waiting = arguments.whole("--max-waiting", {0, 800}, static_cast<int>(options.most_waiting));
    return with_log(arguments, "sites", [&options](ProgressLog& log) {
        serve_district(options, log);
        return done;
    });
}

const bool serve_added = add_command(
    {"serve",
     "Serve the district's page with live working, and a JSON API",
     {job_argument,
      {"--result", "PATH", "The result that the page maps (default: the job's output)"},
      {"--port", "N", "The port to listen on (default: 8080; 0 for any that is free)"},
      {"--host", "ADDRESS", "The address to listen on (default: 127.0.0.1, which only this machine can reach)"},
      {"--allow-host", "NAME", "Also answer to this name in the Host header, such as a proxy's; may be repeated",
       Times::any},
      {"--max-waiting", "N", "Refuse a request when this many are waiting for a thread (default: 128)"},
      {"--set", "INPUT=VALUE", "Impose an input on every site; may be repeated (default: as the result was run)",
       Times::any},
      tiles_option,
      tile_credit_option,
      threads_option,
      log_format_option},
     serve_command,
     "It writes nothing and has no sign-in. When the job, its layers or its result are replaced, it changes over by "
     "itself. /api/openapi.json describes the API."});

} // namespace
} // namespace sitehazard
