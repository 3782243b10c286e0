#include "base/files/mapped_scratch.hpp"

#include "base/error.hpp"
#include "base/memory_budget.hpp"

#include <linux/magic.h>
#include <sys/mman.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

namespace sitehazard {
namespace {

/// The most that the system maps on one touch.
constexpr std::size_t mapped_part = 2 * megabyte;

} // namespace

std::string temporary_folder_on_disk() {
    if (const char* chosen = std::getenv("TMPDIR"); chosen != nullptr && *chosen != 0) {
        return chosen;
    }
    struct statfs disk {};
    const bool in_memory = statfs("/tmp", &disk) == 0 && disk.f_type == TMPFS_MAGIC;
    return in_memory && access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

MappedScratch::MappedScratch(const std::string& folder) : file_(folder.empty() ? temporary_folder_on_disk() : folder) {}

MappedScratch::~MappedScratch() {
    if (bytes_ != nullptr) {
        munmap(bytes_, size_);
    }
}

void MappedScratch::append(std::string_view bytes) {
    constexpr std::size_t piece = megabyte / 16; // longer writes make larger pages, which slow scattered reading
    while (!bytes.empty()) {
        const std::string_view taken = bytes.substr(0, piece - pending_.size());
        bytes.remove_prefix(taken.size());
        if (pending_.append(taken).size() == piece) {
            file_.append(pending_);
            pending_.clear();
        }
    }
}

void MappedScratch::map() {
    size_ = file_.append(pending_).end();
    void* address = mmap(nullptr, size_, PROT_READ, MAP_SHARED, file_.descriptor(), 0);
    if (address == MAP_FAILED) {
        throw RunError("a working file of {} MB cannot be mapped ({}). Lift any limit on the address space, as from "
                       "ulimit -v.",
                       size_ / megabyte, std::strerror(errno));
    }
    bytes_ = static_cast<char*>(address);
    is_held_ = std::vector<std::atomic<bool>>(size_ / mapped_part + 1);
}

std::string_view MappedScratch::view(ByteRange range, std::size_t window) {
    for (std::size_t part = range.offset / mapped_part; part * mapped_part < range.end(); ++part) {
        if (!is_held_[part].load(std::memory_order_relaxed)) {
            hold(part, window);
        }
    }
    return {bytes_ + range.offset, range.size};
}

void MappedScratch::hold(std::size_t part, std::size_t window) {
    const std::scoped_lock lock(mutex_);
    if (!is_held_[part].exchange(true)) {
        parts_.push_back(part);
    }
    if (parts_.size() > std::max<std::size_t>(2, window / mapped_part)) {
        const std::size_t start = parts_.front() * mapped_part;
        is_held_[parts_.front()] = false;
        parts_.pop_front();
        madvise(bytes_ + start, std::min(mapped_part, size_ - start), MADV_DONTNEED);
    }
}

void MappedScratch::let_go() const {
    madvise(bytes_, size_, MADV_DONTNEED);
}

} // namespace sitehazard
