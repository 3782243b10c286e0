#pragma once

#include "base/files/file.hpp"

#include <atomic>
#include <deque>
#include <mutex>
#include <vector>

namespace sitehazard {

/// TMPDIR, or else /tmp. Many systems keep that in memory, where a working file would save none: there it is /var/tmp.
std::string temporary_folder_on_disk();

/// A nameless working file that is written, and then read as memory. What is let go keeps its address, and the system
/// reads it again when it is touched.
class MappedScratch {
public:
    /// It is made in `folder`, or among the temporary files if that is empty.
    explicit MappedScratch(const std::string& folder);
    ~MappedScratch();
    MappedScratch(const MappedScratch&) = delete;
    MappedScratch& operator=(const MappedScratch&) = delete;

    /// @throws RunError
    void append(std::string_view bytes);
    /// Ends the appending, of one byte or more. After it any thread may read. @throws RunError
    void map();

    /// Some of the bytes. Those asked for earlier are let go, so as to hold no more than `window`.
    [[nodiscard]] std::string_view view(ByteRange range, std::size_t window);

    /// All the bytes, for a reader that calls let_go() as it moves on.
    [[nodiscard]] std::string_view whole() const { return {bytes_, size_}; }
    void let_go() const;

private:
    void hold(std::size_t part, std::size_t window);

    ScratchFile file_;
    std::string pending_;
    std::size_t size_ = 0;
    char* bytes_ = nullptr;
    std::vector<std::atomic<bool>> is_held_;
    std::mutex mutex_;
    std::deque<std::size_t> parts_; ///< those held, the earliest first
};

} // namespace sitehazard
