#include "layers/reading/block_pool.hpp"

#include "base/memory_budget.hpp"

#include <atomic>
#include <mutex>
#include <vector>

namespace sitehazard {
namespace {

struct BlockPool {
    std::mutex mutex;
    std::vector<PooledCache*> caches;
    std::atomic<std::uint64_t> time{0};
};

BlockPool& block_pool() {
    static BlockPool pool;
    return pool;
}

} // namespace

void PooledCache::join_pool() {
    const std::scoped_lock lock(block_pool().mutex);
    block_pool().caches.push_back(this);
}

void PooledCache::leave_pool() {
    const std::scoped_lock lock(block_pool().mutex);
    std::erase(block_pool().caches, this);
}

std::uint64_t PooledCache::pool_time() {
    return block_pool().time.load(std::memory_order_relaxed);
}

void PooledCache::trim_pool() {
    BlockPool& pool = block_pool();
    const std::scoped_lock lock(pool.mutex);
    ++pool.time;
    std::size_t held = 0;
    for (const PooledCache* cache : pool.caches) {
        held += cache->bytes();
    }
    for (std::size_t room = memory_for(MemoryUse::blocks); held > room;) {
        PooledCache* stalest = nullptr;
        std::uint64_t earliest = UINT64_MAX;
        for (PooledCache* cache : pool.caches) {
            if (const std::uint64_t use = cache->oldest_use().value_or(UINT64_MAX); use < earliest) {
                earliest = use;
                stalest = cache;
            }
        }
        if (stalest == nullptr) {
            return;
        }
        room += stalest->drop_oldest();
    }
}

} // namespace sitehazard
