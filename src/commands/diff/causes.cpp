#include "commands/diff/causes.hpp"

#include "commands/diff/left_out.hpp"
#include "commands/diff/lineage.hpp"
#include "commands/diff/overrides.hpp"
#include "hazards/catalogue.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

struct KnownCause {
    Swatch swatch;
    std::vector<std::string> layers; ///< that can lie behind it, the likeliest first
};

/// Those that the hazards name, and those found here. Most of the colours are Okabe and Ito's, or Tol's.
const std::vector<KnownCause>& known_causes() {
    static const std::vector<KnownCause> causes{
        {{"override", "A lost override", {0, 0, 0}}},
        {{"determination", "A determination", {51, 34, 136}}, {"determinations"}},
        {{"tables", "Checked tables", {136, 34, 85}}, {"standards.tables"}},
        {{"terrain", "Terrain", {0, 158, 115}}, {"land_cover", "development", "buildings"}},
        {{"shielding", "Shielding", {0, 114, 178}}, {"buildings", "buildings.surface", "development"}},
        {{"topography", "Topography", {213, 94, 0}}, {"elevation"}},
        {{"soil", "Soil", {230, 159, 0}}, {"soil"}},
        {{"coast", "The coast", {153, 221, 255}}, {"coast"}},
        {{"faults", "Faults", {102, 51, 0}}, {"active_faults", "faults"}},
        {{"hazard_map", "A hazard map", {153, 153, 51}}},
        {{"region", "Region", {204, 121, 167}},
         {"wind_region", "lee_zones", "hazard_factor", "ts1170_5", "urban_areas", "snow_regions", "exposure_zones",
          "climate_zones", "existing_zones"}},
        {{"settings", "Settings", {86, 180, 233}}},
        {{"site", "The site itself", {240, 228, 66}}},
        {{"unknown", "Not known", {255, 255, 255}}}};
    return causes;
}

bool lists_flag(std::string_view flags, std::string_view code) {
    return fmt::format(";{};", flags).find(fmt::format(";{};", code)) != std::string::npos;
}

/// Weighs the causes that the hazards name for one site.
class CauseScales final : public Change {
public:
    CauseScales(const Comparison& results, RowPair rows, const RecordChanges& records)
        : results_(&results), rows_(rows), records_(&records) {}

    [[nodiscard]] std::pair<double, double> numbers(std::string_view column) const override {
        return results_->numbers(column, rows_);
    }
    [[nodiscard]] bool differs(std::string_view column) const override {
        asked_in_vain_ = asked_in_vain_ || is_left_out(*results_, column);
        return noted(results_->differs(column, rows_));
    }
    [[nodiscard]] bool flag_differs(const Flag& flag) const override {
        const auto [before, after] = results_->texts("flags", rows_);
        return noted(lists_flag(before, flag.code) != lists_flag(after, flag.code));
    }
    [[nodiscard]] bool setting_differs(std::string_view key) const override {
        return noted(std::find(records_->keys.begin(), records_->keys.end(), key) != records_->keys.end());
    }
    void blame(bool applies, std::string_view cause, double weight) override {
        // A cause that is found by ruling others out does not stand if their columns were left out.
        const bool is_guess = asked_in_vain_ && !saw_difference_;
        asked_in_vain_ = saw_difference_ = false;
        if (applies && !is_guess) {
            weights_[cause] = std::max({weights_[cause], weight, weight_of_trace});
            ++blamed_;
        }
    }

    /// Whether the hazard finds any cause.
    bool weigh(const Hazard& hazard) {
        const std::size_t before = blamed_;
        hazard.explain(*this);
        asked_in_vain_ = saw_difference_ = false;
        return blamed_ > before;
    }

    [[nodiscard]] std::vector<std::string_view> ranked() const {
        std::vector<std::string_view> causes;
        for (const auto& entry : weights_) {
            causes.push_back(entry.first);
        }
        std::stable_sort(causes.begin(), causes.end(),
                         [this](auto a, auto b) { return weights_.at(a) > weights_.at(b); });
        return causes;
    }

private:
    [[nodiscard]] bool noted(bool differs) const {
        saw_difference_ = saw_difference_ || differs;
        return differs;
    }

