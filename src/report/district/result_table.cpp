#include "report/district/result_table.hpp"

#include "base/number.hpp"
#include "standards/country.hpp"

namespace sitehazard {

double ResultColumn::number(std::size_t row) const {
    const Cell cell = at(row);
    return std::holds_alternative<double>(cell) ? std::get<double>(cell) : plain_number(to_text(cell));
}

std::vector<std::string> assessment_columns(const ResultTable& table, std::string_view ending) {
    std::vector<std::string> names;
    for (const Field& field : table.fields) {
        // A kept column such as road_grade has no status beside it.
        if (field.name.ends_with(ending) &&
            ResultColumn(table, field.name.substr(0, field.name.size() - ending.size()) + "_status").index()) {
            names.push_back(field.name);
        }
    }
    return names;
}

std::vector<std::string> priority_columns(const ResultTable& table) {
    std::vector<std::string> names;
    for (const Field& field : table.fields) {
        if (ResultColumn(table, field.name + "_reasons").index() &&
            ResultColumn(table, field.name + "_score").index()) {
            names.push_back(field.name);
        }
    }
    return names;
}

bool mostly_australian(const ResultTable& table) {
    std::ptrdiff_t balance = 0;
    for (std::size_t row = 0; row < table.size; ++row) {
        const Country country = country_at(table.position(row));
        balance += country == Country::australia ? 1 : 0;
        balance -= country == Country::new_zealand ? 1 : 0;
    }
    return balance > 0;
}

std::vector<LackingColumn> lacking_columns(const ResultTable& table) {
    std::vector<LackingColumn> columns{{mostly_australian(table) ? "wind_class" : "wind_zone",
                                        "no site has a wind zone or class, or is listed for one"},
                                       {"soil_class", "no site has a soil class, or is listed for one"},
                                       {"flags", "a site's own cautions are not shown, and do not put it on a list"},
                                       {"vsit_max", "there are no speeds, and the lists are not in their order"},
                                       {"vsit_dir", "nothing is said of what makes a site windy"},
                                       {"zone_change", "no site is listed for being above an existing zone map"}};
    std::erase_if(columns, [&table](const LackingColumn& one) { return ResultColumn(table, one.name).index(); });
    return columns;
}

std::vector<std::string> flag_codes(std::string_view cell) {
    std::vector<std::string> codes;
    while (!cell.empty()) {
        const std::size_t end = std::min(cell.find(';'), cell.size());
        codes.emplace_back(cell.substr(0, end));
        cell.remove_prefix(std::min(end + 1, cell.size()));
    }
    return codes;
}

} // namespace sitehazard
