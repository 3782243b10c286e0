#include "commands/run/refusal.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "commands/run/collapse.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/wind.hpp"
#include "layers/layers.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// The flags that tell of a gap in some layer that has arrived.
std::vector<const Flag*> gap_flags(const RecordChanges& records) {
    std::vector<const Flag*> flags;
    for (const LayerKind& kind : layer_kinds()) {
        const std::string& name = kind.spec.name;
        if (kind.spec.absence.flag != nullptr && records.has_arrived(name) && !records.is_read_otherwise(name)) {
            flags.push_back(kind.spec.absence.flag);
            if (name == "elevation" && !records.other_program) {
                flags.push_back(&flag::elevation_gap);
            }
        }
    }
    return flags;
}

/// The sites in those gaps, as if the run had been of so many `sites`.
Tally gap_tally(const Tally& whole, std::size_t sites, const RecordChanges& records) {
    Tally part{sites};
    for (const Flag* flag : gap_flags(records)) {
        const std::size_t all = std::max<std::size_t>(1, whole.sites);
        part.by_flag[std::string(flag->code)] = whole.count(*flag) * sites / all;
        part.by_waived[std::string(flag->code)] = whole.waived(*flag) * sites / all;
    }
    return part;
}

/// Sites lost or spoilt, where new data can be to blame.
std::string loss_by_data(const RunRecord& past, const RunRecord& present, const RecordChanges& records,
                         std::size_t turned_partial) {
    if (records.arrived.empty()) {
        return {};
    }
    const Tally before = recorded_tally(past);
    const Tally after = recorded_tally(present);
    if (!records.other_program && !records.settings_bear_on()) {
        return suspicious_loss(before, after, turned_partial);
    }
    if (records.is_read_otherwise("sites")) { // of other sites, only the share that falls in a gap can be compared
        return suspicious_loss(gap_tally(before, after.sites, records), gap_tally(after, after.sites, records), 0);
    }
    // Other settings or another program can raise flags of their own.
    const auto narrowed = [&records](const Tally& whole) {
        Tally part = gap_tally(whole, whole.sites, records);
        if (records.other_program) {
            part.by_status[static_cast<std::size_t>(Status::ok)] = whole.sites - whole.count(Status::failed);
        }
        return part;
    };
    return suspicious_loss(narrowed(before), narrowed(after), 0);
}

/// With no record of its flags, the old result is taken to have had all that the new one has.
Tally unrecorded_tally(std::size_t sites) {
    Tally tally{sites};
    for (const Flag* flag : all_flags()) {
        tally.by_flag[std::string(flag->code)] = sites;
    }
    return tally;
}

std::size_t fall(std::size_t from, std::size_t to) {
    return from > to ? from - to : 0;
}

/// Of the flags that lower a status, the one whose count has spread to most sites that were free of it, and to how
/// many.
std::pair<std::size_t, std::string_view> most_spread(const Tally& before, const Tally& after,
                                                     std::size_t (*count)(const Tally&, const Flag&)) {
    std::pair<std::size_t, std::string_view> most;
    for (const Flag* flag : all_flags()) {
        const std::size_t was = count(before, *flag);
        const std::size_t now = count(after, *flag);
        const std::size_t spread = std::min(fall(now, was), fall(fall(before.sites, was), after.sites - now));
        if (flag->effect != Effect::advice && spread > most.first) {
            most = {spread, flag->code};
        }
    }
    return most;
}

/// The share of sites that new data may put in a milder zone or class, by a record's settings.
double most_lowered_share(const RunRecord& record) {
    constexpr double usual = 0.01;
    const auto setting = record.settings.find("/refresh/max_lowered");
    return setting != record.settings.end() ? plain_number(setting->second) : usual;
}

void judge_lowered(const ChangeSummary& changes, const RecordChanges& records, double most_share, Verdict& verdict) {
    const Losses& losses = changes.losses;
    const auto is_too_many = [&](std::size_t count) {
        constexpr std::size_t handful = 5;
        return count >= handful && static_cast<double>(count) / static_cast<double>(changes.new_sites) > most_share;
    };
    std::vector<std::pair<std::string, std::size_t>> inputs(losses.lowered_by.begin(), losses.lowered_by.end());
    std::stable_sort(inputs.begin(), inputs.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
    std::size_t lowered = 0;
    std::string names;
    for (const auto& [input, count] : inputs) {
        lowered += count;
        append_item(names, inputs.size() > 1 ? fmt::format("{} ({})", input, count) : input, ", ");
    }
    if (is_too_many(lowered)) {
        verdict.faults.push_back(
            fmt::format("new data in {} puts {} of the {} sites in a milder zone or class (as {}), which is more than "
                        "refresh.max_lowered = {} allows",
                        names, lowered, changes.new_sites, losses.lowered_example, most_share));
    } else if (!records.arrived.empty() && is_too_many(lowered + losses.lowered_otherwise)) {
        verdict.notices.push_back(
            {"lowered_unjudged",
             fmt::format("{} sites are in a milder zone or class. Since the {} changed along with the data, "
                         "refresh.max_lowered could not be applied to them all. Look through the list of changes.",
                         lowered + losses.lowered_otherwise, records.other_program ? "program" : "settings")});
    }
}

void judge_overrides(const Losses& losses, const RecordChanges& records, Verdict& verdict) {
    if (losses.overrides_lost == 0) {
        return;
    }
    const bool by_data = std::any_of(records.arrived.begin(), records.arrived.end(), [](const std::string& input) {
        return input == "sites" || input.starts_with("joins.");
    });
    const bool by_settings = std::any_of(records.keys.begin(), records.keys.end(), [](const std::string& key) {
        return key.starts_with("sites.columns.") || key.starts_with("joins.");
    });
    if (losses.lowered_by_lost_override > 0 && by_data && !by_settings) {
        verdict.faults.push_back(losses.overrides_text + ". Give each its value again, under its present id");
    }
    verdict.notices.push_back({"override_lost", losses.overrides_text + "."});
}

} // namespace

