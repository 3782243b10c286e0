#include "commands/diff/change_list.hpp"

#include "base/cancellation.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "commands/diff/causes.hpp"
#include "commands/diff/losses.hpp"
#include "commands/diff/overrides.hpp"
#include "gis/geometry/shape.hpp"
#include "gis/geometry/wkb.hpp"
#include "model/style/qgis_style.hpp"

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

std::vector<std::pair<std::string, FeatureStyle>> change_styles(Symbol symbol) {
    const std::array<Swatch, 3> changes{{{"added", "Added", {0, 114, 178}},
                                         {"removed", "Removed", {150, 150, 150}},
                                         {"changed", "Changed", {213, 94, 0}}}};
    std::vector<Swatch> causes = cause_swatches();
    causes.push_back({"", "Added or removed", {150, 150, 150}});
    return {{"Cause", category_style("cause", causes, symbol)}, {"Change", category_style("change", changes, symbol)}};
}

std::string ids_of_kin(const StoredResult& result, const Lineage::Kin& kin) {
    std::string ids;
    for (const std::size_t row : kin.rows) {
        append_item(ids, result.id(row), ";");
    }
    return ids;
}

void put_compared_value(std::string& cells, const StoredResult& result, std::optional<std::size_t> row,
                        std::size_t column, bool numeric) {
    if (!row) {
        put_cell(cells, {});
    } else {
        put_cell(cells, numeric ? Cell(result.number(*row, column)) : result.text(*row, column));
    }
}

/// A cell of either result, for a field of this type. The two may hold a column in different types.
void put_kept_value(std::string& cells, const StoredResult& result, std::size_t row, const Field& field) {
    const std::optional<std::size_t> column = result.find(field.name);
    if (!column) {
        put_cell(cells, {});
    } else if (result.fields()[*column].type == field.type) {
        put_cell(cells, result.cell(row, *column));
    } else if (field.type == FieldType::text) {
        put_cell(cells, std::string_view(to_text(result.cell(row, *column))));
    } else if (const double number = result.number(row, *column); field.type == FieldType::integer) {
        put_cell(cells, std::abs(number) < 1e18 ? Cell(static_cast<std::int64_t>(std::llround(number))) : Cell());
    } else {
        put_cell(cells, number);
    }
}

} // namespace

ChangeList::ChangeList(const StoredResult& before, const StoredResult& after, const Tolerances& tolerances,
                       Notices& notices)
    : results_(before, after, tolerances, notices), lineage_(before, after, notices),
      records_(compare_records(before, after, notices)), classes_(results_) {
    for (const std::size_t column : results_.kept_columns()) {
        kept_.push_back(after.fields()[column]);
    }
    entries_.reserve(before.size() + after.size()); // only what is used takes memory, and growing would take thrice
    for (std::uint32_t row = 0; row < after.size(); ++row) {
        stop_if_interrupted();
        Entry entry{lineage_.old_row(row), row, {Prominence::Group::added}};
        if (const std::optional<RowPair> rows = compared_rows(row)) {
            if (const std::vector<const ColumnPair*> differences = results_.differences(*rows); !differences.empty()) {
                entry.prominence = Prominence::of(results_, *rows, differences, classes_.move_of(*rows));
                entry.prominence.keeps_overrides = lost_overrides(results_, *rows).empty();
            } else if (entry.before) {
                continue;
            }
        }
        entries_.push_back(entry);
    }
    for (std::uint32_t row = 0; row < before.size(); ++row) {
        if (!lineage_.new_row(row)) {
            entries_.push_back({row, std::nullopt});
        }
    }
    // These come first, since large results are read fastest in their own order.
    summary_ = summarise();
    for (const Entry& entry : entries_) {
        geometry_types_.insert(wkb_type(source_of(entry).wkb(entry.row())));
    }
    geometry_types_.erase(0);
    std::stable_sort(entries_.begin(), entries_.end(),
                     [](const Entry& a, const Entry& b) { return a.prominence < b.prominence; });
}

std::optional<RowPair> ChangeList::compared_rows(std::size_t new_row) const {
    if (const std::optional<std::size_t> old_row = lineage_.old_row(new_row)) {
        return RowPair{*old_row, new_row};
    }
    const std::vector<std::size_t> parents = lineage_.parents(new_row).rows;
    return parents.empty() ? std::nullopt : std::optional(RowPair{parents.front(), new_row});
}

ChangeSummary ChangeList::summarise() const {
    ChangeSummary summary{results_.before().name(), results_.after().name(), results_.before().size(),
                          results_.after().size()};
    summary.settings = records_.settings;
    summary.inputs = records_.inputs;
    summary.losses = find_losses(results_, lineage_, classes_, records_);
    for (const Entry& entry : entries_) {
        summary.lowered += entry.prominence.group == Prominence::Group::fell ? 1 : 0;
        summary.raised += entry.prominence.group == Prominence::Group::rose ? 1 : 0;
        if (!entry.after) {
            ++summary.removed;
            continue;
        }
        if (!entry.before) {
            ++summary.added;
            if (const std::string link(lineage_.parents(*entry.after).link); !link.empty()) {
                ++summary.by_link[link];
            }
            continue;
        }
        ++summary.changed;
        const RowPair rows{*entry.before, *entry.after};
        const std::vector<const ColumnPair*> differences = results_.differences(rows);
        ++summary.by_cause[std::string(causes_of(results_, rows, differences, records_).front())];
        for (const ColumnPair* column : differences) {
            if (column->headline && !column->numeric) {
                ++summary.moves[column->name][results_.move_text(*column, rows)];
            }
        }
        // A site that was partial for its soil has still lost something when its wind goes too.
        const auto worsened = [&](std::string_view column) {
            const auto [before, after] = results_.texts(column, rows);
            return before != after && (before == "ok" || after == "failed");
        };
        summary.turned_partial += worsened("status") || worsened("wind_status") || worsened("quake_status") ? 1 : 0;
        if (const auto [before, after] = results_.numbers("vsit_max", rows);
            known(after - before) && results_.differs("vsit_max", rows)) {
            ++(after > before ? summary.faster : summary.slower);
            summary.largest_rise = std::max(summary.largest_rise, after - before);
            summary.largest_fall = std::max(summary.largest_fall, before - after);
        }
    }
    return summary;
}

