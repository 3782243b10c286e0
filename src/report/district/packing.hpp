#pragma once

#include "report/district/result_table.hpp"

// A table in few enough bytes for a page, and in a form that the page can read a cell at a time without unpacking the
// rest. data/templates/district_data.js is the reader. Digits are the 64 of RFC 4648's alphabet for addresses.
namespace sitehazard {

/// A column's distinct values as they are shown, and each row's place among them.
struct PackedColumn {
    std::vector<std::string> labels;
    int width = 0;     ///< digits to a row. With none, there is one label for all rows or one for each
    std::string codes; ///< the most significant digit first
};

/// Numbers are rounded to `decimals`; with none given, they are shown as short as they can be.
PackedColumn pack_column(std::size_t rows, const std::function<Cell(std::size_t)>& cell, std::optional<int> decimals);

/// Positions and outlines are whole millionths of a degree, each as a step from the one before. A number is zigzag
/// coded, five bits to a digit from the least, and the sixth bit says that more follow.
class ShapePacker {
public:
    /// `middle` is a longitude, within 180 degrees of which all others are kept.
    explicit ShapePacker(double middle) : middle_(middle) {}

    /// 0 for no position, else 1 and its step.
    void add_position(Point position);
    /// The number of rings, and for each the number of corners and their steps.
    void add_outline(const Rings& rings);

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    void add_number(std::int64_t number);
    void add_step(Point position);

    double middle_;
    std::int64_t x_ = 0;
    std::int64_t y_ = 0;
    std::string text_;
};

} // namespace sitehazard
