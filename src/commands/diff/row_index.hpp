#pragma once

#include "results/stored_result.hpp"

#include <algorithm>
#include <functional>

namespace sitehazard {

/// Finds the rows of a result by their ids or their shapes, while holding only a hash of each.
class RowIndex {
public:
    using Key = std::string_view (StoredResult::*)(std::size_t) const;

    /// The result must outlive this.
    RowIndex(const StoredResult& result, Key key) : result_(&result), key_(key) {
        entries_.reserve(result.size());
        for (std::size_t row = 0; row < result.size(); ++row) {
            entries_.emplace_back(hash_of((result.*key)(row)), static_cast<std::uint32_t>(row));
        }
        std::sort(entries_.begin(), entries_.end());
    }

    /// The first `most` of the rows that have this key, in order.
    [[nodiscard]] std::vector<std::size_t> rows_with(std::string_view key, std::size_t most = SIZE_MAX) const {
        const std::uint32_t hash = hash_of(key);
        std::vector<std::size_t> rows;
        for (auto entry = std::lower_bound(entries_.begin(), entries_.end(), Entry{hash, 0});
             entry != entries_.end() && entry->first == hash && rows.size() < most; ++entry) {
            if ((result_->*key_)(entry->second) == key) {
                rows.push_back(entry->second);
            }
        }
        return rows;
    }

private:
    using Entry = std::pair<std::uint32_t, std::uint32_t>; ///< a hash and a row

    static std::uint32_t hash_of(std::string_view key) {
        return static_cast<std::uint32_t>(std::hash<std::string_view>()(key));
    }

    const StoredResult* result_;
    Key key_;
    std::vector<Entry> entries_;
};

} // namespace sitehazard
