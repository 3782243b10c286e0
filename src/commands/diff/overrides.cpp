#include "commands/diff/overrides.hpp"

#include "commands/diff/left_out.hpp"
#include "hazards/catalogue.hpp"

#include <algorithm>
#include <map>

namespace sitehazard {
namespace {

/// What one row says of its inputs.
class InputSources {
public:
    InputSources(const StoredResult& result, std::size_t row)
        : sources_(text_in(result, row, "sources")), overridden_(text_in(result, row, "overridden")),
          determination_(text_in(result, row, "determination")) {}

    [[nodiscard]] bool operator==(const InputSources&) const = default;
    [[nodiscard]] std::string_view determination() const { return determination_; }
    [[nodiscard]] bool is_empty() const { return sources_.empty(); }
    [[nodiscard]] bool has_replaced(const Input& input) const { return !item_of(overridden_, input.name).empty(); }

    /// The name of its source, or nothing if it played no part.
    [[nodiscard]] std::string_view source_of(const Input& input) const {
        std::string_view source = item_of(sources_, input.name);
        if (source.empty() && input.general != nullptr) {
            source = item_of(sources_, input.general->name);
        }
        // A shapefile cuts a long text short, and the multipliers come last.
        constexpr std::size_t shapefile_text = 254;
        const bool is_cut = sources_.size() == shapefile_text && (source.empty() || source.end() == sources_.end());
        return is_cut && has_replaced(input) ? source_name(Source::column) : source;
    }

private:
    static std::string_view text_in(const StoredResult& result, std::size_t row, std::string_view name) {
        const std::optional<std::size_t> column = result.find(name);
        return column ? result.text(row, *column) : std::string_view();
    }

    /// What follows "NAME=" in a list joined by semicolons.
    static std::string_view item_of(std::string_view list, std::string_view name) {
        while (!list.empty()) {
            const std::string_view item = list.substr(0, list.find(';'));
            if (item.size() > name.size() && item.starts_with(name) && item[name.size()] == '=') {
                return item.substr(name.size() + 1);
            }
            list.remove_prefix(std::min(list.size(), item.size() + 1));
        }
        return {};
    }

    std::string_view sources_;
    std::string_view overridden_;
    std::string_view determination_;
};

constexpr std::string_view column_settings = "/sites/columns/";

bool may_come_from_column(const StoredResult& result, const Input& input) {
    const std::optional<RunRecord>& record = result.record();
    const auto is_mapped = [&record](const Input* one) {
        return one != nullptr && record->settings.contains(std::string(column_settings) + one->name);
    };
    return !record || record->settings.empty() || is_mapped(&input) || is_mapped(input.general);
}

} // namespace

bool may_have_overrides(const std::string& record) {
    const std::optional<RunRecord> parsed = RunRecord::parse(record);
    return !parsed || std::any_of(parsed->settings.begin(), parsed->settings.end(), [](const auto& setting) {
        return setting.first.starts_with(column_settings) || setting.first.starts_with("/layers/determinations/");
    });
}

std::vector<LostOverride> lost_overrides(const Comparison& results, RowPair rows) {
    const InputSources before(results.before(), rows.before);
    const InputSources after(results.after(), rows.after);
    std::vector<LostOverride> lost;
    if (before == after || after.is_empty()) {
        return lost;
    }
    const std::string_view by_column = source_name(Source::column);
    for (const Input* input : all_inputs()) {
        if (!input->directions.empty() || before.source_of(*input) != by_column) {
            continue;
        }
        const std::string_view source = after.source_of(*input);
        const ColumnPair* column = results.find(input->name);
        if (source == by_column || source == source_name(Source::set) || source == source_name(Source::determination) ||
            !may_come_from_column(results.after(), *input) || (column != nullptr && !results.differs(*column, rows))) {
            continue;
        }
        const std::string value = column != nullptr ? to_text(results.before().cell(rows.before, column->before)) : "";
        lost.push_back({input->name, value, before.has_replaced(*input)});
    }
    return lost;
}

bool determination_differs(const Comparison& results, RowPair rows) {
    const InputSources before(results.before(), rows.before);
    const InputSources after(results.after(), rows.after);
    if (before.determination() != after.determination() && !is_left_out(results, "determination")) {
        return true;
    }
    if (is_left_out(results, "sources")) {
        return false;
    }
    // An earlier one, on another hazard, may have come or gone; or one may have been edited.
    const std::string_view determined = source_name(Source::determination);
    return !after.determination().empty() && std::ranges::any_of(all_inputs(), [&](const Input* input) {
        const std::string_view was = before.source_of(*input);
        const std::string_view now = after.source_of(*input);
        if (!input->directions.empty() || was == source_name(Source::set) || now == source_name(Source::set)) {
            return false;
        }
        return was == now ? now == determined && results.differs(input->name, rows)
                          : was == determined || now == determined;
    });
}

std::string join_lost(const Comparison& results, RowPair rows) {
    constexpr std::string_view ending = "_match";
    const std::vector<Field>& fields = results.after().fields();
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const std::string& name = fields[i].name;
        const std::optional<std::size_t> old_column =
            name.ends_with(ending) ? results.before().find(name) : std::nullopt;
        if (old_column && results.before().text(rows.before, *old_column) == "matched" &&
            results.after().text(rows.after, i) != "matched") {
            return "joins." + name.substr(0, name.size() - ending.size());
        }
    }
    return {};
}

} // namespace sitehazard
