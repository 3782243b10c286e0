#pragma once

#include "commands/diff/lineage.hpp"
#include "commands/diff/records.hpp"
#include "commands/diff/severity.hpp"
#include "results/formats/formats.hpp"

namespace sitehazard {

/// The sites that differ between two results, with those that matter most first.
class ChangeList {
public:
    /// Both results need their geometry, and outlive it.
    ChangeList(const StoredResult& before, const StoredResult& after, const Tolerances& tolerances, Notices& notices);
    ChangeList(const ChangeList&) = delete;
    ChangeList& operator=(const ChangeList&) = delete;

    [[nodiscard]] const ChangeSummary& summary() const { return summary_; }
    /// It refers to this list.
    [[nodiscard]] TableRows table() const;

private:
    /// A site by its row in each result that has it.
    struct Entry {
        std::optional<std::uint32_t> before;
        std::optional<std::uint32_t> after;
        Prominence prominence;

        /// Its row in the later of the results that have it.
        [[nodiscard]] std::size_t row() const { return after.value_or(before.value_or(0)); }
        [[nodiscard]] std::string_view change() const {
            if (!after) {
                return "removed";
            }
            return before ? "changed" : "added";
        }
    };

    [[nodiscard]] const StoredResult& source_of(const Entry& entry) const {
        return entry.after ? results_.after() : results_.before();
    }
    /// A new parcel is compared with the old one that held most of its ground.
    [[nodiscard]] std::optional<RowPair> compared_rows(std::size_t new_row) const;
    [[nodiscard]] ChangeSummary summarise() const;
    [[nodiscard]] std::string cells_of(const Entry& entry) const;
    [[nodiscard]] std::string shape_of(const Entry& entry) const;

    Comparison results_;
    Lineage lineage_;
    RecordChanges records_;
    ClassColumns classes_;
    std::vector<Field> kept_;
    std::vector<Entry> entries_;
    ChangeSummary summary_;
    std::set<std::uint32_t> geometry_types_;
};

} // namespace sitehazard
