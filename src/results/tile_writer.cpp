#include "results/tile_writer.hpp"

#include "base/text.hpp"
#include "gis/writers/seal.hpp"
#include "gis/writers/vector_tiles.hpp"

#include <algorithm>
#include <cmath>

namespace sitehazard {
namespace {

/// With our numbers rounded as in text, so that a viewer shows no noise and a tile stores each value once.
void put_rounded_cells(std::string& rounded, std::string_view cells, const TableRows& table) {
    ByteReader bytes(cells);
    for (std::size_t i = 0; !bytes.done(); ++i) {
        Cell cell = get_cell(bytes);
        if (auto* real = std::get_if<double>(&cell); real != nullptr && table.is_rounded(i)) {
            const double scale = table.schema.fields[i].type == FieldType::degrees ? 1e7 : 1e4;
            *real = std::round(*real * scale) / scale;
        }
        put_cell(rounded, cell);
    }
}

/// "2 ('a', 'b')", from the rows' places in rising order.
std::string count_with_ids(const TableRows& table, const std::vector<std::size_t>& rows) {
    constexpr std::size_t most_named = 5;
    const auto id = std::ranges::find(table.schema.fields, "site_id", &Field::name) - table.schema.fields.begin();
    std::vector<std::string> ids;
    std::size_t place = 0;
    table.for_each([&](const StoredRow& row) {
        if (ids.size() < std::min(most_named, rows.size()) && rows[ids.size()] == place) {
            ByteReader bytes(row.cells);
            Cell cell = get_cell(bytes);
            for (std::ptrdiff_t i = 0; i < id && !bytes.done(); ++i) {
                cell = get_cell(bytes);
            }
            ids.push_back(quote(to_text(cell)));
        }
        ++place;
    });
    return fmt::format("{} ({}{})", rows.size(), join(ids), rows.size() > most_named ? " and others" : "");
}

} // namespace

void write_tiles(const Output& output, const TableRows& table, Notices& notices) {
    const RowSource rows = [&table](const auto& visit) {
        std::string cells;
        table.for_each([&](const StoredRow& row) {
            cells.clear();
            put_rounded_cells(cells, row.cells, table);
            visit(row.wkb, cells);
        });
    };
    const Schema& schema = table.schema;
    const WrittenTiles written =
        write_vector_tiles({output.staged(), output.path(), schema, table.metadata}, rows, output.scratch());
    if (is_ours_to_replace(output.stem() + tile_style_suffix)) {
        output.write(output.companion(tile_style_suffix),
                     sealed(maplibre_style(written.tiles, schema.notes, schema.styles, seal_words)));
    }
    if (!written.unplaced.empty()) {
        notices.add("tiles_lack_sites", fmt::format("Sites that are not in the tiles, for want of a position: {}.",
                                                    count_with_ids(table, written.unplaced)));
    }
    if (!written.as_points.empty()) {
        notices.add("tiles_slivers", fmt::format("Sites too thin for the tiles' grid, and so drawn as points: {}.",
                                                 count_with_ids(table, written.as_points)));
    }
}

} // namespace sitehazard
