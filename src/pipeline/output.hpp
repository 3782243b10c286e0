#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// A result and its run record, which appear whole or not at all. They are drafted in a hidden folder beside their
/// place, and moved into it only when both are complete.
class Output {
public:
    /// @throws JobError if the result exists and may not be replaced, or is one of the `inputs`.
    Output(const std::string& path, bool overwrite, const std::vector<std::string>& inputs);
    ~Output();
    Output(const Output&) = delete;
    Output& operator=(const Output&) = delete;

    [[nodiscard]] std::string path() const { return path_; }
    /// Where to write the result.
    [[nodiscard]] std::string draft() const { return folder_ / path_.filename(); }
    /// Where working files go: on the same disk as the result.
    [[nodiscard]] std::string working_folder() const { return path_.parent_path(); }

    void publish(std::string_view record);

private:
    void refuse_to_replace() const;
    void clear_abandoned_drafts() const;
    [[noreturn]] void fail(int error) const;

    std::filesystem::path path_;
    bool overwrite_;
    std::filesystem::path folder_;
    int lock_ = -1;
};

} // namespace sitehazard
