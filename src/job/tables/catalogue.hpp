#pragma once

#include "base/table.hpp"
#include "base/value.hpp"

#include <cstdint>
#include <set>

namespace sitehazard {

/// What a checker may put in one column.
struct ColumnRule {
    enum class Kind : std::uint8_t { text, word, number, path };

    std::string name;
    Kind kind = Kind::text;
    bool may_be_blank = false;
    bool is_optional = false; ///< of a number: it may be cleared where we give one
    bool is_ordered = false;
    bool is_whole = false;       ///< of a number: a class, and not a measure
    Range range;                 ///< of a number
    bool has_lists = false;      ///< of a word: several may stand between bars
    std::set<std::string> words; ///< those that it may hold
};

/// One of the tables or maps under data/, as compiled in.
struct OurTable {
    enum class Rows : std::uint8_t { fixed, more, list };

    std::string name;  ///< "wind/terrain_multiplier"
    std::string about; ///< the remarks at its head
    std::vector<ColumnRule> columns;
    std::vector<TableRow> rows;
    Rows rows_are = Rows::fixed;
    std::size_t key = 0; ///< how many of the first columns tell its rows apart; 0 if none do

    /// Its path under data/, and in a folder of tables.
    [[nodiscard]] std::string file() const { return name + ".csv"; }
    /// "AS/NZS 1170.2 Table 4.1", or failing a clause the first sentence of its remarks.
    [[nodiscard]] std::string clause() const;
    /// "recalled or estimated (4 of 6 rows); 1 source (2 of 6 rows)"
    [[nodiscard]] std::string evidence() const;
};

/// Every table and map on which a result can rest, those with the weakest evidence first.
const std::vector<OurTable>& our_tables();

} // namespace sitehazard
