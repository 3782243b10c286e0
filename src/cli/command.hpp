#pragma once

#include "base/error.hpp"
#include "base/value.hpp"
#include "model/run/shard.hpp"
#include "report/terminal/progress.hpp"

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sitehazard {

enum ExitCode : int { done = 0, could_not_finish = 1, wrong_request = 2, some_sites_failed = 3 };

inline constexpr std::string_view exit_codes =
    "0 done; 1 could not finish; 2 wrong arguments or job; 3 done, but some sites failed.";

enum class Times : std::uint8_t { optional, once, any, one_or_more };

/// The declaration of one option. Parsing, help, the manual page and shell completion all come from it.
struct Option {
    std::string name;  ///< "--output", or "JOB" for a positional argument
    std::string value; ///< what it takes, such as "PATH"; empty for a flag or a positional argument
    std::string help;
    Times times = Times::optional;
};

/// What was typed for one command, by the options' names. A bad value is a JobError that names its option.
class Arguments {
public:
    void add(const std::string& name, std::vector<std::string> values) { values_[name] = std::move(values); }

    [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
    [[nodiscard]] std::string text(const std::string& name, const std::string& otherwise = {}) const;
    /// One line of text, trimmed.
    [[nodiscard]] std::string line(const std::string& name, std::size_t most_bytes) const;
    [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;
    [[nodiscard]] double number(const std::string& name, Range range, double otherwise) const;
    [[nodiscard]] int whole(const std::string& name, Range range, int otherwise) const;
    /// Exactly `count` numbers between commas, or none if the option is absent.
    [[nodiscard]] std::vector<double> numbers(const std::string& name, std::size_t count) const;

    /// What `parse` makes of an option's text. A ValueError from it becomes a JobError that names the option.
    template <typename Parse>
    [[nodiscard]] auto parsed(const std::string& name, Parse parse) const {
        try {
            return parse(text(name));
        } catch (const ValueError& error) {
            throw JobError("{}: {}", name, error.what());
        }
    }
    /// @throws JobError if both are given.
    void refuse_both(const std::string& one, const std::string& other) const;

private:
    std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
    std::string name;
    std::string summary; ///< one line
    std::vector<Option> options;
    ExitCode (*run)(const Arguments&) = nullptr;
    std::string details; ///< shown after the options
};

/// Adds a command to the program. Each command's file calls this once, to initialise a constant.
bool add_command(Command command);
/// For one whose help lists what the hazards or layers declare, which cannot be read until main() has begun.
bool add_command_later(std::function<Command()> declare);

/// In the order in which a new user meets them.
const std::vector<Command>& commands();

// The options that several commands share.
inline const Option job_argument{"JOB", "", "The job file (TOML)", Times::once};
inline const Option set_option{"--set", "INPUT=VALUE", "Impose an input on every site; may be repeated", Times::any};
inline const Option shard_option{"--shard", "I/N", "Do only share I of N, counting from 0; `merge` joins the parts"};
inline const Option threads_option{"--threads", "N", "Threads to use (default: one a core)"};
inline const Option log_format_option{"--log-format", "FORMAT", "text (the default), or json for one object a line"};
inline const Option tolerance_option{
    "--tolerance", "VALUE",
    "The largest change that does not count: in m/s for speeds (default: 0.1), with % for other values (default: "
    "0.5%), or COLUMN=VALUE",
    Times::any};

/// The value of --threads, or 0 for one a core.
int threads_of(const Arguments& arguments);
std::optional<Shard> shard_of(const Arguments& arguments);

/// Does a command's work with a log, on standard error, in the format that was asked for. In JSON a failure is an
/// event of the log too. `unit` is what progress counts: "sites".
ExitCode with_log(const Arguments& arguments, std::string unit, const std::function<ExitCode(ProgressLog&)>& work);

/// `merge`, for the parts of a map.
ExitCode merge_map_parts(const Arguments& arguments);

/// Writes a command's answer to standard output. @throws RunError if it cannot be written.
void print_result(std::string_view text);

} // namespace sitehazard
