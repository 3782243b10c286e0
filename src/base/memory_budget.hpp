#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sitehazard {

inline constexpr std::size_t megabyte = std::size_t{1} << 20U;

/// What takes a share of the budget. No result may depend on the size of a share.
enum class MemoryUse : std::uint8_t {
    blocks,       ///< the blocks of all the layers, together
    gdal,         ///< GDAL's own cache
    thread_cache, ///< a cache of which each thread has its own
    records       ///< the part of each RecordStore that is in memory
};

/// The most memory that the program may hold: its resident set, with the libraries.
struct MemoryBudget {
    std::size_t limit = SIZE_MAX;
    /// What the shares are taken from. It is less than the limit unless the user has offered that much.
    std::size_t planned = 1024 * megabyte;
    std::string origin; ///< of the limit, for people: "--memory"

    /// From what was `asked` for, if anything, and what the machine and the program's control groups allow.
    static MemoryBudget choose(std::optional<std::size_t> asked, std::optional<std::size_t> machine,
                               std::optional<std::size_t> control_group);
};

/// The bytes of "512M" or "1.5 GB". @throws ValueError if it is not a size, or is too small to work in.
std::size_t read_memory_size(std::string_view text);

/// Comes before any work starts.
void set_memory_budget(const MemoryBudget& budget);

/// In bytes. A cache should ask each time that it grows, since the shares shrink when memory runs short.
std::size_t memory_for(MemoryUse use);
/// The most threads that the budget has room for. At least one.
int threads_in_memory();

/// Cuts every share to a quarter, from now on.
void economise_memory();

/// Makes stop_if_over_budget() throw, from now on. Gives its message.
std::string declare_over_budget();
/// @throws RunError that says how to go on.
void stop_if_over_budget();

} // namespace sitehazard
