#include "cli/command.hpp"

#include "base/memory_budget.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "cli/memory.hpp"

#include <tbb/info.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>

namespace sitehazard {
namespace {

std::vector<std::function<Command()>>& declarations() {
    static std::vector<std::function<Command()>> all;
    return all;
}

} // namespace

std::string Arguments::text(const std::string& name, const std::string& otherwise) const {
    return has(name) && !values_.at(name).empty() ? values_.at(name).front() : otherwise;
}

std::string Arguments::line(const std::string& name, std::size_t most_bytes) const {
    std::string typed(trim(text(name)));
    if (typed.size() > most_bytes || std::any_of(typed.begin(), typed.end(), [](unsigned char c) { return c < ' '; })) {
        throw JobError("{}: give one line, of up to {} characters.", name, most_bytes);
    }
    return typed;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>{};
}

double Arguments::number(const std::string& name, Range range, double otherwise) const {
    return has(name) ? parsed(name, [range](std::string_view typed) { return read_number(typed, range); }) : otherwise;
}

int Arguments::whole(const std::string& name, Range range, int otherwise) const {
    const double value = number(name, range, otherwise);
    if (value != std::floor(value)) {
        throw JobError("{}: {} must be a whole number.", name, value);
    }
    return static_cast<int>(value);
}

std::vector<double> Arguments::numbers(const std::string& name, std::size_t count) const {
    constexpr Range any_coordinate{-1e9, 1e9};
    std::vector<double> all;
    if (!has(name)) {
        return all;
    }
    const std::string list = text(name);
    if (static_cast<std::size_t>(std::count(list.begin(), list.end(), ',')) + 1 != count) {
        throw JobError("{}: {} must be {} numbers between commas, with decimal points.", name, quote(list), count);
    }
    for (std::size_t start = 0; start <= list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        all.push_back(parsed(name, [&](std::string_view typed) {
            return read_number(typed.substr(start, end - start), any_coordinate);
        }));
        start = end + 1;
    }
    return all;
}

void Arguments::refuse_both(const std::string& one, const std::string& other) const {
    if (has(one) && has(other)) {
        throw JobError("give {} or {}, not both.", one, other);
    }
}

bool add_command(Command command) {
    return add_command_later([command = std::move(command)] { return command; });
}

bool add_command_later(std::function<Command()> declare) {
    declarations().push_back(std::move(declare));
    return true;
}

const std::vector<Command>& commands() {
    static const std::vector<Command> sorted = [] {
        const auto rank = [](const Command& one) {
            constexpr std::array order{"fetch",  "init", "check",  "run",  "site",  "determine",
                                       "report", "map",  "assess", "diff", "merge", "tables"};
            return std::pair(std::find(order.begin(), order.end(), one.name) - order.begin(), one.name);
        };
        std::vector<Command> all;
        std::transform(declarations().begin(), declarations().end(), std::back_inserter(all),
                       [](const auto& declare) { return with_memory_option(declare()); });
        std::sort(all.begin(), all.end(), [&rank](const Command& a, const Command& b) { return rank(a) < rank(b); });
        return all;
    }();
    return sorted;
}

int threads_of(const Arguments& arguments) {
    const bool all_fit = threads_in_memory() >= tbb::info::default_concurrency();
    return arguments.whole("--threads", {1, 1024}, all_fit ? 0 : threads_in_memory());
}

void print_result(std::string_view text) {
    const bool written = std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0;
    if (!written && errno != EPIPE) { // a reader such as head may stop early
        throw RunError("the standard output cannot be written. Check the free space.");
    }
}

std::optional<Shard> shard_of(const Arguments& arguments) {
    return arguments.has("--shard") ? std::optional(arguments.parsed("--shard", Shard::parse)) : std::nullopt;
}

ExitCode with_log(const Arguments& arguments, std::string unit, const std::function<ExitCode(ProgressLog&)>& work) {
    const std::string format = lower(arguments.text("--log-format", "text"));
    if (format != "text" && format != "json") {
        throw JobError("--log-format: {} is not a format. Choose from: text, json.", quote(format));
    }
    ProgressLog log(stderr, format == "json" ? LogFormat::json : LogFormat::text, std::move(unit));
    try {
        return work(log);
    } catch (const std::exception& error) {
        if (format == "text") {
            throw;
        }
        const ExitCode code = dynamic_cast<const JobError*>(&error) != nullptr ? wrong_request : could_not_finish;
        log.failure(error.what(), code);
        return code;
    }
}

} // namespace sitehazard
