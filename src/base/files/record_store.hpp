#pragma once

#include "base/memory_budget.hpp"

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

class MappedScratch;

/// Records by their number, in bounded memory. Beyond a few megabytes they lie in a nameless working file, which is
/// mapped, and of which only the parts last used stay in memory.
class RecordStore {
public:
    /// The file is made in `folder`, or among the temporary files if that is empty. `window` is the bytes in memory.
    explicit RecordStore(std::string folder = {}, std::size_t window = memory_for(MemoryUse::records));
    ~RecordStore();
    RecordStore(RecordStore&& other) noexcept;
    RecordStore& operator=(RecordStore&& other) noexcept;

    /// @throws RunError if the file cannot be written.
    void add(std::string_view record);
    /// Ends the adding. After it any thread may read.
    void finish();

    [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
    /// The view lasts as long as the store. But what is read through an old one escapes the bound, so keep few.
    [[nodiscard]] std::string_view operator[](std::size_t index) const;

private:
    std::string folder_;
    std::size_t window_;
    std::vector<std::size_t> starts_{0};
    std::string held_; ///< all the records, unless there is a file
    std::unique_ptr<MappedScratch> file_;
};

} // namespace sitehazard
