#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

namespace sitehazard {

/// Where some bytes lie in a file.
struct ByteRange {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;

    [[nodiscard]] std::uint64_t end() const { return offset + size; }
};

/// An open file or folder, which any thread may read. What gives false has set errno.
class File {
public:
    File() = default;
    /// `flags` are those of open(2).
    File(const std::string& path, int flags);
    explicit File(int descriptor) : descriptor_(descriptor) {}
    ~File();
    File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
    File& operator=(File&& other) noexcept;

    [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
    [[nodiscard]] int descriptor() const { return descriptor_; }
    /// 0 if it is not open.
    [[nodiscard]] std::uint64_t size() const;

    /// Appends the bytes to `out`.
    [[nodiscard]] bool read(ByteRange range, std::string& out) const;
    [[nodiscard]] bool write(std::uint64_t offset, std::string_view bytes) const;
    [[nodiscard]] bool truncate(std::uint64_t size) const;

private:
    int descriptor_ = -1;
};

/// An exclusive lock, which dies with its process, however that ends.
class FileLock {
public:
    enum class IfHeld : std::uint8_t { wait, give_up };

    FileLock() = default;
    /// Locks a folder, if the path ends in a slash, or a file, which is made if absent. Network file systems lock only
    /// files.
    FileLock(const std::string& path, IfHeld if_held);

    [[nodiscard]] bool is_ours() const { return file_.is_open() && error_ == 0; }
    [[nodiscard]] bool is_held_by_another() const;
    /// Why it is not ours.
    [[nodiscard]] int error() const { return error_; }
    [[nodiscard]] const File& file() const { return file_; }

private:
    File file_;
    int error_ = 0;
};

/// A nameless file that one thread appends to and any thread reads. It vanishes with the process.
class ScratchFile {
public:
    explicit ScratchFile(std::string folder);

    ByteRange append(std::string_view bytes);
    /// Appends the bytes to `out`.
    void read(ByteRange range, std::string& out) const;
    [[nodiscard]] int descriptor() const { return file_.descriptor(); }

private:
    void require(bool success) const;

    std::string folder_;
    File file_;
    std::uint64_t size_ = 0;
};

/// @throws RunError that names the file, the system's `error` and the remedy.
[[noreturn]] void fail_to_write(const std::string& path, int error);

/// @throws RunError if it cannot be read, or has more than `most_bytes`.
std::string read_file(const std::string& path, std::size_t most_bytes = SIZE_MAX);
/// Writes in place, so it is for files that are yet to be published. @throws RunError that names `shown_path`.
void write_file(const std::string& path, std::string_view bytes, const std::string& shown_path);

/// 0, or the error that kept a file or folder from reaching the disk.
int sync_to_disk(const std::string& path);

/// Gives `to` the mode, owner, group, access lists and other extended attributes of `from`, as far as this user may.
/// If the group cannot be kept, the new one gets no more than everyone has. A file gets no right to run from a folder.
void copy_access(const std::string& from, const std::string& to);

/// How the folders in which outputs are staged start: as in every release, so that each clears what another left.
inline constexpr std::string_view staging_prefix = ".sitehazard-draft-";
/// Where names cannot be exchanged, a folder that is being replaced waits under its successor's name with this ending.
inline constexpr const char* moved_aside_suffix = ".old";

/// Renames in one step, leaving at `from` whatever was at `to` if the file system can. 0, or the error.
int swap_into_place(const std::string& from, const std::string& to);

/// Whether a file that has its name must also have its contents after a power cut. One with a checksum need not.
enum class Durability : std::uint8_t { synced, unsynced };

/// Gives a finished file its name in one step. @throws RunError
void move_into_place(const std::string& temporary, const std::string& path, Durability durability = Durability::synced);

/// Makes one of the program's own files appear whole: `write` fills a temporary file, with the same extension, which
/// then takes the name. Threads and programs may race to make one file. What users asked for is a StagedOutput.
void write_atomically(const std::string& path, const std::function<void(const std::string& temporary)>& write,
                      Durability durability = Durability::synced);

} // namespace sitehazard
