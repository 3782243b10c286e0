#include "commands/diff/losses.hpp"

#include "base/text.hpp"
#include "commands/diff/causes.hpp"
#include "commands/diff/overrides.hpp"
#include "commands/diff/row_index.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/determination/determination.hpp"

#include <algorithm>
#include <set>

namespace sitehazard {
namespace {

/// Finds the old sites that held the ground of a new one.
class Forerunners {
public:
    Forerunners(const Comparison& results, const Lineage& lineage, const RecordChanges& records)
        : before_(&results.before()), after_(&results.after()), lineage_(&lineage),
          ids_may_shift_(records.has_arrived("sites") && ids_are_row_numbers(*after_)) {}

    /// The one that shares most comes first.
    std::vector<std::size_t> of(std::size_t row) {
        const std::optional<std::size_t> namesake = lineage_->old_row(row);
        if (namesake && before_->wkb(*namesake) == after_->wkb(row)) {
            return {*namesake};
        }
        if (const std::optional<std::size_t> twin = with_shape(after_->wkb(row)); twin && !stays_put(*twin)) {
            return {*twin};
        }
        if (std::vector<std::size_t> parents = lineage_->parents(row).rows; !parents.empty()) {
            return parents;
        }
        constexpr double within_parcel = 15; // m
        if (namesake && (!ids_may_shift_ || metres_to(*namesake, row) < within_parcel)) {
            return {*namesake};
        }
        return {};
    }

    /// Without polygons, the best guess at a new site's parent: the nearest site that has gone.
    std::optional<std::size_t> nearest_removed(std::size_t row) {
        constexpr double reach = 100; // m
        constexpr double degrees = reach / 110'000;
        if (!removed_) {
            removed_.emplace();
            for (std::size_t old_row = 0; old_row < before_->size(); ++old_row) {
                if (!lineage_->new_row(old_row) && lineage_->children(old_row).rows.empty() &&
                    is_finite(before_->position(old_row))) {
                    removed_->emplace_back(before_->position(old_row).y, old_row);
                }
            }
            std::sort(removed_->begin(), removed_->end());
        }
        const double latitude = after_->position(row).y;
        std::optional<std::size_t> nearest;
        double least = reach;
        for (auto old =
                 std::lower_bound(removed_->begin(), removed_->end(), std::pair(latitude - degrees, std::size_t{0}));
             old != removed_->end() && old->first <= latitude + degrees; ++old) {
            if (const double metres = metres_to(old->second, row); metres < least) {
                least = metres;
                nearest = old->second;
            }
        }
        return nearest;
    }

private:
    [[nodiscard]] double metres_to(std::size_t old_row, std::size_t row) const {
        return metres_moved(before_->position(old_row), after_->position(row));
    }

    [[nodiscard]] bool stays_put(std::size_t old_row) const {
        const std::optional<std::size_t> row = lineage_->new_row(old_row);
        return row && before_->wkb(old_row) == after_->wkb(*row);
    }

    std::optional<std::size_t> with_shape(std::string_view wkb) {
        if (!by_shape_) {
            by_shape_.emplace(*before_, &StoredResult::wkb);
        }
        const std::vector<std::size_t> found = by_shape_->rows_with(wkb, wkb.empty() ? 0 : 1);
        return found.empty() ? std::nullopt : std::optional(found.front());
    }

    const StoredResult* before_;
    const StoredResult* after_;
    const Lineage* lineage_;
    bool ids_may_shift_;
    std::optional<RowIndex> by_shape_;
    std::optional<std::vector<std::pair<double, std::size_t>>> removed_; // by latitude
};

/// The layer whose new data shows in the site's own row, and so is to blame whatever else has changed; or nothing.
std::string layer_in_evidence(const Comparison& results, RowPair rows, const ColumnPair& fallen,
                              const RecordChanges& records) {
    const auto is_new = [&](const std::string& layer) {
        return records.has_arrived(layer) && !records.is_read_otherwise(layer) && !site_has_moved(results, rows);
    };
    if (fallen.name == "soil_class") {
        const bool other_reading = results.differs("soil_source", rows) || results.differs("vs30", rows);
        return is_new("soil") && other_reading && !records.settings_bear_on(fallen.hazard) ? "soil" : "";
    }
    const auto [old_level, new_level] = results.numbers("elevation", rows);
    const bool other_ground = std::abs(new_level - old_level) > 1 || results.differs("elevation_cell", rows);
    return is_new("elevation") && other_ground && fallen.hazard != "earthquake" ? "elevation" : "";
}

bool is_of_another_hazard(const std::string& layer, std::string_view hazard) {
    return std::ranges::any_of(hazards(), [&](const Hazard* other) {
        return other->name != hazard &&
               std::ranges::any_of(other->layers, [&](const MappedLayer& one) { return one.spec.name == layer; });
    });
}

/// The new data that lowered a site, by its keys in the job. Nothing if the settings or the program may have done so.
std::string data_behind_fall(const Comparison& results, RowPair rows, const ColumnPair& fallen,
                             const RecordChanges& records) {
    if (const std::string layer = layer_in_evidence(results, rows, fallen, records); !layer.empty()) {
        return job_key_of(layer);
    }
    if (records.other_program || records.settings_bear_on(fallen.hazard)) {
        return {};
    }
    std::vector<std::string> suspects;
    if (determination_differs(results, rows)) {
        suspects = {"determinations", "sites"};
    } else if (!lost_overrides(results, rows).empty()) {
        suspects = {join_lost(results, rows), "sites"};
    } else if (site_has_moved(results, rows)) {
        suspects = {"buildings", "sites"}; // a parcel is assessed at its house
    }
    for (const std::string_view cause : causes_of(results, rows, {&fallen}, records)) {
        const std::vector<std::string> layers = layers_behind(cause);
        suspects.insert(suspects.end(), layers.begin(), layers.end());
    }
    if (results.differs("flags", rows)) {
        suspects.emplace_back("least_zone");
    }
    std::erase_if(suspects, [&fallen](const std::string& layer) { return is_of_another_hazard(layer, fallen.hazard); });
    const auto first = std::find_if(suspects.begin(), suspects.end(),
                                    [&records](const std::string& input) { return records.has_arrived(input); });
    if (first != suspects.end()) {
        return job_key_of(*first);
    }
    std::string any;
    for (const std::string& input : records.arrived) {
        append_item(any, job_key_of(input), " or ");
    }
    return any;
}

bool has_lapsed(const Comparison& results, RowPair rows) {
    const auto [before, after] = results.texts("flags", rows);
    const std::string_view code = flag::determination_expired.code;
    return after.find(code) != std::string_view::npos && before.find(code) == std::string_view::npos;
}

void count_fall(const Comparison& results, RowPair rows, const std::vector<const ColumnPair*>& fallen,
                const RecordChanges& records, Losses& losses) {
    if (!fallen.empty() && has_lapsed(results, rows)) {
        return; // its author meant it to, and no data is to blame
    }
    for (const ColumnPair* column : fallen) {
        if (const std::string data = data_behind_fall(results, rows, *column, records); !data.empty()) {
            ++losses.lowered_by[data];
            if (losses.lowered_example.empty()) {
                losses.lowered_example = fmt::format("site {}, {} {}", quote(results.after().id(rows.after)),
                                                     column->name, results.move_text(*column, rows));
            }
            return;
        }
    }
    losses.lowered_otherwise += fallen.empty() ? 0 : 1;
}

/// Gathers the sites that have lost an override.
class OverrideLosses {
public:
    OverrideLosses(const Comparison& results, const ClassColumns& classes) : results_(&results), classes_(&classes) {}

