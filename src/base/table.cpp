#include "base/table.hpp"

#include "base/csv.hpp"
#include "base/error.hpp"
#include "base/number.hpp"

#include <mutex>
#include <set>
#include <stdexcept>

namespace sitehazard {
namespace {

struct TableShelf {
    std::mutex mutex;
    Tables replacements;
    std::set<std::string> read;
    std::vector<std::pair<std::string, std::function<void()>>> revisions;
    bool is_settled = false; ///< a job has been read, so other threads may be using the tables
};

TableShelf& table_shelf() {
    static TableShelf shelf;
    return shelf;
}

} // namespace

const std::string& TableRow::text(std::string_view column) const {
    const auto found = cells.find(column);
    if (found == cells.end()) {
        throw std::logic_error("a built-in table has no column " + std::string(column));
    }
    return found->second;
}

double TableRow::number(std::string_view column) const {
    return plain_number(text(column));
}

std::vector<TableRow> parse_table(std::string_view text) {
    while (text.starts_with('#')) {
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
    CsvReader reader(text, ',');
    std::vector<std::string> header;
    if (!reader.next(header)) {
        throw std::logic_error("a built-in table is missing");
    }
    std::vector<TableRow> rows;
    for (std::vector<std::string> cells; reader.next(cells);) {
        TableRow& row = rows.emplace_back();
        for (std::size_t i = 0; i < header.size(); ++i) {
            row.cells[header[i]] = cells.at(i);
        }
    }
    return rows;
}

std::vector<TableRow> built_in_table(std::string_view name) {
    TableShelf& shelf = table_shelf();
    const std::scoped_lock lock(shelf.mutex);
    shelf.read.emplace(name);
    const auto replaced = shelf.replacements.find(name);
    return replaced != shelf.replacements.end() ? replaced->second : parse_table(embedded_file(name));
}

std::vector<double> built_in_numbers(std::string_view name, std::string_view column) {
    std::vector<double> numbers;
    for (const TableRow& row : built_in_table(name)) {
        numbers.push_back(row.number(column));
    }
    return numbers;
}

void replace_tables(Tables tables) {
    TableShelf& shelf = table_shelf();
    std::vector<std::function<void()>> revisions;
    {
        const std::scoped_lock lock(shelf.mutex);
        std::set<std::string> fixed = shelf.read;
        for (const auto& [name, revise] : shelf.revisions) {
            if (!shelf.is_settled && tables.contains(name)) {
                fixed.erase(name);
                revisions.push_back(revise);
            }
        }
        for (const std::string& name : fixed) {
            const auto was = shelf.replacements.find(name);
            const auto now = tables.find(name);
            const bool had = was != shelf.replacements.end();
            if (had != (now != tables.end()) || (had && was->second != now->second)) {
                throw JobError("standards.tables: {} is already in use with other values. Start the program again.",
                               name);
            }
        }
        shelf.replacements = std::move(tables);
        shelf.is_settled = true;
    }
    for (const auto& revise : revisions) {
        revise();
    }
}

void revise_if_replaced(std::string name, std::function<void()> revise) {
    const std::scoped_lock lock(table_shelf().mutex);
    table_shelf().revisions.emplace_back(std::move(name), std::move(revise));
}

Curve::Curve(const std::vector<TableRow>& rows, std::string_view x, std::string_view y) {
    for (const TableRow& row : rows) {
        if (known(row.number(y))) {
            add(row.number(x), row.number(y));
        }
    }
}

double Curve::operator()(double x) const {
    if (!known(x)) {
        return no_value;
    }
    if (x <= points_.front().first) {
        return points_.front().second;
    }
    for (std::size_t i = 1; i < points_.size(); ++i) {
        if (x < points_[i].first) {
            const auto [x0, y0] = points_[i - 1];
            const auto [x1, y1] = points_[i];
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0);
        }
    }
    return points_.back().second;
}

LogCurve::LogCurve(const std::vector<TableRow>& rows, std::string_view x, std::string_view y) {
    for (const TableRow& row : rows) {
        curve_.add(std::log(row.number(x)), row.number(y));
    }
}

double LogCurve::operator()(double x) const {
    return curve_(std::log(x));
}

} // namespace sitehazard
