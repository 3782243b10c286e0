#pragma once

#include "model/run/run_record.hpp"
#include "results/formats/formats.hpp"

namespace sitehazard {

/// The names in the values of --columns, which commas divide. @throws JobError if there are none.
std::vector<std::string> read_column_names(const std::vector<std::string>& texts);

/// A record's settings, as JSON, with these names for output.columns. With none they are left as they are.
std::string with_column_names(const std::string& settings, const std::vector<std::string>& names);

/// The output.columns of a run. None if it chose none.
std::vector<std::string> column_names_of(const RunRecord& run);

/// Whether the names ask for an OpenQuake site model, in place of a result.
bool is_site_model(const std::vector<std::string>& names);

/// The built-in columns that `public` stands for.
std::vector<std::string> public_columns();

/// Which of a result's columns an output holds, and what it says of them and of itself.
class ResultLayout {
public:
    /// `kept` marks the user's own among the fields of `whole`. The settings of `run` choose the columns.
    /// @throws JobError if they name one that there is not, or do not suit the format.
    ResultLayout(Format format, const Schema& whole, const std::vector<bool>& kept, const RunRecord& run);
    /// For a table whose last `kept_count` fields are the user's own.
    ResultLayout(Format format, const Schema& whole, std::size_t kept_count, const RunRecord& run);

    /// The output's table, without its rows.
    [[nodiscard]] const TableRows& head() const { return head_; }
    [[nodiscard]] bool is_site_model() const { return is_site_model_; }
    [[nodiscard]] std::vector<std::string> kept_names() const;

    /// The chosen cells of a whole row. They may lie in `room`.
    [[nodiscard]] std::string_view cells_of(std::string_view whole, std::string& room) const;
    /// The same for a run of StoredRows.
    [[nodiscard]] std::string rows_of(std::string whole) const;

private:
    TableRows head_;
    std::vector<std::size_t> places_; ///< of the chosen fields, among the whole
    bool is_whole_ = false;
    bool is_site_model_ = false;
};

} // namespace sitehazard
