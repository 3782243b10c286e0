#include "pipeline/output.hpp"

#include "model/error.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>

namespace sitehazard {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draft_prefix = ".sitehazard-draft-";

/// A descriptor that holds a folder's lock, or -1. The lock dies with its process, however that ends.
int lock_folder(const fs::path& folder, bool wait = false) {
    const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | (wait ? 0 : LOCK_NB)) != 0) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

/// 0, or the error that kept a file from reaching the disk.
int sync_to_disk(const fs::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const int error = descriptor >= 0 && fsync(descriptor) == 0 ? 0 : errno;
    close(descriptor);
    return error;
}

} // namespace

Output::Output(const std::string& path, bool overwrite, const std::vector<std::string>& inputs)
    : path_(fs::absolute(path)), overwrite_(overwrite) {
    std::error_code error;
    for (const std::string& input : inputs) {
        if (fs::equivalent(path_, input, error)) {
            throw JobError("{} is one of the job's inputs, and would be lost. Choose another output.", path);
        }
    }
    if (fs::is_directory(path_, error)) {
        throw JobError("{} is a folder. Give the output a file's name.", path);
    }
    refuse_to_replace();
    if (fs::create_directories(path_.parent_path(), error); error) {
        fail(error.value());
    }
    // Runs take turns here, so that none clears a draft that another has made and not yet locked.
    const int turn = lock_folder(path_.parent_path(), true);
    clear_abandoned_drafts();
    std::string name = path_.parent_path() / fmt::format("{}XXXXXX", draft_prefix);
    const int failure = mkdtemp(name.data()) != nullptr ? 0 : errno;
    lock_ = lock_folder(name);
    close(turn);
    if (failure != 0) {
        fail(failure);
    }
    folder_ = name;
}

Output::~Output() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
    close(lock_);
}

void Output::fail(int error) const {
    throw RunError("{} cannot be written ({}). Check the free space and permissions there.", path(),
                   std::strerror(error));
}

void Output::refuse_to_replace() const {
    if (std::error_code ignored; !overwrite_ && fs::exists(path_, ignored)) {
        throw JobError("{} already exists. Add --overwrite to replace it, or choose another with --output.", path());
    }
}

void Output::clear_abandoned_drafts() const {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(path_.parent_path(), ignored)) {
        if (entry.path().filename().string().starts_with(draft_prefix)) {
            if (const int lock = lock_folder(entry.path()); lock >= 0) {
                fs::remove_all(entry.path(), ignored);
                close(lock);
            }
        }
    }
}

void Output::publish(std::string_view record) {
    const std::string record_draft = draft() + ".run.json";
    std::ofstream file(record_draft, std::ios::binary);
    file << record;
    file.close();
    for (const int error : {file ? 0 : errno, sync_to_disk(record_draft), sync_to_disk(draft())}) {
        if (error != 0) {
            fail(error);
        }
    }
    refuse_to_replace();
    // SQLite would replay an older GeoPackage's journal into the new one.
    for (const char* journal : {"-wal", "-shm", "-journal"}) {
        std::error_code ignored;
        fs::remove(path() + journal, ignored);
    }
    if (std::rename(draft().c_str(), path_.c_str()) != 0 ||
        std::rename(record_draft.c_str(), (path() + ".run.json").c_str()) != 0) {
        fail(errno);
    }
    sync_to_disk(path_.parent_path());
}

} // namespace sitehazard