    /// Whether the site has lost any. Only one whose kinship `is_certain` counts as lowered by that.
    bool offer(RowPair rows, bool is_certain) {
        const std::vector<LostOverride> lost = lost_overrides(*results_, rows);
        if (lost.empty() || results_->differences(rows).empty()) {
            return false;
        }
        const auto replacing =
            std::find_if(lost.begin(), lost.end(), [](const LostOverride& one) { return one.had_replaced; });
        const ColumnPair* fallen = classes_->move_of(rows).fallen;
        const std::string_view id = results_->after().id(rows.after);
        const std::string_view old_id = results_->before().id(rows.before);
        std::string text =
            fmt::format("{} ({}", quote(id), (replacing != lost.end() ? *replacing : lost.front()).text());
        if (old_id != id) {
            text += fmt::format(", given for {}{}", quote(old_id), is_certain ? "" : " nearby");
        }
        if (fallen != nullptr) {
            text += fmt::format("; {} {}", fallen->name, results_->move_text(*fallen, rows));
        }
        const bool is_lowered = is_certain && fallen != nullptr && replacing != lost.end();
        if (std::vector<std::string>& named = is_lowered ? lowered_ : others_; named.size() < most_named) {
            named.push_back(text + ")");
        }
        ++count_;
        lowered_count_ += is_lowered ? 1 : 0;
        const std::string join_key = join_lost(*results_, rows);
        tables_.insert(join_key.empty() ? "the columns of [sites.columns]" : join_key);
        return true;
    }

    void report(Losses& losses) const {
        std::vector<std::string> sites = lowered_;
        sites.insert(sites.end(), others_.begin(), others_.end());
        losses.overrides_lost = count_;
        losses.lowered_by_lost_override = lowered_count_;
        if (sites.empty()) {
            return;
        }
        const std::vector<std::string> tables(tables_.begin(), tables_.end());
        losses.overrides_text = fmt::format(
            "{} lost an override, now missing from {}: {}{}",
            count_ == 1 ? "1 site has" : fmt::format("{} sites have", count_), join(tables, " and "),
            join(std::span(sites).first(std::min(most_named, sites.size()))), count_ > most_named ? " and others" : "");
    }

private:
    static constexpr std::size_t most_named = 5;

    const Comparison* results_;
    const ClassColumns* classes_;
    std::size_t count_ = 0;
    std::size_t lowered_count_ = 0;
    std::vector<std::string> lowered_;
    std::vector<std::string> others_;
    std::set<std::string> tables_;
};

} // namespace

Losses find_losses(const Comparison& results, const Lineage& lineage, const ClassColumns& classes,
                   const RecordChanges& records) {
    Losses losses;
    Forerunners forerunners(results, lineage, records);
    OverrideLosses overrides(results, classes);
    const bool has_provenance = results.before().find("sources") && results.after().find("sources");
    for (std::size_t row = 0; row < results.after().size(); ++row) {
        const std::vector<std::size_t> old_rows = forerunners.of(row);
        if (!old_rows.empty()) {
            const RowPair rows{old_rows.front(), row};
            count_fall(results, rows, classes.fallen(rows), records, losses);
        }
        if (!has_provenance) {
            continue;
        }
        for (const std::size_t old_row : old_rows) {
            if (overrides.offer({old_row, row}, true)) {
                break;
            }
        }
        if (const auto guess = old_rows.empty() ? forerunners.nearest_removed(row) : std::nullopt) {
            overrides.offer({*guess, row}, false);
        }
    }
    overrides.report(losses);
    return losses;
}

} // namespace sitehazard
