#include "commands/determine/determine.hpp"

#include "base/date.hpp"
#include "cli/command.hpp"
#include "commands/site/site.hpp"

namespace sitehazard {
namespace {

ExitCode determine_command(const Arguments& arguments) {
    if (arguments.has("--id") == arguments.has("--at")) {
        throw JobError("choose the land with one of --id ID and --at LON,LAT.");
    }
    SiteChoice choice;
    if (arguments.has("--id")) {
        choice.id = arguments.text("--id");
    } else {
        choice.at = position_asked(arguments.numbers("--at", 2));
    }
    constexpr std::size_t longest_name = 200;
    constexpr std::size_t longest_note = 2000;
    const Determination record{.reference = arguments.line("--reference", longest_name),
                               .author = arguments.line("--author", longest_name),
                               .date = arguments.has("--date") ? arguments.parsed("--date", read_date) : today(),
                               .expires = arguments.has("--expires") ? arguments.parsed("--expires", read_date) : "",
                               .note = arguments.line("--note", longest_note)};
    const Recorded recorded = record_determination(
        read_job(arguments.text("JOB"), arguments.texts("--set"), choice.at ? SitesAre::optional : SitesAre::required),
        choice, record);
    print_result(recorded.text);
    fmt::print(stderr, "{}", recorded.warning);
    return done;
}

const bool determine_added = add_command(
    {"determine",
     "Record an engineer's values for a piece of land",
     {job_argument,
      {"--id", "ID", "The land of the site with this id: its outline, or else its point"},
      {"--at", "LON,LAT", "The point at this longitude and latitude, in degrees; or in NZTM"},
      {"--set", "INPUT=VALUE", "A value found: any input, or the final wind_zone; may be repeated", Times::one_or_more},
      {"--author", "TEXT", "Who made the finding", Times::once},
      {"--reference", "TEXT", "Its report, file or consent number", Times::once},
      {"--date", "DATE", "When it was made, as 2026-01-31 (default: today)"},
      {"--expires", "DATE", "The last day on which it holds (default: none)"},
      {"--note", "TEXT", "The reason, in a line"}},
     determine_command,
     "It is added to the job's [layers.determinations], a GeoPackage or a PostGIS table, which is made if absent. "
     "Earlier ones are never changed: the latest wins."});

} // namespace
} // namespace sitehazard
