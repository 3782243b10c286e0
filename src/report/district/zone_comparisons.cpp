#include "report/district/zone_comparisons.hpp"

#include "hazards/wind/wind.hpp"
#include "report/html/parts.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

ZoneComparison compare_zone_columns(const ResultTable& table, std::string_view our_column,
                                    std::string_view their_column) {
    const ResultColumn ours(table, our_column);
    const ResultColumn theirs(table, their_column);
    ZoneComparison comparison;
    for (std::size_t row = 0; ours.index() && theirs.index() && row < table.size; ++row) {
        comparison.add(ours.text(row), theirs.text(row));
    }
    return comparison;
}

std::string measure_share(const ZoneComparison& comparison, const ZoneComparison::Measure& measure) {
    return share_text(comparison.sites(measure), comparison.compared());
}

/// A row of the table of shares.
View shares_row(std::string_view name, const ZoneComparison& comparison) {
    View cells;
    for (const ZoneComparison::Measure& measure : ZoneComparison::measures) {
        cells.add({{"share", measure_share(comparison, measure)}, {"count", counted(comparison.sites(measure))}});
    }
    return {{"name", name}, {"cells", cells}, {"mean", fmt::format("{:+.2f}", comparison.mean_difference())}};
}

/// For the partial `zone_comparison`. `corner` names the rows and the columns of the matrix.
View comparison_view(const ZoneComparison& comparison, std::size_t sites, std::string_view corner, const View& shares) {
    const std::span<const Swatch> zones = wind_zone_legend().swatches;
    View rows;
    for (std::size_t theirs = 0; theirs < ZoneComparison::zones; ++theirs) {
        View cells;
        for (std::size_t ours = 0; ours < ZoneComparison::zones; ++ours) {
            const std::size_t count = comparison.sites(ours, theirs);
            const std::string_view moved = ours > theirs ? "higher" : "lower";
            cells.add({{"count", count > 0 ? counted(count) : ""}, {"change", ours == theirs ? "same" : moved}});
        }
        rows.add({{"name", zones[theirs].name}, {"colour", zones[theirs].colour.hex()}, {"cells", cells}});
    }
    const std::size_t compared = comparison.compared();
    View view{{"corner", corner},
              {"rows", rows},
              {"shares", shares},
              {"compared", counted(compared, "site")},
              {"uncompared", compared < sites ? counted(sites - compared, "site") : ""}};
    View heads;
    for (const ZoneComparison::Measure& measure : ZoneComparison::measures) {
        heads.add(heading_of(measure.words));
        view.set(measure.key,
                 {{"count", counted(comparison.sites(measure))}, {"share", measure_share(comparison, measure)}});
    }
    return view.set("measures", heads);
}

} // namespace

std::string_view calculated_zone_column(const ResultTable& table) {
    return ResultColumn(table, "speed_zone").index() ? "speed_zone" : "wind_zone";
}

ZoneComparisons::ZoneComparisons(const ResultTable& table)
    : sites_(table.size), published_(compare_zone_columns(table, "wind_zone", "mapped_zone")),
      by_table_(compare_zone_columns(table, "table_zone", "mapped_zone")),
      by_speed_(compare_zone_columns(table, "speed_zone", "mapped_zone")),
      methods_(compare_zone_columns(table, "table_zone", "speed_zone")),
      unshielded_(compare_zone_columns(table, "zone_unshielded", calculated_zone_column(table))) {}

View ZoneComparisons::lead_figures() const {
    using Zones = ZoneComparison;
    View figures;
    if (published_.compared() > 0) {
        figures.add(headline_view(
            "Within one zone of the old map", measure_share(published_, Zones::within_one),
            fmt::format("{} the same, {} higher, {} lower", measure_share(published_, Zones::same),
                        measure_share(published_, Zones::higher), measure_share(published_, Zones::lower))));
    }
    if (methods_.compared() > 0) {
        figures.add(headline_view("Lower by the table than by the speed", measure_share(methods_, Zones::lower),
                                  fmt::format("{} the same, {} higher", measure_share(methods_, Zones::same),
                                              measure_share(methods_, Zones::higher))));
    }
    if (const std::size_t sheltered = resting_on_shelter(); sheltered > 0) {
        figures.add(
            headline_view("Zones that rest on shielding", measure_share(unshielded_, Zones::higher),
                          fmt::format("The calculated zone is higher without it at {}", counted(sheltered, "site"))));
    }
    return figures.empty() ? View() : View{{"headlines", figures}};
}

View ZoneComparisons::existing_map() const {
    if (published_.compared() == 0) {
        return {};
    }
    View shares = View().add(shares_row("Wind zone", published_));
    if (by_table_.compared() > 0 && by_speed_.compared() > 0) {
        shares.add(shares_row("By the table", by_table_)).add(shares_row("By the speed", by_speed_));
    }
    return comparison_view(published_, sites_, "Existing map ↓ \u00a0 This screen →", shares);
}

View ZoneComparisons::methods() const {
    if (methods_.compared() == 0) {
        return {};
    }
    return comparison_view(methods_, sites_, "By the speed ↓ \u00a0 By the table →",
                           View().add(shares_row("By the table", methods_)));
}

} // namespace sitehazard
