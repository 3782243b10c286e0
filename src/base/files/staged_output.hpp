#pragma once

#include "base/files/file.hpp"

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

class RenameJournal;

/// A file or folder that appears whole or not at all. It is written in a hidden folder beside its place, and moved
/// there by publish(). A new one clears away what killed programs left there, and completes any move that they began.
///
/// Each file that it replaces keeps its links, mode, owner and group. A new one beside the main file takes that one's.
class StagedOutput {
public:
    enum class Kind : std::uint8_t {
        file,
        folder,  ///< files already there under other names are the user's, and stay
        dataset, ///< a folder that is one thing, such as a File Geodatabase, and is replaced whole
    };

    /// @throws JobError if something is there and may not be replaced, or is one of the `inputs`.
    StagedOutput(const std::string& path, bool overwrite, std::vector<std::string> inputs = {}, Kind kind = Kind::file);
    ~StagedOutput();
    StagedOutput(const StagedOutput&) = delete;
    StagedOutput& operator=(const StagedOutput&) = delete;

    /// What path() would be. @throws JobError if that cannot name an output.
    static std::string target_of(const std::string& path, Kind kind);

    /// Where it goes, with any symbolic link followed.
    [[nodiscard]] std::string path() const { return path_; }
    /// That link, or nothing. The files that describe the output are published beside both names.
    [[nodiscard]] std::string link() const { return link_; }
    /// Where to write. For Kind::folder this is an empty folder. Files written beside it are published with it.
    [[nodiscard]] std::string staged() const { return folder_ / "new" / path_.filename(); }
    /// A folder on the same disk whose files are never published.
    [[nodiscard]] std::string scratch() const { return folder_; }

    /// Names a file that publish() is to remove, if it does not replace it: in the folder, or beside the file.
    /// @throws JobError if it is one of the inputs.
    void retire(const std::string& name);
    /// @throws JobError if a file of one of these names is there and has not been retired, and so is the user's.
    void refuse_unless_retired(const std::vector<std::string>& names) const;

    /// Writes a staged file. @throws RunError if the disk will not take it.
    void write(const std::string& staged_path, std::string_view text) const;

    void publish();

private:
    [[nodiscard]] std::filesystem::path place() const;
    [[nodiscard]] bool must_keep_folder() const;
    /// The namesake, beside the link, of a file that lies beside the output. Empty if it needs none.
    [[nodiscard]] std::filesystem::path beside_link(const std::string& name) const;
    /// Checks that a staged file may take a name, and gives it the access of what is there. Gives the place.
    std::filesystem::path prepare(RenameJournal& moves, const std::filesystem::path& from,
                                  const std::filesystem::path& name) const;
    void place_beside(RenameJournal& moves, const std::string& name) const;
    void retire_beside(RenameJournal& moves, const std::string& name) const;
    void publish_file(RenameJournal& moves) const;
    void publish_folder(RenameJournal& moves) const;
    void refuse_to_replace() const;
    void refuse_to_lose(const std::filesystem::path& path) const;
    void make_folder(const std::filesystem::path& parent);
    void check(int error) const;

    std::filesystem::path link_;
    std::filesystem::path path_;
    bool overwrite_;
    std::vector<std::string> inputs_;
    Kind kind_;
    std::set<std::string> retired_;
    std::filesystem::path folder_;
    FileLock lock_;
};

/// Writes one file, whole or not at all.
void publish_text(const std::string& path, std::string_view text, bool overwrite,
                  const std::vector<std::string>& inputs = {});

} // namespace sitehazard