Tally recorded_tally(const RunRecord& record) {
    RecordedCounts counts = record.counts.value_or(RecordedCounts());
    Tally tally{counts.sites};
    tally.by_status[static_cast<std::size_t>(Status::ok)] = counts.ok;
    tally.by_status[static_cast<std::size_t>(Status::partial)] = counts.partial;
    tally.by_status[static_cast<std::size_t>(Status::failed)] = counts.failed;
    tally.by_flag.insert(counts.by_flag.begin(), counts.by_flag.end());
    tally.by_waived.insert(counts.by_waived.begin(), counts.by_waived.end());
    return tally;
}

std::string suspicious_loss(const Tally& before, const Tally& after, std::size_t turned_partial) {
    // More than a fifth. In a short list a site or two are an ordinary edit, unless they are half of it.
    const auto is_large = [&before](std::size_t count) {
        constexpr std::size_t handful = 5;
        return 5 * count > before.sites && (count >= handful || 2 * count >= before.sites);
    };
    const auto share = [&before](std::size_t count) {
        return fmt::format("{} of the {} sites ({} %)", count, before.sites,
                           100 * count / std::max(before.sites, count));
    };

    const std::size_t lost = fall(before.sites, after.sites);
    if (is_large(lost)) {
        return fmt::format("has lost {}", share(lost));
    }
    // By flag as well as by status, since sites that were partial already can lose a layer too.
    auto [worst, code] =
        most_spread(before, after, [](const Tally& tally, const Flag& flag) { return tally.count(flag); });
    const std::size_t no_longer_ok = fall(before.count(Status::ok), after.count(Status::ok) + lost);
    worst = std::max({worst, turned_partial, no_longer_ok});
    if (is_large(worst)) {
        return fmt::format("has turned {} partial or failed{}{}", share(worst), code.empty() ? "" : ", chiefly by ",
                           code);
    }
    // Data that has gone is a loss even where what stands in for it raises no flag.
    const auto [assumed, doubt] = most_spread(
        before, after, [](const Tally& tally, const Flag& flag) { return tally.count(flag) + tally.waived(flag); });
    return is_large(assumed) ? fmt::format("assumes what the old one knew at {}, chiefly by {}", share(assumed), doubt)
                             : "";
}

Verdict judge_refresh(const std::optional<RunRecord>& past, const RunRecord& present,
                      const std::optional<ChangeSummary>& changes) {
    Verdict verdict;
    const std::size_t turned_partial = changes ? changes->turned_partial : 0;
    const RecordChanges records = past ? compare_records(*past, present) : RecordChanges();
    std::string loss;
    if (past) {
        verdict.faults = collapsed_inputs(*past, present, records, changes ? changes->removed : 0);
    }
    if (past && past->facts && (!changes || changes->old_sites == past->sites)) {
        loss = loss_by_data(*past, present, records, turned_partial);
    } else if (changes) {
        loss = suspicious_loss(unrecorded_tally(changes->old_sites), recorded_tally(present), turned_partial);
    }
    if (!loss.empty()) {
        std::string inputs;
        for (const std::string& input : records.arrived) {
            append_item(inputs, job_key_of(input), ", ");
        }
        verdict.faults.push_back(
            fmt::format("the new result {}{}{}", loss, inputs.empty() ? "" : ", with new data in ", inputs));
    }
    if (changes) {
        judge_lowered(*changes, records, most_lowered_share(present), verdict);
        judge_overrides(changes->losses, records, verdict);
    } else if (!records.arrived.empty()) {
        verdict.notices.push_back({"lowered_unjudged",
                                   "The new result could not be compared with the old one site by "
                                   "site, so refresh.max_lowered was not applied to the new data."});
    }
    return verdict;
}

} // namespace sitehazard
