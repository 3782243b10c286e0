#pragma once

#include "results/stored_result.hpp"
#include "sites/label.hpp"

namespace sitehazard {

/// The sites.label of a run; none if its job gave none.
std::vector<std::string> recorded_label(const RunRecord& record);

/// The labels of a result's sites, as its job made them.
class StoredLabels {
public:
    /// The result must outlive this, and have been read with its kept columns.
    explicit StoredLabels(const StoredResult& result);

    /// The places of the label's columns in the result. None if its sites go by their ids.
    [[nodiscard]] std::vector<std::size_t> columns() const { return label_.places(); }
    /// A site's label, or its id if it has none.
    [[nodiscard]] std::string operator[](std::size_t row) const;

private:
    const StoredResult* result_;
    SiteLabel label_;
};

} // namespace sitehazard
