#pragma once

#include "base/files/staged_output.hpp"
#include "base/notices.hpp"
#include "model/run/run_record.hpp"
#include "results/formats/formats.hpp"

#include <optional>

namespace sitehazard {

class PostgisTable;

inline constexpr const char* changes_suffix = ".changes.csv";

/// A result and its run record, in files or in a PostGIS table, which appear whole or not at all.
class Output {
public:
    /// An input that is a table is named by table_address(). A table keeps its local files in the folder `home`.
    /// @throws JobError if the result exists and may not be replaced, or is one of the `inputs`.
    Output(const std::string& path, bool overwrite, const std::vector<std::string>& inputs,
           const std::string& home = "");

    [[nodiscard]] Format format() const { return format_; }
    /// Its name for people, which never holds a password.
    [[nodiscard]] const std::string& path() const { return shown_; }
    /// Its name for reading it back.
    [[nodiscard]] const std::string& address() const { return address_; }
    /// What the names of the files beside it start with: its path, or for a table DATABASE.SCHEMA.TABLE in `home`.
    [[nodiscard]] std::string stem() const { return files_->path(); }
    /// Where working files go: on the same disk as the result.
    [[nodiscard]] std::string working_folder() const;

    /// Where to write the result. For a table this is a GeoPackage, which publish() loads.
    [[nodiscard]] std::string staged() const;
    /// Where to write a file that publish() is to move to stem() + `suffix`.
    [[nodiscard]] std::string companion(std::string_view suffix) const { return files_->staged().append(suffix); }
    /// A folder for files that are never published.
    [[nodiscard]] std::string scratch() const { return files_->scratch(); }

    /// Writes a staged file. @throws RunError if the disk will not take it.
    void write(const std::string& staged_path, std::string_view text) const { files_->write(staged_path, text); }
    /// The staged files of the result itself, relative to the folder of staged(). None for a table.
    [[nodiscard]] std::vector<std::string> staged_files() const;

    [[nodiscard]] bool exists() const;
    /// The record of the result that is there now. Empty if it has none.
    [[nodiscard]] std::string previous_record() const;
    /// Replaces that record, and nothing else.
    void rewrite_record(std::string_view record) const;
    /// Replaces the file at stem() + `suffix`, and nothing else.
    void rewrite_companion(const std::string& suffix, std::string_view text) const;
    /// Copies the result that is there now, and its record, to NAME.LABEL.EXTENSION, and gives that path. A table is
    /// copied to a GeoPackage. A copy of that name is left as it is.
    std::string keep_copy(const std::string& label) const;

    /// Looks for what users have added to the result that is there, before one of this schema is worked out. A
    /// `refresh` may lose none of it, now or when it publishes. Otherwise `notices` hears what will go.
    /// @throws JobError if a refresh would lose any, or what is there is not a result.
    void plan_replacement(const Schema& schema, bool refresh, Notices& notices);
    /// The names under which its fields are stored.
    [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
    /// For a refresh, gives the staged result the styles and indexes that users saved in the old one.
    void carry_over() const;

    /// An empty `record` is none. The styles and metadata of a planned schema go beside a file that cannot hold them.
    void publish(std::string_view record);

private:
    /// What replacing the output would lose.
    struct Holdings {
        bool is_foreign = false; ///< it is not a result
        bool is_damaged = false; ///< its record says that it is one, but it cannot be read
        std::string additions;   ///< in words
    };
    [[nodiscard]] Holdings file_holdings() const;
    [[nodiscard]] Holdings table_holdings(const PostgisTable& table) const;
    void refuse_to_lose(const Holdings& holdings) const;
    void stage_descriptions();

    Format format_;
    bool overwrite_;
    std::string address_;
    std::string shown_;
    std::optional<StagedOutput> files_;
    Schema schema_; ///< as stored
    std::vector<std::string> columns_;
    bool refresh_ = false;
    bool old_is_damaged_ = false;
};

/// The run record of a result in any format. Empty if it has none.
std::string record_of(const std::string& address);

} // namespace sitehazard
