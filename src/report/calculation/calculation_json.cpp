#include "base/version.hpp"
#include "report/calculation/calculation_text.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard {
namespace {

using CalculationJson = nlohmann::ordered_json;

CalculationJson value_json(const Quantity& quantity) {
    return known(quantity.number) ? CalculationJson(quantity.number) : CalculationJson(quantity.word);
}

/// Puts a value in `tree` under its path, and its full description in `list`.
void add_quantity(const Quantity& quantity, CalculationJson& tree, CalculationJson& list) {
    CalculationJson* node = &tree;
    for (const Place& place : quantity.within) {
        node = place.row.empty() ? &(*node)[place.list] : &(*node)[place.list][place.row];
    }
    (*node)[quantity.key] = value_json(quantity);
    CalculationJson entry{{"path", quantity.path()},
                          {"kind", quantity.is_input ? "input" : "step"},
                          {"value", value_json(quantity)},
                          {"origin", origin_name(quantity.source)}};
    for (const auto& [key, text] : {std::pair{"unit", &quantity.unit},
                                    {"meaning", &quantity.meaning},
                                    {"formula", &quantity.formula},
                                    {"reference", &quantity.reference},
                                    {"reason", &quantity.reason}}) {
        if (!text->empty()) {
            entry[key] = *text;
        }
    }
    if (known(quantity.replaced)) {
        entry["replaced"] = quantity.replaced;
    }
    list.push_back(std::move(entry));
}

CalculationJson parts_json(const std::vector<CalculationPart>& parts, CalculationJson& list) {
    CalculationJson tree = CalculationJson::object();
    for (const CalculationPart& part : parts) {
        for (const Quantity& line : part.lines) {
            add_quantity(line, tree, list);
        }
        for (const QuantityTable& table : part.tables) {
            for (const QuantityTable::Row& row : table.rows) {
                for (const Quantity& cell : row.cells) {
                    if (cell.source != Source::none) {
                        add_quantity(cell, tree, list);
                    }
                }
            }
        }
    }
    return tree;
}

} // namespace

std::string calculation_json(const Calculation& calculation) {
    CalculationJson json{{"format_version", format_version},
                         {"program_version", program_version()},
                         {"calculator", calculation.calculator},
                         {"method", calculation.method},
                         {"title", calculation.title},
                         {"site", calculation.site},
                         {"result", CalculationJson::object()},
                         {"governs", calculation.governs},
                         {"verdict", calculation.verdict},
                         {"warnings", calculation.warnings},
                         {"notes", calculation.notes}};
    for (const TitleBlockField& field : title_block_fields) {
        json["title_block"][field.key] = calculation.title_block.*field.text;
    }
    json["summaries"] = CalculationJson::array();
    for (const CalculationSummary& summary : calculation.summaries) {
        json["summaries"].push_back(
            {{"title", summary.title}, {"heads", summary.heads}, {"rows", summary.rows}, {"text", summary.text}});
    }
    for (const Quantity& result : calculation.results) {
        json["result"][result.key] = value_json(result);
    }
    CalculationJson working = CalculationJson::array();
    json["inputs"] = parts_json(calculation.inputs, working);
    json["values"] = parts_json(calculation.steps, working);
    json["working"] = std::move(working);
    return json.dump(2, ' ', false, CalculationJson::error_handler_t::replace) + "\n";
}

} // namespace sitehazard
