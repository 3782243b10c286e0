#include "results/state/tile_store.hpp"

#include "hazards/catalogue.hpp"
#include "model/site/columns.hpp"

namespace sitehazard {

void FinishedTile::add(const Site& site, const SiteResult& result) {
    thread_local std::string cells;
    cells.clear();
    for (const Column& column : result_columns()) {
        put_cell(cells, column.value(result));
    }
    put(rows, site.row);
    put_text(rows, site.wkb);
    put_text(rows, cells.append(result.assessed).append(site.kept));
    tally.add(site.row, result);
}

std::string FinishedTile::checkpoint() && {
    std::string counts;
    tally.put(counts);
    put(counts, rows.size());
    return std::move(rows) + counts;
}

FinishedTile FinishedTile::from_checkpoint(CheckpointStore::Id id, std::string checkpoint) {
    FinishedTile tile{id, std::move(checkpoint)};
    const std::string_view bytes = tile.rows;
    const auto rows_size = ByteReader(bytes.substr(bytes.size() - sizeof(std::size_t))).get<std::size_t>();
    ByteReader counts(bytes.substr(rows_size));
    tile.tally = Tally::take(counts);
    tile.rows.resize(rows_size);
    return tile;
}

void TileStore::add(const FinishedTile& tile) {
    const std::uint64_t end = checkpoints_->range_of(tile.id).offset + tile.rows.size();
    for (ByteReader bytes(tile.rows); !bytes.done();) {
        const std::size_t left = bytes.rest().size();
        const std::int64_t row = StoredRow::take(bytes).row;
        if (rows_.at(row).size > 0) {
            throw RunError("input row {} is in two parts, so the sites changed between them. Run every shard again.",
                           row + 1);
        }
        rows_[row] = {end - left, left - bytes.rest().size()};
    }
    tally_.add(tile.tally);
}

std::string TileStore::read(std::size_t first, std::size_t end) const {
    std::string rows;
    while (first < end) {
        ByteRange run = rows_[first++];
        for (; first < end && rows_[first].offset == run.end(); ++first) {
            run.size += rows_[first].size;
        }
        checkpoints_->read(run, rows);
    }
    return rows;
}

} // namespace sitehazard
