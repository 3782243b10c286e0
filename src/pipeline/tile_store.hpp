#pragma once

#include "model/bytes.hpp"
#include "model/summary.hpp"
#include "pipeline/scratch_file.hpp"
#include "pipeline/site.hpp"
#include "pipeline/spool.hpp"

namespace sitehazard {

/// One result row as it is stored. Its views point into the stored bytes.
struct StoredRow {
    std::int64_t row = 0;
    std::string_view wkb;
    std::string_view cells; ///< the result columns, then the kept ones

    static StoredRow take(ByteReader& bytes) { return {bytes.get<std::int64_t>(), bytes.text(), bytes.text()}; }
};

/// The rows of one tile, and their counts.
struct FinishedTile {
    TileKey key;
    std::string rows;
    Tally tally;

    void add(const Site& site, const SiteResult& result);
};

/// Every finished tile of a run, on disk, with its rows keyed by input row.
class TileStore {
public:
    TileStore(const std::string& folder, std::size_t row_count) : file_(folder), rows_(row_count) {}

    /// For one thread at a time.
    void put(const FinishedTile& tile);

    [[nodiscard]] std::size_t row_count() const { return rows_.size(); }
    [[nodiscard]] const Tally& tally() const { return tally_; }

    /// Stored rows from `first` up to `end`, in input order. Any thread may call this once every tile is in.
    [[nodiscard]] std::string read(std::size_t first, std::size_t end) const;

private:
    ScratchFile file_;
    std::vector<Extent> rows_;
    Tally tally_;
};

} // namespace sitehazard
