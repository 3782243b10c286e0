#include "base/error.hpp"
#include "base/memory_budget.hpp"
#include "base/system_memory.hpp"
#include "support/workspace.hpp"

#include <filesystem>

namespace sitehazard::testing {
namespace {

TEST(MemorySize, IsReadAsSchedulersAndPeopleWriteIt) {
    for (const char* text : {"512M", "512m", "512MB", " 512 MiB ", "0.5G", "524288K"}) {
        EXPECT_EQ(read_memory_size(text), 536'870'912U) << text;
    }
    EXPECT_EQ(read_memory_size("256M"), 268'435'456U);
    EXPECT_EQ(read_memory_size("2T"), 2'199'023'255'552U);
    for (const char* text :
         {"", "512", "G", "-1G", "1,5G", "1.2.3G", "4 gallons", "50%", "1e9", "255M", "0G", "9999T"}) {
        EXPECT_THROW(read_memory_size(text), ValueError) << text;
    }
}

TEST(MemoryBudgets, ComeFromTheOptionOrTheMachineAndStayInsideTheControlGroup) {
    const auto chosen = [](std::size_t asked, std::size_t machine, std::size_t group) {
        const auto bytes = [](std::size_t size) { return size > 0 ? std::optional(size * megabyte) : std::nullopt; };
        const MemoryBudget budget = MemoryBudget::choose(bytes(asked), bytes(machine), bytes(group));
        return fmt::format("{} {} {}", budget.limit / megabyte, budget.planned / megabyte, budget.origin);
    };
    EXPECT_EQ(chosen(0, 16000, 0), "14000 1024 the size of this machine");
    EXPECT_EQ(chosen(0, 800, 16000), "700 700 the size of this machine");
    EXPECT_EQ(chosen(0, 16000, 800), "700 700 the limit of 800 MB on its container, service or batch job");
    EXPECT_EQ(chosen(4000, 16000, 8000), "4000 4000 --memory");
    EXPECT_EQ(chosen(4000, 2000, 0), "4000 4000 --memory") << "the user may know of swap";
    EXPECT_EQ(chosen(4000, 16000, 4000), "3500 3500 the limit of 4000 MB on its container, service or batch job");
    EXPECT_EQ(MemoryBudget::choose({}, {}, {}).limit, SIZE_MAX);
}

/// A folder that stands for the root of a system.
class SystemMemory : public Workspace {
protected:
    void put(const std::string& name, const std::string& text) const {
        std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
        write(name, text + "\n");
    }
    [[nodiscard]] std::size_t limit() const { return control_group_memory(path("")).value_or(0); }
};

TEST_F(SystemMemory, IsUnknownWithoutItsFiles) {
    EXPECT_FALSE(machine_memory(path("")));
    EXPECT_FALSE(control_group_memory(path("")));
    put("proc/meminfo", "MemTotal:        2000 kB\nMemFree:  1000 kB");
    EXPECT_EQ(machine_memory(path("")), 2'048'000U);
}

TEST_F(SystemMemory, IsTheTightestOfTheNestedGroupsOfVersion2) {
    put("proc/self/cgroup", "0::/system.slice/job:7.scope/step");
    put("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                               "35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate");
    put("sys/fs/cgroup/system.slice/job:7.scope/step/memory.max", "max");
    put("sys/fs/cgroup/other.slice/memory.max", "1000");
    EXPECT_EQ(limit(), 0U);
    put("sys/fs/cgroup/system.slice/job:7.scope/memory.max", "9000");
    EXPECT_EQ(limit(), 9000U);
    put("sys/fs/cgroup/system.slice/memory.max", "8000");
    EXPECT_EQ(limit(), 8000U);
    put("sys/fs/cgroup/system.slice/job:7.scope/step/memory.high", "7000"); // this only slows a process
    EXPECT_EQ(limit(), 8000U);

    put("proc/self/cgroup", "0::/"); // as a container sees itself
    put("sys/fs/cgroup/memory.max", "7500");
    EXPECT_EQ(limit(), 7500U);
}

TEST_F(SystemMemory, IsFoundInVersion1WhereOnlyABranchIsMounted) {
    put("proc/self/cgroup", "5:cpu,cpuacct:/elsewhere\n4:memory:/docker/abc/inner\n0::/");
    put("proc/self/mountinfo", "37 36 0:33 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                               "40 36 0:36 /docker/abc /control\\040groups/memory rw - cgroup cgroup rw,memory\n"
                               "46 36 0:42 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw");
    put("control groups/memory/inner/memory.limit_in_bytes", "9223372036854771712");
    EXPECT_EQ(limit(), 0U);
    put("control groups/memory/memory.limit_in_bytes", "9000");
    EXPECT_EQ(limit(), 9000U);
    put("control groups/memory/inner/memory.stat", "cache 12\nhierarchical_memory_limit 8000\ntotal_rss 3");
    EXPECT_EQ(limit(), 8000U);
}

} // namespace
} // namespace sitehazard::testing
