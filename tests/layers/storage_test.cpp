#include "base/memory_budget.hpp"
#include "layers/reading/block_cache.hpp"
#include "support/workspace.hpp"

#include <atomic>
#include <thread>

namespace sitehazard::testing {
namespace {

/// While it lasts, there is room for 2,000 bytes of blocks.
class PooledBlocks : public ::testing::Test {
protected:
    PooledBlocks() { set_memory_budget({.planned = 12'000}); }
    ~PooledBlocks() override { set_memory_budget({}); }
};

TEST_F(PooledBlocks, GoFromWhicheverCacheHasLeftThemLongestUnused) {
    std::string loaded;
    const auto load_as = [&loaded](char name) {
        return [&loaded, name](TileKey key) {
            loaded += fmt::format("{}{} ", name, key.col);
            return 0;
        };
    };
    const auto four_fit = [](const int& /*block*/) { return std::size_t{380}; }; // with their own upkeep
    BlockCache<int> first(load_as('a'), four_fit);
    BlockCache<int> second(load_as('b'), four_fit);
    for (const int col : {0, 1, 2, 3, 0}) {
        first.get({0, col});
    }
    EXPECT_EQ(std::exchange(loaded, ""), "a0 a1 a2 a3 ") << "one cache may take all the room";
    for (const int col : {0, 1, 0}) {
        second.get({0, col});
    }
    for (const int col : {0, 3, 1}) {
        first.get({0, col});
    }
    EXPECT_EQ(loaded, "b0 b1 a1 ");
}

TEST_F(PooledBlocks, AreRightForEveryThreadWhileTheyAreEvicted) {
    const auto value = [](int col, int row) { return col * 1000 + row; };
    std::atomic<int> loads = 0;
    const BlockGrid<int> grid(
        [&](const Window& window) {
            ++loads;
            Grid<int> block(window, 0);
            for (int i = 0; i < 64; ++i) {
                block.cells[i] = value(window.col + i % 8, window.row + i / 8);
            }
            return block;
        },
        -1, 8);
    std::atomic<int> wrong = 0;
    {
        std::vector<std::jthread> threads;
        threads.reserve(4);
        for (int t = 0; t < 4; ++t) {
            threads.emplace_back([&, t] {
                for (int i = 0; i < 300; ++i) {
                    const Window window{(i * 7 + t) % 40 - 20, (i * 11) % 40 - 20, 13, 9};
                    const Grid<int> cells = grid.read(window);
                    for (int n = 0; n < 13 * 9; ++n) {
                        wrong += cells.cells[n] != value(window.col + n % 13, window.row + n / 13) ? 1 : 0;
                    }
                }
            });
        }
    }
    EXPECT_EQ(wrong, 0);
    EXPECT_GT(loads, 49) << "there are 49 blocks at most, so none was evicted";
}

using Spooling = Workspace;

TEST_F(Spooling, KeepsEachTilesRecordsInOrderAcrossFlushes) {
    Spool spool(path(""));
    std::map<TileKey, std::string> expected;
    for (int i = 0; i < 300; ++i) {
        const TileKey key{i % 3 - 1, i % 5};
        const std::string record(100'000, static_cast<char>(i));
        spool.add(key, record);
        expected[key] += record;
    }
    spool.finish();
    for (const auto& [key, records] : expected) {
        EXPECT_TRUE(spool.read(key) == records);
    }
    EXPECT_THAT(spool.keys_between({-1, 3}, {0, 9}),
                ElementsAre(TileKey{-1, 3}, TileKey{-1, 4}, TileKey{0, 3}, TileKey{0, 4}));
    EXPECT_THAT(files(), ElementsAre());
}

} // namespace
} // namespace sitehazard::testing
