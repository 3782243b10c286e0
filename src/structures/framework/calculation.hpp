#pragma once

#include "model/run/title_block.hpp"
#include "model/site/ledger.hpp"
#include "structures/framework/drawing.hpp"

#include <string>
#include <vector>

namespace sitehazard {

/// One level of the tables that hold a value: a row of a list, or with no `row` a single table.
struct Place {
    std::string list;
    std::string row;

    bool operator==(const Place&) const = default;
};

/// One input or step of a calculation.
struct Quantity {
    std::vector<Place> within;
    std::string key;
    std::string meaning;
    std::string formula;
    std::string reference;
    std::string unit;
    double number = no_value;
    std::string word; ///< in place of a number
    Source source = Source::none;
    bool is_input = false;
    double replaced = no_value; ///< the value that an override or a given value displaced
    std::string reason;         ///< for an override

    /// "levels.Roof.weight": its name in [overrides] and in JSON.
    [[nodiscard]] std::string path() const;
    /// The value for people, without its unit: rounded, or as it was typed. Empty for an empty cell.
    [[nodiscard]] std::string shown() const;
    /// "overridden; was 0.5976", "default", "from the site". Empty for a typed input or a computed step.
    [[nodiscard]] std::string remark() const;
};

/// The same quantities for each row of a list.
struct QuantityTable {
    struct Row {
        std::string name;
        std::vector<Quantity> cells; ///< one for each column; Source::none where the row has no such value
    };

    std::string caption;
    std::vector<Quantity> columns; ///< their key, meaning, formula, reference and unit
    std::vector<Row> rows;
};

/// Shown in this order: the heading, the lines, the tables. With no heading it continues the part before.
struct CalculationPart {
    std::string heading;
    std::vector<Quantity> lines;
    std::vector<QuantityTable> tables;
};

/// What a reader wants before the working: a small table of rounded values, some sentences, or both.
struct CalculationSummary {
    std::string title;
    std::vector<std::string> heads;             ///< of the columns; none for a list of pairs
    std::vector<std::vector<std::string>> rows; ///< each starts with its label
    std::string text;
};

/// A finished calculation, as plain text and numbers. All of it may hold users' text.
struct Calculation {
    std::string calculator; ///< "iep"
    std::string method;     ///< the calculator's title
    std::string title;      ///< the case's own; may be empty
    std::string site;       ///< where the site criteria came from; may be empty
    std::string worked_on;  ///< 2026-01-31; empty within a site's report, which has its own
    TitleBlock title_block;
    std::vector<CalculationSummary> summaries;
    std::vector<Drawing> drawings;
    std::vector<CalculationPart> inputs;
    std::vector<CalculationPart> steps;
    std::vector<Quantity> results; ///< the headline steps again
    std::string governs;
    std::string verdict;
    std::vector<std::string> warnings;
    std::vector<std::string> notes; ///< assumptions, the limits of the method, and the key to the evidence marks
};

/// A derived value as a sheet prints it: three significant figures, but every digit before the point, and three
/// decimals for a factor under 10. Zeros at the end are dropped only if the value is exact.
std::string rounded(double number, std::string_view unit);

/// A %NBS as a whole number. It is rounded down, so that it never seems to reach a limit that it falls short of.
std::string rounded_nbs(double nbs);

} // namespace sitehazard
