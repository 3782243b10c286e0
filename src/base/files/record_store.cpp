#include "base/files/record_store.hpp"

#include "base/error.hpp"
#include "base/files/file.hpp"

#include <linux/magic.h>
#include <sys/mman.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <mutex>

namespace sitehazard {
namespace {

/// The most that the system maps on one touch.
constexpr std::size_t mapped_part = 2 * megabyte;
/// Longer writes make larger pages, which slow the reading of scattered records.
constexpr std::size_t written_piece = megabyte / 16;

/// Many systems keep /tmp in memory, where a working file would save none.
std::string temporary_folder_on_disk() {
    if (const char* chosen = std::getenv("TMPDIR"); chosen != nullptr && *chosen != 0) {
        return chosen;
    }
    struct statfs system {};
    const bool in_memory = statfs("/tmp", &system) == 0 && system.f_type == TMPFS_MAGIC;
    return in_memory && access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

} // namespace

class RecordStore::Mapping {
public:
    Mapping(const std::string& folder, std::size_t window)
        : file_(folder), most_parts_(std::max<std::size_t>(2, window / mapped_part)) {}
    ~Mapping() {
        if (bytes_ != nullptr) {
            munmap(bytes_, size_);
        }
    }
    Mapping(const Mapping&) = delete;
    Mapping& operator=(const Mapping&) = delete;

    void write(std::string_view bytes) {
        for (std::size_t start = 0; start < bytes.size(); start += written_piece) {
            size_ = file_.append(bytes.substr(start, written_piece)).end();
        }
    }

    void map() {
        void* address = mmap(nullptr, size_, PROT_READ, MAP_SHARED, file_.descriptor(), 0);
        if (address == MAP_FAILED) {
            throw RunError("a working file of {} MB cannot be mapped ({}). Lift any limit on the address space, as "
                           "from ulimit -v.",
                           size_ / megabyte, std::strerror(errno));
        }
        bytes_ = static_cast<char*>(address);
        is_held_ = std::vector<std::atomic<bool>>(size_ / mapped_part + 1);
    }

    std::string_view view(std::size_t start, std::size_t end) {
        for (std::size_t part = start / mapped_part; part * mapped_part < end; ++part) {
            if (!is_held_[part].load(std::memory_order_relaxed)) {
                hold(part);
            }
        }
        return {bytes_ + start, end - start};
    }

private:
    /// A part that is let go keeps its address, and the system reads it again when it is touched.
    void hold(std::size_t part) {
        const std::scoped_lock lock(mutex_);
        if (!is_held_[part].exchange(true)) {
            parts_.push_back(part);
        }
        if (parts_.size() > most_parts_) {
            const std::size_t start = parts_.front() * mapped_part;
            is_held_[parts_.front()] = false;
            parts_.pop_front();
            madvise(bytes_ + start, std::min(mapped_part, size_ - start), MADV_DONTNEED);
        }
    }

    ScratchFile file_;
    std::size_t most_parts_;
    std::size_t size_ = 0;
    char* bytes_ = nullptr;
    std::vector<std::atomic<bool>> is_held_;
    std::mutex mutex_;
    std::deque<std::size_t> parts_; ///< those held, the earliest first
};

RecordStore::RecordStore(std::string folder, std::size_t window) : folder_(std::move(folder)), window_(window) {}
RecordStore::~RecordStore() = default;
RecordStore::RecordStore(RecordStore&& other) noexcept = default;
RecordStore& RecordStore::operator=(RecordStore&& other) noexcept = default;

void RecordStore::add(std::string_view record) {
    starts_.push_back(starts_.back() + record.size());
    held_ += record;
    if (!mapping_ && held_.size() > window_ / 4) { // a string that grows takes up to three times its size
        mapping_ = std::make_unique<Mapping>(folder_.empty() ? temporary_folder_on_disk() : folder_, window_);
    }
    if (mapping_ && held_.size() >= written_piece) {
        const std::size_t whole_pieces = held_.size() - held_.size() % written_piece;
        mapping_->write(std::string_view(held_).substr(0, whole_pieces));
        held_.erase(0, whole_pieces).shrink_to_fit();
    }
}

void RecordStore::finish() {
    if (mapping_) {
        mapping_->write(std::exchange(held_, {}));
        mapping_->map();
    }
}

std::string_view RecordStore::operator[](std::size_t index) const {
    const std::size_t end = starts_.at(index + 1);
    const std::size_t start = starts_[index];
    return mapping_ ? mapping_->view(start, end) : std::string_view(held_.data() + start, end - start);
}

} // namespace sitehazard
