#include "commands/diff/comparison.hpp"

#include "base/text.hpp"
#include "commands/diff/left_out.hpp"
#include "hazards/catalogue.hpp"
#include "model/geometry/direction.hpp"
#include "model/site/columns.hpp"

namespace sitehazard {
namespace {

/// Text formats keep four decimals, so a smaller difference says nothing.
constexpr double least_difference = 0.00010001;

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
    return std::find(names.begin(), names.end(), name) != names.end();
}

/// "mz" for "mz_ne"; otherwise the name itself.
std::string_view column_family(std::string_view name) {
    const std::size_t cut = name.rfind('_');
    const bool by_direction = cut != std::string_view::npos &&
                              std::find(direction_suffixes.begin(), direction_suffixes.end(), name.substr(cut + 1)) !=
                                  direction_suffixes.end() &&
                              !name.starts_with("ts_");
    return by_direction ? name.substr(0, cut) : name;
}

/// The assessment that a column is of, or nothing. Each has the columns NAME_status and NAME_missing.
std::string assessment_of_column(const StoredResult& result, const std::string& name) {
    for (std::size_t cut = name.size(); cut != std::string::npos && cut > 0; cut = name.rfind('_', cut - 1)) {
        if (std::string prefix = name.substr(0, cut);
            result.find(prefix + "_status") && result.find(prefix + "_missing")) {
            return prefix;
        }
    }
    return {};
}

/// Whether a column has a value, and with `as_text` one that is not a number.
bool column_has_value(const StoredResult& result, std::size_t column, bool as_text = false) {
    for (std::size_t row = 0; row < result.size(); ++row) {
        if (!std::holds_alternative<std::monostate>(result.cell(row, column)) &&
            !(as_text && known(result.number(row, column)))) {
            return true;
        }
    }
    return false;
}

void set_built_in_rule(ColumnPair& column, const Column& declared, const Tolerances& tolerances) {
    column.decisive = declared.watch != Watch::never;
    column.hazard = column.decisive ? declared.hazard : "";
    column.tolerance = declared.watch == Watch::speed ? tolerances.speed : 0;
    column.share = declared.watch == Watch::value ? tolerances.share : 0;
    column.headline = declared.headline;
}

void set_assessment_rule(ColumnPair& column, const std::string& assessment, const Tolerances& tolerances) {
    const std::string_view ending = std::string_view(column.name).substr(assessment.size());
    column.decisive = !is_among(ending, {"_missing", "_message", "_reasons"});
    column.share = tolerances.share;
    column.headline = is_among(ending, {"", "_grade", "_nbs"});
}

std::string shown_value(const StoredResult& result, std::size_t row, std::size_t column, bool numeric) {
    const double number = result.number(row, column);
    std::string text = numeric && known(number) ? fmt::format("{}", std::round(number * 1e4) / 1e4 + 0.0)
                                                : to_text(result.cell(row, column));
    return text.empty() ? "none" : text;
}

} // namespace

bool is_comparable(std::string_view column) {
    return !is_among(column, {"site_id", "longitude", "latitude", "message", "doubts", "sources", "overridden"});
}

Comparison::Comparison(const StoredResult& before, const StoredResult& after, const Tolerances& tolerances,
                       Notices& notices)
    : before_(&before), after_(&after) {
    std::vector<std::string> numeric_names;
    for (std::size_t i = 0; i < after.fields().size(); ++i) {
        const Field& field = after.fields()[i];
        const std::optional<std::size_t> old_column = before.find(field.name);
        if (!old_column || !is_comparable(field.name)) {
            continue;
        }
        ColumnPair column{field.name, *old_column, i, field.type != FieldType::text};
        const std::string assessment = assessment_of_column(after, field.name);
        const auto own_tolerance = tolerances.by_column.find(field.name);
        if (const Column* declared = find_column(field.name)) {
            set_built_in_rule(column, *declared, tolerances);
        } else {
            column.numeric = column.numeric || before.fields()[*old_column].type != FieldType::text ||
                             (column_has_value(after, i) && !column_has_value(after, i, true));
            column.numeric =
                column.numeric && !column_has_value(before, *old_column, true) && !column_has_value(after, i, true);
            if (!assessment.empty()) {
                set_assessment_rule(column, assessment, tolerances);
            }
        }
        if (column.numeric) {
            numeric_names.push_back(field.name);
        }
        if (own_tolerance != tolerances.by_column.end()) {
            column.decisive = column.headline = true;
            column.tolerance = own_tolerance->second;
            column.share = 0;
        }
        if (find_column(field.name) != nullptr || column.decisive) {
            by_name_[field.name] = columns_.size();
            columns_.push_back(column);
        }
    }
    for (const auto& [name, tolerance] : tolerances.by_column) {
        if (find(name) == nullptr) {
            throw JobError("--tolerance: the two results do not both have a column {}. {}", quote(name),
                           suggest(name, numeric_names));
        }
    }
    notice_left_out(before, after, notices);
    for (const auto& [one, other] : {std::pair{&before, &after}, {&after, &before}}) {
        std::vector<std::string> lone;
        for (std::size_t i = 0; i < one->fields().size(); ++i) {
            const std::string& name = one->fields()[i].name;
            if (!other->find(name) && is_comparable(name) && column_has_value(*one, i) &&
                std::ranges::count(other->left_out(), name) == 0 &&
                (find_column(name) != nullptr || !assessment_of_column(*one, name).empty())) {
                lone.push_back(name);
            }
        }
        if (!lone.empty()) {
            notices.add("columns_differ",
                        fmt::format("Only the {} result has these columns, so they were not compared: {}.",
                                    one == &before ? "old" : "new", join(lone)));
        }
    }
}

