#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sitehazard {

/// A small table as someone saved it: delimited text in any usual form, or a workbook.
struct SavedSheet {
    struct Row {
        std::size_t number = 0;         ///< as a spreadsheet shows it
        std::vector<std::string> cells; ///< one for each name
    };

    std::string path;
    std::vector<std::string> names;
    std::vector<Row> rows; ///< without those that are empty

    /// @throws JobError unless its header has each of the `needed` columns once, in any case or spacing.
    static SavedSheet read(const std::string& path, const std::vector<std::string>& needed);

    [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
    /// Empty if there is no such column.
    [[nodiscard]] std::string cell(const Row& row, const std::string& name) const;
    /// @throws JobError that names the file and the row.
    [[noreturn]] void fail(const Row& row, const std::string& problem) const;

    /// Comma-separated, and marked as UTF-8 if a spreadsheet would need that.
    [[nodiscard]] std::string text() const;
};

/// The file that holds a table in a folder: NAME.csv or NAME.xlsx. Empty if there is neither.
/// @throws JobError if there are both.
std::string saved_file(const std::string& folder, const std::string& name);

} // namespace sitehazard
