#include "base/memory_budget.hpp"

#include "base/error.hpp"
#include "base/number.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace sitehazard {
namespace {

constexpr std::size_t least_budget = 256 * megabyte;

std::atomic<bool> is_economising{false};
std::atomic<bool> is_over_budget{false};

MemoryBudget& present_budget() {
    static MemoryBudget budget;
    return budget;
}

/// The rest is for the system, and for the time that it takes to notice an excess and to stop.
std::size_t usable_part(std::size_t bytes) {
    return bytes - bytes / 8;
}

std::string over_budget_message() {
    const MemoryBudget& budget = present_budget();
    return fmt::format("this needs more memory than its budget of {} MB, which comes from {}. Allow it more, use "
                       "fewer --threads, or work on a smaller area at a time.",
                       budget.limit / megabyte, budget.origin);
}

} // namespace

MemoryBudget MemoryBudget::choose(std::optional<std::size_t> asked, std::optional<std::size_t> machine,
                                  std::optional<std::size_t> control_group) {
    MemoryBudget budget;
    if (asked) {
        budget = {*asked, *asked, "--memory"};
    } else if (machine) {
        budget.limit = usable_part(*machine);
        budget.origin = "the size of this machine";
    }
    if (control_group && usable_part(*control_group) < budget.limit) {
        budget.limit = usable_part(*control_group);
        budget.origin =
            fmt::format("the limit of {} MB on its container, service or batch job", *control_group / megabyte);
    }
    budget.planned = std::min(budget.planned, budget.limit);
    return budget;
}

std::size_t read_memory_size(std::string_view text) {
    const std::string typed = lower(trim(text));
    const std::size_t split = std::min(typed.find_first_not_of("0123456789."), typed.size());
    const double number = plain_number(std::string_view(typed).substr(0, split));
    const std::string_view unit = trim(std::string_view(typed).substr(split));
    const std::size_t power = unit.empty() ? std::string_view::npos : std::string_view("kmgt").find(unit.front());
    if (!known(number) || power == std::string_view::npos ||
        (unit.size() > 1 && unit.substr(1) != "b" && unit.substr(1) != "ib")) {
        throw ValueError("{} is not a size. Give a number and its unit, such as 512M or 1.5G.", quote(text));
    }
    const double bytes = std::ldexp(number, 10 * (static_cast<int>(power) + 1));
    if (bytes < static_cast<double>(least_budget)) {
        throw ValueError("{} is too little to work in. Give at least {}M.", quote(text), least_budget / megabyte);
    }
    if (constexpr double most = 0x1p50; bytes > most) {
        throw ValueError("{} is more than any machine has. Give at most 1024T.", quote(text));
    }
    return static_cast<std::size_t>(bytes);
}

void set_memory_budget(const MemoryBudget& budget) {
    present_budget() = budget;
    is_economising = false;
    is_over_budget = false;
}

std::size_t memory_for(MemoryUse use) {
    const std::size_t whole = present_budget().planned / (is_economising ? 4 : 1);
    switch (use) {
    case MemoryUse::blocks:
        return whole / 6;
    case MemoryUse::thread_cache:
        return std::min(whole / 32, 64 * megabyte);
    case MemoryUse::gdal:
    case MemoryUse::records:
        break;
    }
    return whole / 16;
}

int threads_in_memory() {
    constexpr std::size_t per_thread = 96 * megabyte; // with the shares that go with it
    return static_cast<int>(std::clamp<std::size_t>(present_budget().limit / per_thread, 1, 1024));
}

void economise_memory() {
    is_economising = true;
}

std::string declare_over_budget() {
    is_over_budget = true;
    return over_budget_message();
}

void stop_if_over_budget() {
    if (is_over_budget) {
        throw RunError("{}", over_budget_message());
    }
}

} // namespace sitehazard