TableRows ChangeList::table() const {
    TableRows table;
    std::vector<Field>& fields = table.schema.fields;
    fields = {{"site_id"}, {"change"}, {"cause"}, {"other_causes"}, {"columns"}};
    for (const ColumnPair& column : results_.columns()) {
        if (column.headline) {
            const FieldType type = column.numeric ? FieldType::real : FieldType::text;
            fields.insert(fields.end(), {{"old_" + column.name, type}, {"new_" + column.name, type}});
        }
    }
    fields.insert(fields.end(), {{"vsit_change", FieldType::real},
                                 {"link"},
                                 {"parents"},
                                 {"children"},
                                 {"longitude", FieldType::degrees},
                                 {"latitude", FieldType::degrees},
                                 {"details"},
                                 {"class_change"}});
    table.rounded = fields.size();
    for (Field field : kept_) {
        const auto is_namesake = [&field](const Field& other) { return lower(other.name) == lower(field.name); };
        while (std::any_of(fields.begin(), fields.end(), is_namesake)) {
            field.name.insert(0, "input_");
        }
        fields.push_back(field);
    }
    table.schema.layer = "changes";
    table.schema.crs_wkt = results_.after().projection()->wkt();
    table.schema.geometry_types = geometry_types_;
    table.schema.styles = change_styles(symbol_for(common_wkb_type(table.schema.geometry_types)));
    table.metadata = {{"SITEHAZARD_FORMAT_VERSION", std::to_string(format_version)}};
    table.count = table.end = entries_.size();
    table.read = [this](std::size_t first, std::size_t end) {
        std::string rows;
        for (std::size_t i = first; i < end; ++i) {
            put(rows, static_cast<std::int64_t>(i));
            put_text(rows, shape_of(entries_[i]));
            put_text(rows, cells_of(entries_[i]));
        }
        return rows;
    };
    return table;
}

std::string ChangeList::shape_of(const Entry& entry) const {
    const StoredResult& source = source_of(entry);
    return reprojected(source.wkb(entry.row()), *source.projection(), results_.after().projection().get());
}

std::string ChangeList::cells_of(const Entry& entry) const {
    const StoredResult& before = results_.before();
    const StoredResult& after = results_.after();
    Lineage::Kin parents = entry.after ? lineage_.parents(*entry.after) : Lineage::Kin{};
    Lineage::Kin children = entry.before ? lineage_.children(*entry.before) : Lineage::Kin{};
    if (entry.before && entry.after && parents.rows.size() <= 1 && children.rows.size() <= 1) {
        parents = children = {}; // it is only its own kin
    }
    const std::optional<RowPair> compared = entry.after ? compared_rows(*entry.after) : std::nullopt;
    const std::optional<std::size_t> old_row =
        compared ? std::optional(compared->before) : std::optional<std::size_t>(entry.before);

    std::string_view class_change;
    std::vector<std::string_view> causes;
    std::string columns;
    std::string details;
    double speed_change = no_value;
    if (compared) {
        const RowPair rows = *compared;
        class_change = classes_.move_of(rows).word();
        if (const std::vector<const ColumnPair*> differences = results_.differences(rows); !differences.empty()) {
            causes = causes_of(results_, rows, differences, records_);
            for (const LostOverride& lost : lost_overrides(results_, rows)) {
                details += fmt::format("override lost: {}; ", lost.text());
            }
            details += results_.details(differences, rows);
            for (const ColumnPair* column : differences) {
                append_item(columns, column->name, ";");
            }
        }
        const auto [old_speed, new_speed] = results_.numbers("vsit_max", rows);
        speed_change = new_speed - old_speed;
    }
    std::string other_causes;
    for (std::size_t i = 1; i < causes.size(); ++i) {
        append_item(other_causes, causes[i], ";");
    }

    const StoredResult& source = source_of(entry);
    const std::size_t row = entry.row();

    std::string cells;
    for (const std::string_view text : std::initializer_list<std::string_view>{
             source.id(row), entry.change(), causes.empty() ? "" : causes.front(), other_causes, columns}) {
        put_cell(cells, text);
    }
    for (const ColumnPair& column : results_.columns()) {
        if (column.headline) {
            put_compared_value(cells, before, old_row, column.before, column.numeric);
            put_compared_value(cells, after, entry.after, column.after, column.numeric);
        }
    }
    const std::string parent_ids = ids_of_kin(before, parents);
    const std::string child_ids = ids_of_kin(after, children);
    const Point position = source.position(row);
    for (const Cell& cell :
         std::initializer_list<Cell>{speed_change, entry.after ? parents.link : children.link, parent_ids, child_ids,
                                     position.x, position.y, details, class_change}) {
        put_cell(cells, cell);
    }
    for (const Field& field : kept_) {
        put_kept_value(cells, source, row, field);
    }
    return cells;
}

} // namespace sitehazard
