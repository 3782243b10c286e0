#include "standards/wind/land_cover.hpp"

#include "base/number.hpp"
#include "base/table.hpp"
#include "base/text.hpp"

namespace sitehazard {

std::string class_key(const Cell& cell) {
    const std::string text = lower(trim(to_text(cell)));
    const double number = plain_number(text);
    return known(number) ? fmt::format("{}", number) : text;
}

const std::vector<std::string>& cover_scheme_names() {
    static const std::vector<std::string> names{"worldcover", "lcdb5", "dea_level3", "esri_io", "corine", "osm"};
    return names;
}

CoverTable cover_scheme(std::string_view name) {
    std::map<std::string, Water> waters;
    for (const TableRow& row : built_in_table("coast/water_classes.csv")) {
        if (row.text("scheme") == name) {
            waters[row.text("code")] = row.text("water") == "sea" ? Water::sea : Water::none;
        }
    }
    CoverTable table;
    for (const TableRow& row : built_in_table(fmt::format("land_cover/{}.csv", name))) {
        CoverClass meaning{row.number("tc"), row.number("tc_cyclonic")};
        if (row.text("kind") == "built" || row.text("kind") == "housing") {
            meaning.housing = row.text("kind") == "housing";
            meaning.densest = row.number(row.cells.contains("tc_dense") ? "tc_dense" : "tc");
        }
        const std::string& code = row.text("code");
        meaning.is_water = row.text("kind") == "water";
        meaning.water = waters.try_emplace(code, meaning.is_water ? Water::either : Water::none).first->second;
        table.emplace(class_key(code), meaning);
        table.emplace(class_key(row.text("name")), meaning);
        if (row.cells.contains("grid_code")) {
            table.emplace(class_key(row.text("grid_code")), meaning);
        }
        // Extracts of OpenStreetMap often keep a tag's value without its key.
        if (const std::size_t equals = code.find('='); equals != std::string::npos) {
            table.emplace(code.substr(equals + 1), meaning);
        }
    }
    return table;
}

} // namespace sitehazard
