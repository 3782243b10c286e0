#pragma once

#include "report/district/result_table.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// A table in few enough bytes for a page, and in a form that the page can read a cell at a time without unpacking the
// rest. data/templates/district_data.js is the reader. Digits are the 64 of RFC 4648's alphabet for addresses.
namespace sitehazard {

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

struct PackedTable {
    std::string json;                  ///< safe in a script element. Over the budget if what is essential does not fit
    std::vector<std::string> left_out; ///< columns that did not fit
    bool outlines_left_out = false;
};

/// Packs the positions, the outlines and every column but the coordinates and those of the label. To keep within
/// `budget` bytes it leaves out the largest that are not `essential`. `middle` is as for ShapePacker.
PackedTable pack_table(const ResultTable& table, const std::vector<std::string>& essential, double middle,
                       std::size_t budget);

/// End to end, with no memory to spare: they may be most of a page.
std::string joined_parts(const std::vector<std::string_view>& parts);

/// The decimals that a page shows of a column. None for one that is not built in.
std::optional<int> decimals_shown(std::string_view column);

} // namespace sitehazard
