#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace sitehazard {

/// A cache that shares MemoryUse::blocks with all the others. Whichever holds the block longest unused gives it up.
class PooledCache {
public:
    PooledCache() = default;
    PooledCache(const PooledCache&) = delete;
    PooledCache& operator=(const PooledCache&) = delete;

protected:
    ~PooledCache() = default;

    // A cache joins when it is whole, and leaves while it still is. None of these three is called under its own lock.
    void join_pool();
    void leave_pool();
    /// Drops blocks until all the caches fit.
    static void trim_pool();

    /// It ticks each time that a block is loaded.
    static std::uint64_t pool_time();

private:
    [[nodiscard]] virtual std::size_t bytes() const = 0;
    /// When the block that it would drop was last used. Nothing if it has only the one that it is using.
    [[nodiscard]] virtual std::optional<std::uint64_t> oldest_use() const = 0;
    /// Gives the bytes that this frees.
    virtual std::size_t drop_oldest() = 0;
};

} // namespace sitehazard
