#include "commands/tables/tables.hpp"

#include "base/date.hpp"
#include "cli/command.hpp"

namespace sitehazard {
namespace {

std::string tables_output(const Arguments& arguments) {
    if (arguments.has("DIR") == arguments.has("--export")) {
        throw JobError("tables takes either --export DIR, to write the tables, or a folder of them, to read.");
    }
    arguments.refuse_both("--export", "--sign");
    arguments.refuse_both("DIR", "--overwrite");
    if (arguments.has("--sign") != arguments.has("--by") || (arguments.has("--date") && !arguments.has("--sign"))) {
        throw JobError("a check is recorded with both --sign TABLE and --by NAME.");
    }
    if (arguments.has("--export")) {
        return export_tables(arguments.text("--export"), arguments.has("--overwrite"));
    }
    if (!arguments.has("--sign")) {
        return describe_tables(arguments.text("DIR"));
    }
    constexpr std::size_t longest_name = 200;
    return sign_tables(arguments.text("DIR"), arguments.texts("--sign"), arguments.line("--by", longest_name),
                       arguments.has("--date") ? arguments.parsed("--date", read_date) : today());
}

ExitCode tables_command(const Arguments& arguments) {
    print_result(tables_output(arguments));
    return done;
}

const bool tables_added = add_command(
    {"tables",
     "Write the standards' tables for checking, or read a folder of checked ones",
     {{"DIR", "", "A folder of tables: list what differs from ours, and who checked each"},
      {"--export", "DIR", "Write every built-in table and map, with its clause and evidence, the weakest first"},
      {"--overwrite", "", "Export over an earlier export, unless it records a check"},
      {"--sign", "TABLE", "Record a check of this table as it now stands, or of all; may be repeated", Times::any},
      {"--by", "NAME", "Who checked it"},
      {"--date", "DATE", "When, as 2026-01-31 (default: today)"}},
     tables_command,
     "A job uses such a folder when [standards] has tables = \"DIR\"."});

} // namespace
} // namespace sitehazard
