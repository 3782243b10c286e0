#pragma once

#include "gis/writers/inventory.hpp"
#include "model/run/run_record.hpp"
#include "results/formats/formats.hpp"

namespace sitehazard {

/// Tells the columns that a run wrote from those that a user added to its result.
class OwnColumns {
public:
    /// `record` is that of the stored result, if it has one. `coming` are the stored names of the next result's
    /// columns.
    OwnColumns(const std::optional<RunRecord>& record, const std::vector<std::string>& coming, Format format);

    /// Those of a stored table's columns that no run wrote.
    [[nodiscard]] std::vector<std::string> added_among(const std::vector<std::string>& columns) const;

private:
    std::multiset<std::string> keys_;
    std::vector<std::string> prefixes_; ///< of the columns of assessments, where the record does not list its columns
};

/// Whether these are the columns of a result of `run`, in any format. One of a few chosen columns is known by its
/// `record`.
bool are_result_columns(const std::vector<std::string>& columns, const std::optional<RunRecord>& record);

/// "the layer 'a', the view 'b' and the column 'c'"
std::string additions_text(std::vector<std::string> others, const std::vector<std::string>& columns);

} // namespace sitehazard
