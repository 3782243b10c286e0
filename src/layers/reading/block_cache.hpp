#pragma once

#include "gis/vector/spool.hpp"
#include "layers/reading/block_pool.hpp"
#include "model/geometry/grid.hpp"

#include <functional>
#include <list>
#include <memory>
#include <mutex>

namespace sitehazard {

/// Keeps the most recently used blocks for all threads, within the budget. A block is loaded once, by the first
/// thread that wants it, while the others that want it wait. Loading must not start parallel work.
template <typename Block>
class BlockCache final : private PooledCache {
public:
    using Load = std::function<Block(TileKey)>;
    using Measure = std::size_t (*)(const Block&);

    BlockCache(Load load, Measure bytes_of) : load_(std::move(load)), bytes_of_(bytes_of) { join_pool(); }
    ~BlockCache() { leave_pool(); }
    BlockCache(const BlockCache&) = delete;
    BlockCache& operator=(const BlockCache&) = delete;

    std::shared_ptr<const Block> get(TileKey key) {
        const std::shared_ptr<Entry> entry = touch(key);
        const std::scoped_lock loading(entry->loading);
        if (!entry->block) {
            entry->block = std::make_shared<const Block>(load_(key));
            admit(*entry, bytes_of_(*entry->block));
            trim_pool();
        }
        return entry->block;
    }

private:
    struct Entry {
        TileKey key;
        std::mutex loading;
        std::shared_ptr<const Block> block;
        std::size_t bytes = 0; // this and those below belong to the cache's own lock
        std::uint64_t used = 0;
        bool listed = true;
    };
    using Order = std::list<std::shared_ptr<Entry>>;

    std::shared_ptr<Entry> touch(TileKey key) {
        const std::scoped_lock lock(mutex_);
        const auto [place, is_new] = places_.try_emplace(key);
        if (is_new) {
            order_.push_front(std::make_shared<Entry>());
            order_.front()->key = key;
            place->second = order_.begin();
        } else {
            order_.splice(order_.begin(), order_, place->second);
        }
        order_.front()->used = pool_time();
        return order_.front();
    }

    void admit(Entry& entry, std::size_t bytes) {
        const std::scoped_lock lock(mutex_);
        entry.bytes = entry.listed ? bytes + sizeof(Entry) : 0;
        bytes_ += entry.bytes;
    }

    [[nodiscard]] std::size_t bytes() const override {
        const std::scoped_lock lock(mutex_);
        return bytes_;
    }

    [[nodiscard]] std::optional<std::uint64_t> oldest_use() const override {
        const std::scoped_lock lock(mutex_);
        return order_.size() > 1 ? std::optional(order_.back()->used) : std::nullopt;
    }

    std::size_t drop_oldest() override {
        const std::scoped_lock lock(mutex_);
        const std::shared_ptr<Entry> oldest = std::move(order_.back());
        order_.pop_back();
        places_.erase(oldest->key);
        oldest->listed = false;
        bytes_ -= oldest->bytes;
        return oldest->bytes;
    }

    Load load_;
    Measure bytes_of_;
    mutable std::mutex mutex_;
    Order order_; // most recent first
    std::map<TileKey, typename Order::iterator> places_;
    std::size_t bytes_ = 0;
};

/// An endless grid, loaded in square blocks that are anchored on its own cells. No value depends on the window asked
/// for.
template <typename T>
class BlockGrid {
public:
    /// Outside `extent`, where one is given, nothing is loaded and every cell is `fill`.
    BlockGrid(std::function<Grid<T>(const Window&)> load, T fill, int side, const Window& extent = everywhere)
        : fill_(fill), side_(side), extent_(extent),
          cache_(
              [load = std::move(load), side](TileKey key) {
                  return load({key.col * side, key.row * side, side, side});
              },
              [](const Grid<T>& block) { return block.cells.size() * sizeof(T); }) {} // NOLINT(*-sizeof-expression)

    [[nodiscard]] Grid<T> read(const Window& window) const {
        Grid<T> grid(window, fill_);
        const Window wanted = window.clipped(extent_);
        for (const TileKey key : blocks_under(window)) {
            const auto block = cache_.get(key);
            const Window part = wanted.clipped(block->window);
            for (int r = part.row; r < part.row + part.height; ++r) {
                std::copy_n(&block->at(part.col, r), part.width, &grid.at(part.col, r));
            }
        }
        return grid;
    }

    [[nodiscard]] std::vector<TileKey> blocks_under(const Window& window) const {
        std::vector<TileKey> keys;
        const Window wanted = window.clipped(extent_);
        if (wanted.empty()) {
            return keys;
        }
        for (int row = block_of(wanted.row); row <= block_of(wanted.row + wanted.height - 1); ++row) {
            for (int col = block_of(wanted.col); col <= block_of(wanted.col + wanted.width - 1); ++col) {
                keys.push_back({row, col});
            }
        }
        return keys;
    }

    /// Loads a block ahead of its use.
    void prepare(TileKey key) const { cache_.get(key); }

    /// Looks up single cells for one thread, holding on to the last block that it used.
    class Cursor {
    public:
        explicit Cursor(const BlockGrid& grid) : grid_(&grid) {}

        T operator()(int col, int row) {
            if (!grid_->extent_.contains(col, row)) {
                return grid_->fill_;
            }
            if (!block_ || !block_->window.contains(col, row)) {
                block_ = grid_->cache_.get({grid_->block_of(row), grid_->block_of(col)});
            }
            return block_->at(col, row);
        }
        T operator()(Point cell) { return (*this)(cell_index(cell.x), cell_index(cell.y)); }

    private:
        const BlockGrid* grid_;
        std::shared_ptr<const Grid<T>> block_;
    };

private:
    static constexpr Window everywhere{-400'000'000, -400'000'000, 800'000'000, 800'000'000};

    [[nodiscard]] int block_of(int cell) const { return (cell >= 0 ? cell : cell - side_ + 1) / side_; }

    T fill_;
    int side_;
    Window extent_;
    mutable BlockCache<Grid<T>> cache_;
};

} // namespace sitehazard
