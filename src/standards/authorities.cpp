#include "standards/authorities.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

std::string authority_key(std::string_view name) {
    std::string key = name_key(name);
    std::erase_if(key, [](char c) { return !is_letter(c); });
    for (const std::string_view ending : {"council", "district", "city", "territory", "regional", "region"}) {
        if (key.ends_with(ending)) {
            key.resize(key.size() - ending.size());
        }
    }
    return key;
}

} // namespace

AuthorityTable::AuthorityTable(std::string_view name) : rows_(built_in_table(name)) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        by_key_.emplace(authority_key(rows_[i].text("authority")), i);
        by_key_.emplace(authority_key(rows_[i].text("also")), i);
    }
    by_key_.erase("");
}

const TableRow* AuthorityTable::find(std::string_view name) const {
    const auto found = by_key_.find(authority_key(name));
    return found != by_key_.end() ? &rows_[found->second] : nullptr;
}

std::string AuthorityTable::hint_for(std::string_view name) const {
    std::vector<std::string> names(rows_.size());
    std::transform(rows_.begin(), rows_.end(), names.begin(),
                   [](const TableRow& row) { return row.text("authority"); });
    const std::string hint = suggest(authority_key(name), names);
    return hint.starts_with("Did") ? hint.substr(0, hint.find('?') + 2) : "";
}

std::vector<std::string> with_authority_columns(std::vector<std::string> names) {
    constexpr int first_year = 2013;
    constexpr int last_year = 2040;
    for (int year = last_year; year >= first_year; --year) { // Stats NZ's, whole and as a shapefile cuts them
        for (const char* ending : {"_V1_00_NAME", "_NAME", "_V_1"}) {
            names.push_back("TA" + std::to_string(year) + ending);
        }
    }
    names.insert(names.end(), {"ta_name", "territorial_authority", "authority", "council", "district", "ta", "name"});
    return names;
}

bool is_outside_authorities(std::string_view name) {
    return name_key(name).starts_with("areaoutside");
}

} // namespace sitehazard
