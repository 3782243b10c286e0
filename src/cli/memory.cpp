#include "cli/memory.hpp"

#include "base/memory_budget.hpp"
#include "base/system_memory.hpp"
#include "base/text.hpp"

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <thread>

namespace sitehazard {
namespace {

/// Looks at the program's memory from a thread of its own, since the libraries take most of it unasked.
class MemoryWatch {
public:
    MemoryWatch(std::size_t limit, bool logs_json) : limit_(limit), logs_json_(logs_json) {}
    ~MemoryWatch() {
        {
            const std::scoped_lock lock(mutex_);
            is_ended_ = true;
        }
        ended_.notify_all();
        thread_.join();
    }
    MemoryWatch(const MemoryWatch&) = delete;
    MemoryWatch& operator=(const MemoryWatch&) = delete;

private:
    using Clock = std::chrono::steady_clock;

    void watch() {
        std::unique_lock lock(mutex_);
        while (!ended_.wait_for(lock, std::chrono::milliseconds(10), [this] { return is_ended_; })) {
            look();
        }
    }

    void look() {
        std::size_t held = resident_memory().value_or(0);
        if (held > limit_ - limit_ / 4) {
            economise_memory();
        }
        if (held > limit_ || (held > limit_ - limit_ / 8 && Clock::now() - returned_ > std::chrono::seconds(1))) {
            return_free_memory();
            returned_ = Clock::now();
            held = resident_memory().value_or(0);
        }
        if (held <= limit_) {
            return;
        }
        // The work stops at its next check, and clears up. If it goes on growing instead, it ends here, which costs
        // no more than a kill: outputs appear whole or not at all.
        const std::string message = declare_over_budget();
        if (held > limit_ + limit_ / 16) {
            if (logs_json_) {
                ProgressLog(stderr, LogFormat::json).failure(message, could_not_finish);
            } else {
                std::fprintf(stderr, "\nsitehazard: %s\n", message.c_str());
            }
            std::_Exit(could_not_finish);
        }
    }

    std::size_t limit_;
    bool logs_json_;
    Clock::time_point returned_;
    std::mutex mutex_;
    std::condition_variable ended_;
    bool is_ended_ = false;
    std::thread thread_{[this] { watch(); }};
};

} // namespace

Command with_memory_option(Command command) {
    if (command.name != "manual" && command.name != "completion" && command.name != "tables") {
        command.options.push_back(
            {"--memory", "SIZE",
             "The most memory to use, such as 512M or 4G (default: from the machine or its cgroup)"});
    }
    return command;
}

ExitCode run_within_memory(const Command& command, const Arguments& arguments) {
    const bool logs_json = lower(arguments.text("--log-format")) == "json";
    std::optional<std::size_t> asked;
    const auto read_option = [&](ProgressLog& /*log*/) {
        asked = arguments.parsed("--memory", read_memory_size);
        return done;
    };
    if (const ExitCode code = arguments.has("--memory") ? with_log(arguments, "", read_option) : done; code != done) {
        return code;
    }
    const MemoryBudget budget = MemoryBudget::choose(asked, machine_memory(), control_group_memory());
    set_memory_budget(budget);
    const MemoryWatch watch(budget.limit, logs_json);
    return command.run(arguments);
}

} // namespace sitehazard
