#include "pipeline/scratch_file.hpp"

#include "model/error.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

namespace sitehazard {

ScratchFile::ScratchFile(std::string folder) : folder_(std::move(folder)) {
    std::string name = folder_ + "/.sitehazard-XXXXXX";
    descriptor_ = mkstemp(name.data());
    if (descriptor_ < 0) {
        fail();
    }
    unlink(name.c_str());
}

ScratchFile::~ScratchFile() {
    close(descriptor_);
}

void ScratchFile::fail() const {
    throw RunError("a working file in {} cannot be used ({}). Check the free space and permissions there.", folder_,
                   std::strerror(errno));
}

Extent ScratchFile::append(std::string_view bytes) {
    const Extent extent{size_, bytes.size()};
    while (!bytes.empty()) {
        const ssize_t written = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(size_));
        if (written <= 0) {
            fail();
        }
        bytes.remove_prefix(written);
        size_ += written;
    }
    return extent;
}

void ScratchFile::read(Extent extent, std::string& out) const {
    out.resize(out.size() + extent.size);
    while (extent.size > 0) {
        const ssize_t got =
            pread(descriptor_, &out[out.size() - extent.size], extent.size, static_cast<off_t>(extent.offset));
        if (got <= 0) {
            fail();
        }
        extent = {extent.offset + got, extent.size - got};
    }
}

} // namespace sitehazard
