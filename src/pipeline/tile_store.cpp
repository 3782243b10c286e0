#include "pipeline/tile_store.hpp"

#include "model/columns.hpp"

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

void TileStore::put(const FinishedTile& tile) {
    const Extent whole = file_.append(tile.rows);
    for (ByteReader bytes(tile.rows); !bytes.done();) {
        const std::size_t left = bytes.rest().size();
        const StoredRow row = StoredRow::take(bytes);
        rows_.at(row.row) = {whole.offset + whole.size - left, left - bytes.rest().size()};
    }
    tally_.add(tile.tally);
}

std::string TileStore::read(std::size_t first, std::size_t end) const {
    std::string rows;
    while (first < end) {
        Extent run = rows_[first++];
        for (; first < end && rows_[first].offset == run.offset + run.size; ++first) {
            run.size += rows_[first].size;
        }
        file_.read(run, rows);
    }
    return rows;
}

} // namespace sitehazard
