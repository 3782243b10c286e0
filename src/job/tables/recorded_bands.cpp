#include "job/tables/recorded_bands.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

constexpr std::array band_tables{"wind/nzs3604_zones.csv", "wind/as4055_classes.csv"};
constexpr const char* band_limit = "max_uls_m_s";

} // namespace

std::map<std::string, std::vector<double>> changed_bands(const Tables& changed) {
    std::map<std::string, std::vector<double>> bands;
    for (const char* name : band_tables) {
        if (const auto table = changed.find(name); table != changed.end()) {
            for (const TableRow& row : table->second) {
                bands[name].push_back(row.number(band_limit));
            }
        }
    }
    return bands;
}

void use_recorded_bands(const std::string& record) {
    using Json = nlohmann::json;
    const Json whole = Json::parse(record, nullptr, false);
    const Json::json_pointer place("/inputs/standards.tables/bands");
    const Json bands = whole.contains(place) ? whole.at(place) : Json();
    Tables tables;
    for (const char* name : band_tables) {
        std::vector<TableRow> rows = parse_table(embedded_file(name));
        const Json limits = bands.contains(name) ? bands.at(name) : Json();
        if (limits.is_array() && limits.size() == rows.size() &&
            std::all_of(limits.begin(), limits.end(), [](const Json& limit) { return limit.is_number(); })) {
            for (std::size_t i = 0; i < rows.size(); ++i) {
                rows[i].cells[band_limit] = fmt::format("{}", limits[i].get<double>());
            }
            tables[name] = std::move(rows);
        }
    }
    replace_tables(std::move(tables));
}

} // namespace sitehazard
