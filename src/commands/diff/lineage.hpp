#pragma once

#include "base/notices.hpp"
#include "results/stored_result.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace sitehazard {

/// Which site of an old result is which of a new one, and which parcels came from which.
class Lineage {
public:
    /// Both results need their geometry.
    Lineage(const StoredResult& before, const StoredResult& after, Notices& notices);

    /// The row of the same site in the other result, if it is there.
    [[nodiscard]] std::optional<std::size_t> old_row(std::size_t new_row) const {
        return if_matched(old_rows_[new_row]);
    }
    [[nodiscard]] std::optional<std::size_t> new_row(std::size_t old_row) const {
        return if_matched(new_rows_[old_row]);
    }

    /// The parcels of the other result that share a parcel's ground, where ids came or went.
    struct Kin {
        std::vector<std::size_t> rows; ///< the one that shares most comes first
        std::string_view link;         ///< subdivided, merged, renumbered or redrawn
    };
    [[nodiscard]] Kin parents(std::size_t new_row) const;
    [[nodiscard]] Kin children(std::size_t old_row) const;

private:
    static constexpr std::uint32_t unmatched = UINT32_MAX;
    static std::optional<std::size_t> if_matched(std::uint32_t row) {
        return row != unmatched ? std::optional<std::size_t>(row) : std::nullopt;
    }

    struct Tie {
        std::uint32_t own_row;
        std::uint32_t other_row;
        double own_share;
        double other_share;
    };
    using Ties = std::vector<Tie>; ///< by their own rows, and then with the one that shares most first
    static std::span<const Tie> ties_of(std::size_t row, const Ties& ties);

    void match_ids(const StoredResult& before, const StoredResult& after, Notices& notices);
    void link_parcels(const StoredResult& before, const StoredResult& after, Notices& notices);
    static Kin kin_of(std::size_t row, const Ties& own, const Ties& back, std::string_view to_many,
                      std::string_view from_many);

    std::vector<std::uint32_t> old_rows_;
    std::vector<std::uint32_t> new_rows_;
    Ties parents_;
    Ties children_;
};

/// Metres between the positions of two sites. no_value if either has none.
double metres_moved(Point before, Point after);

} // namespace sitehazard
