#include "base/files/record_store.hpp"

#include "base/error.hpp"
#include "base/files/mapped_scratch.hpp"

namespace sitehazard {

RecordStore::RecordStore(std::string folder, std::size_t window) : folder_(std::move(folder)), window_(window) {}
RecordStore::~RecordStore() = default;
RecordStore::RecordStore(RecordStore&& other) noexcept = default;
RecordStore& RecordStore::operator=(RecordStore&& other) noexcept = default;

void RecordStore::add(std::string_view record) {
    starts_.push_back(starts_.back() + record.size());
    if (!file_ && starts_.back() > window_ / 4) { // a string that grows takes up to three times its size
        try {
            auto file = std::make_unique<MappedScratch>(folder_);
            file->append(held_);
            file_ = std::move(file);
            std::string().swap(held_);
        } catch (const RunError&) { // with no working file they stay in memory, where the budget still guards them
            window_ = SIZE_MAX;
        }
    }
    if (file_) {
        file_->append(record);
    } else {
        held_ += record;
    }
}

void RecordStore::finish() {
    if (file_) {
        file_->map();
    }
}

std::string_view RecordStore::operator[](std::size_t index) const {
    const std::size_t end = starts_.at(index + 1);
    const std::size_t start = starts_[index];
    return file_ ? file_->view({start, end - start}, window_) : std::string_view(held_.data() + start, end - start);
}

} // namespace sitehazard
