#include "base/error.hpp"
#include "base/files/record_store.hpp"
#include "support/workspace.hpp"

#include <atomic>
#include <thread>

namespace sitehazard::testing {
namespace {

using RecordStores = Workspace;

TEST_F(RecordStores, GiveEveryThreadItsRecordsWhileTheirPartsAreLetGo) {
    constexpr std::size_t count = 3000;
    const auto record = [](std::size_t i) {
        return std::string(i == 1500 ? 5 * megabyte : i * 37 % 5000, static_cast<char>(i)); // the first is empty
    };
    for (const std::size_t window : {megabyte, 1000 * megabyte}) {
        RecordStore store(path(""), window);
        for (std::size_t i = 0; i < count; ++i) {
            store.add(record(i));
        }
        store.finish();
        ASSERT_EQ(store.size(), count);
        const std::string_view early = store[1];
        std::atomic<int> wrong = 0;
        const auto read_all = [&](std::size_t step) {
            for (std::size_t i = 0; i < count; ++i) {
                wrong += store[i * step % count] != record(i * step % count) ? 1 : 0;
            }
        };
        {
            const std::jthread other(read_all, 701);
            read_all(1);
        }
        EXPECT_EQ(wrong, 0);
        EXPECT_EQ(early, record(1));
        EXPECT_THAT(files(), ::testing::IsEmpty());
    }
}

TEST_F(RecordStores, StayInMemoryWhereNoWorkingFileCanBeMade) {
    RecordStore store(path("absent"), megabyte);
    store.add("small");
    store.add(std::string(megabyte, 'x'));
    store.finish();
    EXPECT_EQ(store[0], "small");
    EXPECT_EQ(store[1], std::string(megabyte, 'x'));
}

} // namespace
} // namespace sitehazard::testing
