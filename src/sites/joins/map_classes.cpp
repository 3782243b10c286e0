#include "sites/joins/map_classes.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "standards/ground/liquefaction.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

bool names_liquefaction(std::string_view name) {
    const std::string key = name_key(name);
    return key.find("liquef") != std::string::npos || key.starts_with("liqcat");
}

/// Whether at least half of a column's first values are categories. Unless the map is `named` as one of liquefaction,
/// only words that can mean nothing else count.
bool holds_categories(const Preview& preview, std::size_t column, bool named) {
    std::size_t filled = 0;
    std::size_t fitting = 0;
    for (const std::vector<std::string>& row : preview.rows) {
        const std::string_view words = row[column];
        if (!is_blank(words)) {
            ++filled;
            fitting +=
                (named ? liquefaction::category_of(words).has_value() : liquefaction::is_unmistakable(words)) ? 1 : 0;
        }
    }
    return fitting > 0 && 2 * fitting >= filled;
}

/// A column that is unmistakable comes before one of "Low" and "High", which may be the map's confidence in itself.
std::string column_of_categories(const FeatureReader& reader, const Preview& preview, bool named) {
    std::string best;
    int best_merit = 0;
    for (std::size_t i = 0; i < reader.fields().size(); ++i) {
        const std::string& name = reader.fields()[i].name;
        const int merit = (holds_categories(preview, i, false) ? 4 : 0) +
                          (names_liquefaction(name) && holds_categories(preview, i, true) ? 2 : 0) +
                          (named && holds_categories(preview, i, true) ? 1 : 0);
        if (merit > best_merit) {
            best_merit = merit;
            best = name;
        }
    }
    return best;
}

} // namespace

MapClasses::MapClasses(const JoinJob& job, FeatureReader& reader, Notices& notices)
    : key_(job.source.key), column_(job.field.empty() ? job.rank : job.field), notices_(&notices) {
    const bool named = job.is_liquefaction.value_or(names_liquefaction(job.name) || names_liquefaction(job.title));
    const Preview preview = job.is_liquefaction.value_or(true) ? reader.preview() : Preview{};
    if (column_.empty()) {
        column_ = column_of_categories(reader, preview, named);
    }
    if (column_.empty() && !job.keep.empty()) {
        column_ = job.keep.front();
    }
    const std::optional<std::size_t> place = column_.empty() ? std::nullopt : reader.find_field(column_);
    is_liquefaction_ = named || (place && holds_categories(preview, *place, names_liquefaction(column_)));
    if (is_liquefaction_ && column_.empty()) {
        notices.add("liquefaction_classes",
                    fmt::format("{} has no column of liquefaction categories, so damage is taken as possible on all "
                                "that it draws. If it has one, name it, as field = \"...\".",
                                key_));
    }
}

double MapClasses::liquefaction_of(const Cell& cell) {
    constexpr std::size_t most_said = 5;
    if (!is_liquefaction_ || column_.empty()) {
        return is_liquefaction_ ? liquefaction::possible : no_value;
    }
    const std::string words(is_blank(cell) ? "" : trim(to_text(cell)));
    const std::optional<liquefaction::Category> category = liquefaction::category_of(words);
    if (!category && !words.empty() && unknown_.size() < most_said && unknown_.insert(words).second) {
        notices_->add("liquefaction_classes",
                      fmt::format("{}: {} is not one of MBIE's liquefaction categories or Canterbury's, and counts as "
                                  "undetermined.",
                                  key_, quote(words)));
    }
    return static_cast<double>(category.value_or(liquefaction::undetermined));
}

} // namespace sitehazard
