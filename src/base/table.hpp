#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// One row of a small table, by column name.
struct TableRow {
    std::map<std::string, std::string, std::less<>> cells;

    /// @throws std::logic_error if the table has no such column.
    [[nodiscard]] const std::string& text(std::string_view column) const;
    /// no_value for an empty cell.
    [[nodiscard]] double number(std::string_view column) const;

    bool operator==(const TableRow&) const = default;
};

/// Comma-separated text with a header, after any lines that start with '#'.
std::vector<TableRow> parse_table(std::string_view text);

/// The text of a file under data/, by its path there; empty if there is none.
std::string_view embedded_file(std::string_view name);
/// The paths of all those files.
std::vector<std::string_view> embedded_names();
/// A table compiled in from data/, or the one that replace_tables() has put in its place.
std::vector<TableRow> built_in_table(std::string_view name);

/// One column of numbers of such a table.
std::vector<double> built_in_numbers(std::string_view name, std::string_view column);

/// By their paths under data/.
using Tables = std::map<std::string, std::vector<TableRow>, std::less<>>;

/// Puts these in place of the compiled-in tables, for the whole process. Callers keep what they make of a table, so
/// this must come first. @throws JobError if it would change a table that has been read.
void replace_tables(Tables tables);
/// For the few tables that declarations read before any job is: has the first replace_tables() call `revise`, if it
/// changes that table, and not throw. They are called in the order in which they came.
void revise_if_replaced(std::string name, std::function<void()> revise);

/// Straight lines between points in rising order of x, and level beyond the ends.
class Curve {
public:
    Curve() = default;
    Curve(std::initializer_list<std::pair<double, double>> points) : points_(points) {}
    Curve(const std::vector<TableRow>& rows, std::string_view x, std::string_view y);

    void add(double x, double y) { points_.emplace_back(x, y); }
    [[nodiscard]] double operator()(double x) const;

private:
    std::vector<std::pair<double, double>> points_;
};

/// A Curve against the logarithm of x, as for factors by return period.
class LogCurve {
public:
    LogCurve(const std::vector<TableRow>& rows, std::string_view x, std::string_view y);

    [[nodiscard]] double operator()(double x) const;

private:
    Curve curve_;
};

} // namespace sitehazard