    const Comparison* results_;
    RowPair rows_;
    const RecordChanges* records_;
    std::map<std::string_view, double> weights_;
    std::size_t blamed_ = 0;
    // Of the questions asked since the last blame().
    mutable bool asked_in_vain_ = false;
    mutable bool saw_difference_ = false;
};

/// The cause of a change that no column explains. It is the `usual` one only if the columns were there to be asked.
std::string_view cause_in_no_column(const Comparison& results, const RecordChanges& records, std::string_view usual) {
    if (results.before().left_out().empty() && results.after().left_out().empty()) {
        return usual;
    }
    return !records.settings.empty() && records.inputs.empty() ? "settings" : "unknown";
}

} // namespace

std::vector<Swatch> cause_swatches() {
    std::vector<Swatch> swatches;
    std::ranges::transform(known_causes(), std::back_inserter(swatches), &KnownCause::swatch);
    return swatches;
}

std::vector<std::string> layers_behind(std::string_view cause) {
    const auto found =
        std::ranges::find_if(known_causes(), [cause](const KnownCause& one) { return one.swatch.name == cause; });
    return found != known_causes().end() ? found->layers : std::vector<std::string>();
}

bool site_has_moved(const Comparison& results, RowPair rows) {
    return metres_moved(results.before().position(rows.before), results.after().position(rows.after)) > 1;
}

std::vector<std::string_view> causes_of(const Comparison& results, RowPair rows,
                                        const std::vector<const ColumnPair*>& differences,
                                        const RecordChanges& records) {
    if (const auto [before, after] = results.texts("status", rows); before == "failed" || after == "failed") {
        return {"site"};
    }
    const auto is_touched = [&differences](const Hazard* hazard) {
        return hazard->explain != nullptr &&
               std::any_of(differences.begin(), differences.end(),
                           [hazard](const ColumnPair* column) { return column->hazard == hazard->name; });
    };
    CauseScales scales(results, rows, records);
    // An assessment, or a column chosen by its tolerance, may follow from any hazard that feeds the calculators.
    const bool indirect = std::none_of(hazards().begin(), hazards().end(), is_touched);
    for (const Hazard* hazard : hazards()) {
        if (is_touched(hazard)) {
            // Failing a cause of its own, it is such as the period or the orientation, which are not among the columns.
            scales.blame(!scales.weigh(*hazard), cause_in_no_column(results, records, "settings"), 0);
        } else if (indirect && hazard->feeds_calculators) {
            scales.weigh(*hazard);
        }
    }
    scales.blame(scales.ranked().empty(),
                 cause_in_no_column(results, records, records.settings.empty() ? "site" : "settings"), 0);

    std::vector<std::string_view> causes = scales.ranked();
    const bool by_override = !lost_overrides(results, rows).empty();
    const bool by_determination = determination_differs(results, rows);
    if (by_override || by_determination) {
        // A multiplier that is given, or is no longer, says nothing of the ground, unless there is new data for that
        // too.
        std::erase_if(causes, [&records](std::string_view cause) {
            const std::vector<std::string> layers = layers_behind(cause);
            return std::none_of(layers.begin(), layers.end(),
                                [&records](const std::string& layer) { return records.has_arrived(layer); });
        });
        causes.insert(causes.begin(), by_override ? 1 : 0, "override");
        causes.insert(causes.begin(), by_determination ? 1 : 0, "determination");
    } else if (records.other_tables) {
        // With the same data and settings, only the tables can have moved a multiplier.
        const bool is_alone = records.settings.empty() && records.inputs.size() == 1;
        causes.insert(is_alone ? causes.begin() : causes.end(), "tables");
        if (is_alone) {
            causes.resize(1);
        }
    }
    const auto append = [&causes](bool applies, std::string_view cause) {
        if (applies && std::find(causes.begin(), causes.end(), cause) == causes.end()) {
            causes.push_back(cause);
        }
    };
    append(!records.settings.empty() && records.inputs.empty(), "settings");
    append(site_has_moved(results, rows), "site");
    return causes;
}

} // namespace sitehazard
