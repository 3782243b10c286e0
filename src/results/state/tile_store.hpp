#pragma once

#include "base/cell.hpp"
#include "model/run/summary.hpp"
#include "model/site/site.hpp"
#include "results/formats/formats.hpp"
#include "results/state/checkpoint_store.hpp"

namespace sitehazard {

/// The rows of one tile, and their counts.
struct FinishedTile {
    CheckpointStore::Id id = 0;
    std::string rows;
    Tally tally;

    void add(const Site& site, const SiteResult& result);

    /// The rows come first, so that TileStore can read them in place.
    [[nodiscard]] std::string checkpoint() &&;
    static FinishedTile from_checkpoint(CheckpointStore::Id id, std::string checkpoint);
};

/// The saved tiles of a run, with their rows keyed by input row.
class TileStore {
public:
    TileStore(const CheckpointStore& checkpoints, std::size_t row_count)
        : checkpoints_(&checkpoints), rows_(row_count) {}

    /// Takes in a tile that has been saved. For one thread at a time. @throws RunError if a row is here already.
    void add(const FinishedTile& tile);

    /// Of the input. A shard has only tally().sites of them.
    [[nodiscard]] std::size_t row_count() const { return rows_.size(); }
    [[nodiscard]] const Tally& tally() const { return tally_; }

    /// The rows that it has from `first` up to `end`, in input order. Any thread may call this once every tile is in.
    [[nodiscard]] std::string read(std::size_t first, std::size_t end) const;

private:
    const CheckpointStore* checkpoints_;
    std::vector<ByteRange> rows_;
    Tally tally_;
};

} // namespace sitehazard
