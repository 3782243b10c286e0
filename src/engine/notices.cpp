#include "engine/engine.hpp"

#include "hazards/catalogue.hpp"
#include "layers/layers.hpp"

namespace sitehazard {
namespace {

/// "412 of the 5567 sites (7 %)". A share that is neither none nor all is never rounded to either.
std::string share_of_sites(std::size_t count, const Tally& tally) {
    if (count == tally.sites) {
        return fmt::format("all {} sites", count);
    }
    const double percent = 100 * static_cast<double>(count) / static_cast<double>(tally.sites);
    return fmt::format("{} of the {} sites ({}{:.0f} %)", count, tally.sites, percent < 1 ? "under " : "",
                       std::clamp(percent, 1.0, 99.0));
}

/// Says once what a flag means for the whole job, and what was assumed at the sites that it spares.
void add_flag_notices(const Tally& tally, Notices& notices) {
    for (const Flag* flag : all_flags()) {
        if (const std::size_t count = tally.count(*flag); count > 0 && !flag->notice.empty()) {
            const std::string share =
                tally.sites > 1 ? fmt::format(" This flags {}.", share_of_sites(count, tally)) : "";
            notices.add(std::string(flag->code), fmt::format("{}{}", flag->notice, share));
        }
        if (const std::size_t count = tally.waived(*flag); count > 0 && !flag->unflagged.empty()) {
            const std::string where = tally.sites > 1 ? "At " + share_of_sites(count, tally) : "Here";
            notices.add(fmt::format("{}_unflagged", flag->code), fmt::format("{} {}", where, flag->unflagged));
        }
    }
}

} // namespace

void add_count_notices(const Tally& tally, Notices& all) {
    Notices notices;
    add_flag_notices(tally, notices);
    for (const Hazard* hazard : hazards()) {
        if (hazard->report != nullptr) {
            hazard->report(tally, notices);
        }
    }
    if (tally.on_coarse_ground > 0) {
        notices.add(
            "coarse_elevation",
            fmt::format(
                "The elevation model is coarse at {} sites, with cells of up to {:.0f} m. It rounds off "
                "crests and misses small hills, so M_t may be low: in hilly Karori a 30 m model put 28 % of addresses "
                "in another wind zone than a 5 m one did, nine in ten of them lower. LiDAR is better.",
                tally.on_coarse_ground, tally.coarsest_cell));
    }
    for (const Input* input : all_inputs()) {
        if (tally.input_use.outranked[input->index] && !tally.input_use.used[input->index]) {
            notices.add("default_unused",
                        fmt::format("defaults.{} was never used, because a layer outranks it. To impose it, "
                                    "move it to [overrides].",
                                    input->name));
        } else if (tally.input_use.given[input->index] && !tally.input_use.played[input->index]) {
            notices.add(
                "input_unused",
                fmt::format("{} was given, but played no part in the criteria. It belongs to another standard or "
                            "country, lacks a layer or input that it needs, or is outranked by another input.",
                            input->name));
        }
    }
    for (Notice& notice : notices.list()) {
        notice.is_counted = true;
        all.add({notice});
    }
}

void add_job_notices(const Job& job, const Tally& tally, Notices& notices) {
    for (const LayerKind& kind : layer_kinds()) {
        const LayerSpec::Absence& absence = kind.spec.absence;
        const bool is_felt = absence.flag == nullptr || tally.count(*absence.flag) + tally.waived(*absence.flag) > 0;
        if (!absence.notice.empty() && is_felt && !job.layers.has(kind.spec.name)) {
            notices.add(fmt::format("no_{}_layer", kind.spec.name), absence.notice);
        }
    }
    add_count_notices(tally, notices);
}

} // namespace sitehazard
