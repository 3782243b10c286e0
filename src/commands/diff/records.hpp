#pragma once

#include "results/stored_result.hpp"

namespace sitehazard {

/// What two run records say of the difference between their runs. Without both, it is empty.
struct RecordChanges {
    std::vector<std::string> settings; ///< each as "defaults.height: 5 -> 8"
    std::vector<std::string> inputs;   ///< the layers whose contents differ
    /// Of those settings, and each `path` that the job gained or lost or that lists another number of entries.
    std::vector<std::string> keys;
    /// The inputs of both runs that hold new data, or may do for want of a fingerprint: "sites", "elevation".
    std::vector<std::string> arrived;
    bool other_program = false;
    bool other_tables = false; ///< some value of the standards' tables differs

    [[nodiscard]] bool has_arrived(std::string_view input) const;
    /// Whether the job reads an input in another way: by another filter, column, table of classes and so on.
    [[nodiscard]] bool is_read_otherwise(const std::string& input) const;
    /// Whether a changed setting can have moved the zones and classes of a hazard; with no name, of any.
    [[nodiscard]] bool settings_bear_on(std::string_view hazard = {}) const;
};

/// The table of the job that gives an input of a record: "layers.elevation" for "elevation".
std::string job_key_of(const std::string& input);

bool ids_are_row_numbers(const StoredResult& result);

RecordChanges compare_records(const RunRecord& before, const RunRecord& after);
/// Also warns of what makes the comparison doubtful.
RecordChanges compare_records(const StoredResult& before, const StoredResult& after, Notices& notices);

} // namespace sitehazard
