#include "job/tables/checked_table.hpp"

#include "base/error.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/gdal/digest.hpp"
#include "job/tables/cells.hpp"
#include "job/tables/sheet.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// A row of the checker's, and ours of the same key.
struct MatchedRow {
    const SavedSheet::Row* saved = nullptr;
    const TableRow* ours = nullptr; ///< null for one that we lack
    TableRow row;
};

/// The first cells of a row: "2021, 10".
std::string leading_cells(const OurTable& table, const TableRow& row, std::size_t count) {
    std::string text;
    for (const ColumnRule& column : std::span(table.columns).first(count)) {
        text += (&column == table.columns.data() ? "" : ", ") + plain_cell(column, row.text(column.name));
    }
    return text;
}

std::string row_name(const OurTable& table, const TableRow& row) {
    std::string text;
    for (const ColumnRule& column : std::span(table.columns).first(std::max<std::size_t>(table.key, 1))) {
        if (const std::string& cell = row.text(column.name); !cell.empty()) {
            append_item(text, column.name + " " + cell, ", ");
        }
    }
    return text.empty() ? "the first row" : text;
}

/// @throws ValueError if a class of land cover lacks a terrain category that its kind needs.
void check_cover_row(const TableRow& row) {
    const std::string& kind = row.text("kind");
    for (const auto& [column, text] : row.cells) {
        const bool is_needed = column == "tc_dense" ? kind == "built" || kind == "housing" : kind != "nodata";
        if (column.starts_with("tc") && is_needed && text.empty()) {
            throw ValueError("{}: it is empty. Give a terrain category.", column);
        }
    }
}

/// What no rule for a single column can see. @throws ValueError
void check_whole_row(const OurTable& table, const TableRow& row) {
    if (table.name == "wind/as4055_table") {
        const char letter = row.text("region") > "B" ? 'C' : 'N';
        for (const auto& [column, text] : row.cells) {
            if (column.starts_with('T') && text.size() == 2 && text.front() != letter) {
                throw ValueError("{}: region {} has only {} classes, and not {}.", column, row.text("region"), letter,
                                 text);
            }
        }
    } else if (table.name == "wind/regional_speed") {
        const auto speed = [&row](double years) {
            return row.number("a") - row.number("b") * std::pow(years, -row.number("k"));
        };
        if (speed(5) < 15 || !Range{30, 110}.contains(speed(500))) {
            throw ValueError("a, b and k give {:.0f} m/s at 5 years and {:.0f} m/s at 500, which is not plausible. "
                             "Check all three.",
                             speed(5), speed(500));
        }
    } else if (table.name == "earthquake/nzs1170_5_towns" && row.number("d_min_km") > row.number("d_max_km")) {
        throw ValueError("d_min_km is more than d_max_km. Exchange them.");
    } else if (table.name == "earthquake/nzs1170_5_towns" &&
               known(row.number("d_min_km")) != known(row.number("d_max_km"))) {
        throw ValueError("d_min_km and d_max_km go together. Give both, or neither.");
    } else if (table.name == "coast/offshore_islands" &&
               (row.number("west") >= row.number("east") || row.number("south") >= row.number("north"))) {
        throw ValueError("west must be less than east, and south less than north. Exchange them.");
    } else if (table.name == "climate/authorities" && known(row.number("milder_south_of")) &&
               !known(row.number("milder_zone"))) {
        throw ValueError("milder_south_of needs a milder_zone. Give one, or clear both.");
    } else if (table.name.starts_with("land_cover/")) {
        check_cover_row(row);
    } else if (table.name == "wind/lee_crests" && row.number("shadow_end_km") >= row.number("outer_end_km")) {
        throw ValueError("outer_end_km must be more than shadow_end_km, or empty.");
    }
}

class TableMatcher {
public:
    TableMatcher(const SavedSheet& sheet, const OurTable& table) : sheet_(&sheet), table_(&table) {
        for (const TableRow& row : table.rows) {
            by_key_[lower(leading_cells(table, row, table.key))] = &row;
        }
    }

