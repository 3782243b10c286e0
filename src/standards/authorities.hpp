#pragma once

#include "base/table.hpp"

namespace sitehazard {

/// A built-in table with a row for each of New Zealand's councils, in its columns `authority` and `also`.
class AuthorityTable {
public:
    explicit AuthorityTable(std::string_view name);

    /// By a name as layers write it: "Waipa District", "WAIPĀ DISTRICT COUNCIL". Null if there is none.
    [[nodiscard]] const TableRow* find(std::string_view name) const;
    /// "Did you mean ...? ", or nothing.
    [[nodiscard]] std::string hint_for(std::string_view name) const;

private:
    std::vector<TableRow> rows_;
    std::map<std::string, std::size_t> by_key_;
};

/// Some names of columns, followed by those under which layers give the names of councils.
std::vector<std::string> with_authority_columns(std::vector<std::string> names);

/// Whether it is Stats NZ's name for the ground and water that no council has.
bool is_outside_authorities(std::string_view name);

} // namespace sitehazard
