#include "model/run/table_checks.hpp"

#include "base/text.hpp"
#include "model/run/checks_in_use.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

namespace sitehazard {
namespace {

struct ChecksInUse {
    std::mutex mutex;
    TableChecks checks;
};

ChecksInUse& checks_in_use() {
    static ChecksInUse in_use;
    return in_use;
}

/// "A. Engineer on 2026-03-01 and B. Engineer between 2026-03-02 and 2026-04-10"
std::string checkers_text(const std::vector<TableCheck>& tables) {
    std::map<std::string, std::set<std::string>> days;
    for (const TableCheck& table : tables) {
        if (table.is_checked) {
            days[table.checked_by].insert(table.checked_on);
        }
    }
    std::string text;
    for (const auto& [name, own] : days) {
        append_item(text,
                    own.size() == 1 ? fmt::format("{} on {}", name, *own.begin())
                                    : fmt::format("{} between {} and {}", name, *own.begin(), *own.rbegin()),
                    name == days.rbegin()->first ? " and " : ", ");
    }
    return text;
}

} // namespace

bool TableChecks::is_checked(std::string_view name) const {
    return std::any_of(tables.begin(), tables.end(),
                       [name](const TableCheck& table) { return table.is_checked && table.name == name; });
}

std::string TableChecks::sentence() const {
    if (are_built_in()) {
        return "The tables are the program's own, from public sources; nobody has checked them against the standards.";
    }
    const auto checked = std::count_if(tables.begin(), tables.end(), [](auto& table) { return table.is_checked; });
    const auto changed =
        std::count_if(tables.begin(), tables.end(), [](auto& table) { return !table.differences.empty(); });
    const std::string differ =
        changed == 0 ? "" : fmt::format("; {} differ{} from the program's own", changed, changed == 1 ? "s" : "");
    if (checked == 0) {
        return fmt::format("The job supplies the tables, but records no check of them against the standards{}.",
                           differ);
    }
    if (checked == std::ssize(tables)) {
        return fmt::format("All {} tables are recorded as checked by {}{}. The equations are not part of that check.",
                           checked, checkers_text(tables), differ);
    }
    return fmt::format(
        "Of the {} tables, {} {} recorded as checked by {}, and the rest are unchecked, as are the equations{}.",
        tables.size(), checked, checked == 1 ? "is" : "are", checkers_text(tables), differ);
}

TableChecks tables_in_use() {
    const std::scoped_lock lock(checks_in_use().mutex);
    return checks_in_use().checks;
}

bool is_table_checked(std::string_view name) {
    const std::scoped_lock lock(checks_in_use().mutex);
    return checks_in_use().checks.is_checked(name);
}

void set_tables_in_use(TableChecks checks) {
    const std::scoped_lock lock(checks_in_use().mutex);
    checks_in_use().checks = std::move(checks);
}

} // namespace sitehazard