    std::vector<MatchedRow> match() {
        std::vector<MatchedRow> rows;
        for (const SavedSheet::Row& saved : sheet_->rows) {
            try {
                rows.push_back(match_row(saved, rows.size()));
                check_whole_row(*table_, rows.back().row);
            } catch (const ValueError& error) {
                sheet_->fail(saved, error.what());
            }
        }
        check_complete(rows);
        if (table_->key > 0) {
            put_in_order(rows);
        }
        for (const ColumnRule& column : table_->columns) {
            if (column.is_ordered) {
                check_order(rows, column.name);
            }
        }
        return rows;
    }

private:
    void read_cells(std::span<const ColumnRule> columns, MatchedRow& matched) const {
        for (const ColumnRule& column : columns) {
            const std::string typed = sheet_->cell(*matched.saved, exported_name(column));
            try {
                matched.row.cells[column.name] = checked_cell(
                    *table_, column, typed, matched.ours != nullptr ? &matched.ours->text(column.name) : nullptr);
            } catch (const ValueError& error) {
                throw ValueError("{}: {}", exported_name(column), error.what());
            }
        }
    }

    MatchedRow match_row(const SavedSheet::Row& saved, std::size_t place) {
        MatchedRow matched{&saved};
        if (table_->key == 0 && place >= table_->rows.size()) {
            throw ValueError("this table has {} rows, and can have no more. Remove this one.", table_->rows.size());
        }
        if (table_->key == 0) {
            matched.ours = &table_->rows[place];
        } else {
            read_cells(std::span(table_->columns).first(table_->key), matched);
            const std::string key = lower(leading_cells(*table_, matched.row, table_->key));
            if (const auto [first, is_new] = seen_.emplace(key, saved.number); !is_new) {
                throw ValueError("{} is in row {} too. Keep one of them.", row_name(*table_, matched.row),
                                 first->second);
            }
            matched.ours = by_key_.contains(key) ? by_key_.at(key) : nullptr;
            if (matched.ours == nullptr && !may_add(matched.row)) {
                throw ValueError("the program has no use for a row for {}. Correct it, or remove it.",
                                 row_name(*table_, matched.row));
            }
        }
        read_cells(table_->columns, matched);
        return matched;
    }

    /// The place of our first row that differs from this in no more than the last column of its key.
    [[nodiscard]] std::size_t group_of(const TableRow& row) const {
        const auto group = [this](const TableRow& one) { return leading_cells(*table_, one, table_->key - 1); };
        return std::ranges::find(table_->rows, group(row), group) - table_->rows.begin();
    }

    [[nodiscard]] bool may_add(const TableRow& row) const {
        return table_->rows_are == OurTable::Rows::list ||
               (table_->rows_are == OurTable::Rows::more && group_of(row) < table_->rows.size());
    }

    void check_complete(const std::vector<MatchedRow>& rows) const {
        std::vector<const TableRow*> missing;
        for (const TableRow& ours : table_->rows) {
            if (std::ranges::count(rows, &ours, &MatchedRow::ours) == 0) {
                missing.push_back(&ours);
            }
        }
        if (table_->rows_are == OurTable::Rows::list ? 2 * missing.size() > table_->rows.size() : !missing.empty()) {
            throw JobError("{}: it lacks the row for {}{}. Copy what is missing from a new export.", sheet_->path,
                           row_name(*table_, *missing.front()),
                           missing.size() > 1 ? fmt::format(", and {} more", missing.size() - 1) : "");
        }
    }

    /// Sorting a spreadsheet changes nothing.
    void put_in_order(std::vector<MatchedRow>& rows) const {
        const std::string& last = table_->columns[table_->key - 1].name;
        std::ranges::sort(rows, {}, [&](const MatchedRow& one) {
            if (table_->rows_are == OurTable::Rows::more) {
                return std::tuple(group_of(one.row), one.row.number(last), std::string());
            }
            return one.ours != nullptr
                       ? std::tuple(static_cast<std::size_t>(one.ours - table_->rows.data()), 0.0, std::string())
                       : std::tuple(table_->rows.size(), 0.0, leading_cells(*table_, one.row, table_->key));
        });
    }

