#pragma once

#include "base/cell.hpp"
#include "model/geometry/geometry.hpp"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace sitehazard {

/// The rows of a result, wherever they are held.
struct ResultTable {
    std::size_t size = 0;
    std::vector<Field> fields;
    std::function<Cell(std::size_t row, std::size_t column)> cell;
    std::function<Point(std::size_t row)> position;    ///< longitude and latitude, or no_point
    std::function<Rings(std::size_t row)> outline;     ///< likewise; empty for a point
    std::function<std::string(std::size_t row)> label; ///< how people name a site. Unset if all go by their ids
    std::vector<std::size_t> label_columns;            ///< the places of the columns that the label shows whole
};

/// One column of a table. If the table lacks it, every cell is empty.
class ResultColumn {
public:
    ResultColumn(const ResultTable& table, std::string_view name) : table_(&table) {
        for (std::size_t i = 0; i < table.fields.size() && !index_; ++i) {
            index_ = table.fields[i].name == name ? std::optional(i) : std::nullopt;
        }
    }

    [[nodiscard]] std::optional<std::size_t> index() const { return index_; }
    [[nodiscard]] std::string text(std::size_t row) const { return to_text(at(row)); }
    /// Text is read as a number where it can be, since a CSV does not say which columns hold them.
    [[nodiscard]] double number(std::size_t row) const;

private:
    [[nodiscard]] Cell at(std::size_t row) const { return index_ ? table_->cell(row, *index_) : Cell(); }

    const ResultTable* table_;
    std::optional<std::size_t> index_;
};

/// The assessments' columns that have an ending such as "_grade".
std::vector<std::string> assessment_columns(const ResultTable& table, std::string_view ending);
std::vector<std::string> priority_columns(const ResultTable& table);

/// Whether more of its sites lie in Australia than in New Zealand.
bool mostly_australian(const ResultTable& table);

/// A column that a report needs, and what it cannot say without it.
struct LackingColumn {
    std::string_view name;
    std::string_view cost;
};

/// As of a result that was trimmed for publishing.
std::vector<LackingColumn> lacking_columns(const ResultTable& table);

/// The codes in a cell of the column `flags`.
std::vector<std::string> flag_codes(std::string_view cell);

} // namespace sitehazard
