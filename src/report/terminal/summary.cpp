#include "report/terminal/summary.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/wind.hpp"
#include "hazards/wind/zone_comparison.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard {
namespace {

/// A label, and beside it a list that is wrapped between its items.
std::string entry(std::string_view label, std::string_view text) {
    constexpr std::size_t indent = 12;
    constexpr std::size_t width = 100 - indent;
    std::string lines;
    while (!text.empty()) {
        const std::size_t comma = text.size() <= width ? std::string_view::npos : text.rfind(',', width);
        const std::size_t cut = comma != std::string_view::npos ? comma + 1 : text.size();
        lines += fmt::format("{:{}}{}\n", lines.empty() ? label : "", indent, text.substr(0, cut));
        text.remove_prefix(std::min(cut + 1, text.size()));
    }
    return lines;
}

void add_count(std::string& list, std::string_view name, std::size_t count) {
    if (count > 0) {
        append_item(list, fmt::format("{} {}", name, count), ", ");
    }
}

std::string class_counts(std::string_view title, const Legend& legend, Counts counts) {
    std::string text;
    for (const Swatch& swatch : legend.swatches) {
        add_count(text, swatch.name, counts[swatch.name]);
    }
    return entry(title, text.empty() ? "none" : text);
}

/// The shares, and then the table.
std::string against_existing_map(const Tally& tally) {
    const ZoneComparison comparison = ZoneComparison::of(tally);
    if (comparison.compared() == 0) {
        return "";
    }
    std::string shares;
    for (const ZoneComparison::Measure& measure : ZoneComparison::measures) {
        shares += fmt::format("{} {:.1f} %, ", measure.words, 100 * comparison.share(measure));
    }
    std::string text =
        entry("Old map", fmt::format("at the {} of {} sites with both zones, ours is {}mean difference {:+.2f} zones",
                                     comparison.compared(), tally.sites, shares, comparison.mean_difference()));
    const auto& zones = wind_zone_legend().swatches;
    const auto add_line = [&](std::string_view head, const auto& cell) {
        text += fmt::format("{:12}{:18}", "", head);
        for (std::size_t ours = 0; ours < ZoneComparison::zones; ++ours) {
            text += fmt::format(" {:>{}}", cell(ours), std::max<std::size_t>(zones[ours].name.size() + 1, 8));
        }
        text += '\n';
    };
    add_line("old map \\ ours", [&](std::size_t ours) { return zones[ours].name; });
    for (std::size_t theirs = 0; theirs < ZoneComparison::zones; ++theirs) {
        add_line(zones[theirs].name, [&](std::size_t ours) { return comparison.sites(ours, theirs); });
    }
    return text;
}

std::string closing_lines(const RunSummary& summary) {
    std::string text;
    for (const Notice& notice : summary.notices) {
        text += fmt::format("Note        {}\n", notice.text);
    }
    return text + fmt::format("Wrote       {}\nThese results are for screening, not for design.\n", summary.output);
}

} // namespace

std::string summary_text(const RunSummary& summary, std::string_view unit) {
    const Tally& tally = summary.tally;
    std::string flags;
    for (const Flag* flag : all_flags()) {
        add_count(flags, flag->code, tally.count(*flag));
    }
    std::string text = fmt::format("Screened {} {} in {:.1f} s, using {:.0f} MB.\n", tally.sites, unit, summary.seconds,
                                   summary.peak_megabytes);
    if (summary.reused > 0) {
        text += entry("Reused", fmt::format("{} {} from earlier work", summary.reused, unit));
    }
    text += entry("Status", fmt::format("ok {}, partial {}, failed {}", tally.count(Status::ok),
                                        tally.count(Status::partial), tally.count(Status::failed)));
    for (const Legend* legend : {&wind_zone_legend(), &wind_class_legend()}) {
        const Counts published = tally.classes_of(legend->column);
        text += class_counts(legend->title, *legend, published);
        for (const std::string_view method : {"speed", "table"}) {
            const Counts own =
                tally.classes_of(fmt::format("{}_{}", method, legend == &wind_zone_legend() ? "zone" : "class"));
            text += own.empty() || own == published ? "" : class_counts(fmt::format("  by {}", method), *legend, own);
        }
    }
    text += against_existing_map(tally);
    for (const auto& [column, counts] : tally.by_label) {
        std::string list;
        for (const auto& [value, count] : counts) {
            add_count(list, value.empty() ? "none" : value, count);
        }
        text += entry("Column", fmt::format("{}: {}", column, list));
    }
    text += entry("Flags", flags.empty() ? "none" : flags);
    // Failures and notes stay on one line each, so that a log can be searched for them.
    for (const auto& failure : tally.first_failures) {
        text += fmt::format("Failed      {}\n", failure.second);
    }
    if (const std::size_t more = tally.count(Status::failed) - tally.first_failures.size(); more > 0) {
        text += fmt::format("Failed      and {} more: see the message column.\n", more);
    }
    return text + closing_lines(summary);
}

std::string export_text(const RunSummary& summary) {
    return fmt::format("Exported {} sites in {:.1f} s.\n", summary.tally.sites, summary.seconds) +
           closing_lines(summary);
}

std::string summary_facts(const RunSummary& summary) {
    nlohmann::ordered_json facts{{"output", without_secrets(summary.output)}};
    for (const auto& [name, count] : summary.counts()) {
        facts[name] = count;
    }
    if (const ZoneComparison comparison = ZoneComparison::of(summary.tally); comparison.compared() > 0) {
        facts["existing_zones"] = nlohmann::ordered_json::parse(comparison.json());
    }
    facts["seconds"] = std::round(summary.seconds * 100) / 100;
    return facts.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

} // namespace sitehazard