    /// Compares each step from row to row with ours over the same stretch.
    void check_order(const std::vector<MatchedRow>& rows, const std::string& column) const {
        const auto has_ours = [](const MatchedRow& one) { return one.ours != nullptr; };
        for (auto row = std::next(rows.begin()); row != rows.end(); ++row) {
            const auto from = std::find_if(std::make_reverse_iterator(row), rows.rend(), has_ours);
            const auto to = std::find_if(row, rows.end(), has_ours);
            const MatchedRow& before = *std::prev(row);
            if (from == rows.rend() || to == rows.end() ||
                (table_->key > 0 && group_of(from->row) != group_of(to->row))) {
                continue;
            }
            const double trend = to->ours->number(column) - from->ours->number(column);
            if (trend * (row->row.number(column) - before.row.number(column)) < 0) {
                const bool is_later = !has_ours(*row) || row->row.text(column) != row->ours->text(column);
                sheet_->fail(is_later ? *row->saved : *before.saved,
                             fmt::format("{} goes from {} in row {} to {} in row {}, where it should {}. Check both.",
                                         column, before.row.text(column), before.saved->number, row->row.text(column),
                                         row->saved->number, trend > 0 ? "rise" : "fall"));
            }
        }
    }

    const SavedSheet* sheet_;
    const OurTable* table_;
    std::map<std::string, const TableRow*> by_key_;
    std::map<std::string, std::size_t> seen_;
};

std::string shown_cell(const ColumnRule& column, const TableRow& row) {
    const std::string& text = row.text(column.name);
    if (text.empty()) {
        return "empty";
    }
    return column.kind == ColumnRule::Kind::text ? quote(text) : text;
}

/// A path is known by its fingerprint, so that two edits of it are told apart.
std::string cell_difference(const ColumnRule& column, const MatchedRow& matched) {
    if (column.kind == ColumnRule::Kind::path) {
        return fmt::format("its shape is drawn anew ({})", digest_of(matched.row.text(column.name)).substr(5, 8));
    }
    return fmt::format("{} is {}{}", column.name, shown_cell(column, matched.row),
                       matched.ours != nullptr ? " (ours " + shown_cell(column, *matched.ours) + ")" : "");
}

std::vector<std::string> differences_of(const OurTable& table, const std::vector<MatchedRow>& rows) {
    std::vector<std::string> differences;
    for (const MatchedRow& matched : rows) {
        std::string cells;
        for (const ColumnRule& column : std::span(table.columns).subspan(matched.ours != nullptr ? 0 : table.key)) {
            if (matched.row.text(column.name) != (matched.ours != nullptr ? matched.ours->text(column.name) : "")) {
                append_item(cells, cell_difference(column, matched), ", ");
            }
        }
        if (matched.ours == nullptr || !cells.empty()) {
            differences.push_back(fmt::format("{}{}: {}", row_name(table, matched.row),
                                              matched.ours != nullptr ? "" : " is added", cells));
        }
    }
    for (const TableRow& ours : table.rows) {
        if (std::ranges::count(rows, &ours, &MatchedRow::ours) == 0) {
            differences.push_back(row_name(table, ours) + " is removed");
        }
    }
    return differences;
}

std::vector<std::string> exported_names(const OurTable& table) {
    std::vector<std::string> names;
    std::ranges::transform(table.columns, std::back_inserter(names), exported_name);
    return names;
}

} // namespace

CheckedTable CheckedTable::read(const std::string& path, const OurTable& ours) {
    const SavedSheet sheet = SavedSheet::read(path, exported_names(ours));
    if (constexpr std::size_t most_rows = 5000; sheet.rows.size() > most_rows) {
        sheet.fail(sheet.rows[most_rows], fmt::format("a table may have up to {} rows. Remove the rest.", most_rows));
    }
    std::vector<MatchedRow> rows = TableMatcher(sheet, ours).match();
    CheckedTable table{.differences = differences_of(ours, rows)};
    for (MatchedRow& matched : rows) {
        table.rows.push_back(std::move(matched.row));
    }
    return table;
}

std::string table_fingerprint(const OurTable& ours, const std::vector<TableRow>& rows) {
    std::string all;
    for (const TableRow& row : rows) {
        all += leading_cells(ours, row, ours.columns.size()) + '\n';
    }
    return digest_of(all);
}

std::string exported_table(const OurTable& ours) {
    SavedSheet sheet{.names = exported_names(ours)};
    for (const TableRow& row : ours.rows) {
        SavedSheet::Row& saved = sheet.rows.emplace_back();
        for (const ColumnRule& column : ours.columns) {
            saved.cells.push_back(exported_cell(column, row.text(column.name)));
        }
    }
    return sheet.text();
}

} // namespace sitehazard
