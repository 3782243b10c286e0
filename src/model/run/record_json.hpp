#pragma once

// For sources only: it brings in the JSON library.

#include "model/run/table_checks.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard {

using RecordJson = nlohmann::ordered_json;

/// Bytes that are not UTF-8, as a file's name may hold, are replaced.
inline std::string json_text(const RecordJson& json, int indent = -1) {
    return json.dump(indent, ' ', false, RecordJson::error_handler_t::replace);
}

/// As a run record holds them.
inline RecordJson checks_json(const TableChecks& checks) {
    const auto text_or_null = [](const std::string& text) { return text.empty() ? RecordJson() : RecordJson(text); };
    RecordJson all = RecordJson::array();
    for (const TableCheck& table : checks.tables) {
        // A name is given only for a check that stands.
        all.push_back({{"table", table.name},
                       {"checked", table.is_checked},
                       {"checked_by", text_or_null(table.is_checked ? table.checked_by : "")},
                       {"checked_on", text_or_null(table.is_checked ? table.checked_on : "")},
                       {"differences", table.differences}});
    }
    return all;
}

/// Passes every text in a document, however deep, through `change`.
template <typename Change>
void change_texts(RecordJson& document, Change change) {
    for (std::vector<RecordJson*> pending{&document}; !pending.empty();) {
        RecordJson& value = *pending.back();
        pending.pop_back();
        if (value.is_string()) {
            value = change(value.get<std::string>());
        } else if (value.is_structured()) {
            for (RecordJson& item : value) {
                pending.push_back(&item);
            }
        }
    }
}

} // namespace sitehazard