std::vector<std::size_t> Comparison::kept_columns() const {
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < after_->fields().size(); ++i) {
        const std::string& name = after_->fields()[i].name;
        if (find_column(name) == nullptr && assessment_of_column(*after_, name).empty()) {
            kept.push_back(i);
        }
    }
    return kept;
}

const ColumnPair* Comparison::find(std::string_view name) const {
    const auto found = by_name_.find(name);
    return found != by_name_.end() ? &columns_[found->second] : nullptr;
}

bool Comparison::differs(const ColumnPair& column, RowPair rows) const {
    if (!column.numeric) {
        // A spreadsheet may have changed a label's case, or made 3.0 of zone 3.
        const std::string_view old_text = before_->text(rows.before, column.before);
        const std::string_view new_text = after_->text(rows.after, column.after);
        return old_text != new_text && lower(old_text) != lower(new_text) &&
               before_->number(rows.before, column.before) != after_->number(rows.after, column.after);
    }
    const double old_value = before_->number(rows.before, column.before);
    const double new_value = after_->number(rows.after, column.after);
    constexpr double rounding = 1e-9; // 45.1 - 45 is a shade over 0.1
    return known(old_value) != known(new_value) ||
           std::abs(new_value - old_value) >
               std::max(least_difference, column.tolerance + column.share * std::abs(old_value) + rounding);
}

bool Comparison::differs(std::string_view column, RowPair rows) const {
    const ColumnPair* found = find(column);
    return found != nullptr && differs(*found, rows);
}

std::pair<double, double> Comparison::numbers(std::string_view column, RowPair rows) const {
    const ColumnPair* found = find(column);
    return found != nullptr
               ? std::pair(before_->number(rows.before, found->before), after_->number(rows.after, found->after))
               : std::pair(no_value, no_value);
}

std::pair<std::string_view, std::string_view> Comparison::texts(std::string_view column, RowPair rows) const {
    const ColumnPair* found = find(column);
    if (found == nullptr) {
        return {};
    }
    return {before_->text(rows.before, found->before), after_->text(rows.after, found->after)};
}

std::vector<const ColumnPair*> Comparison::differences(RowPair rows) const {
    std::vector<const ColumnPair*> found;
    for (const ColumnPair& column : columns_) {
        if (column.decisive && differs(column, rows)) {
            found.push_back(&column);
        }
    }
    return found;
}

std::string Comparison::move_text(const ColumnPair& column, RowPair rows) const {
    return shown_value(*before_, rows.before, column.before, column.numeric) + " -> " +
           shown_value(*after_, rows.after, column.after, column.numeric);
}

std::string Comparison::details(const std::vector<const ColumnPair*>& differences, RowPair rows) const {
    // Of a multiplier's eight directions, only the one that moved most is given.
    std::vector<const ColumnPair*> shown = differences;
    double largest = 0;
    for (const ColumnPair& column : columns_) {
        if (column.decisive || is_among(column.name, {"q_des", "zone_margin"}) || !differs(column, rows)) {
            continue;
        }
        const double step =
            std::abs(after_->number(rows.after, column.after) - before_->number(rows.before, column.before));
        if (shown.size() == differences.size() || column_family(shown.back()->name) != column_family(column.name)) {
            shown.push_back(&column);
            largest = step;
        } else if (step > largest) {
            shown.back() = &column;
            largest = step;
        }
    }
    std::string text;
    for (const ColumnPair* column : shown) {
        append_item(text, column->name + ": " + move_text(*column, rows), "; ");
    }
    return text;
}

} // namespace sitehazard
