#include "hazards/coast/coast.hpp"

namespace sitehazard {
namespace {
Hazard coast_hazard{"coast"};
} // namespace

namespace input {
const Input& coast_distance =
    coast_hazard.input({"coast_distance", "Distance to the sea, with its harbours", "m", {0, 2'000'000}});
const Input& shore = coast_hazard.input(
    {.name = "shore",
     .meaning = "Kind of the nearest shore: surf (the safe default), an open gulf, a sheltered bay, or a tidal estuary",
     .choices = {coast::shore_names.begin(), coast::shore_names.end()}});
} // namespace input

namespace flag {
const Flag& coast_unseen = coast_hazard.flag(
    {.code = "coast_unseen",
     .words = "The layers end too near the site to show how far away the sea is.",
     .remedy = {"Add [layers.coast], or give coast_distance.", "data", 11},
     .order = 245,
     .rests_on = Scope::coast,
     .unflagged = "the layers do not show how far away the sea is, so it is taken to start where they end. Add "
                  "[layers.coast], or give coast_distance."});
const Flag& coast_borderline = coast_hazard.flag(
    {.code = "coast_borderline",
     .words = "Part of the parcel is, or may be, near enough to the sea for a harsher zone, which was taken.",
     .remedy = {"Measure from the building to the shore, and give coast_distance."},
     .order = 246,
     .rests_on = Scope::coast});
} // namespace flag

namespace {

void work_coast(SiteCriteria& site, const SiteSurvey& /*survey*/) {
    if (!site.scope.has(Scope::coast)) {
        return;
    }
    const auto* found = site.layers.find<MappedCoast>();
    const MappedCoast mapped = found != nullptr ? *found : MappedCoast{.unseen = 0};
    const Sourced chosen =
        site.ledger.settle(input::coast_distance,
                           sourced(mapped.distance < infinity ? std::round(mapped.distance) : no_value, Source::layer));
    CoastResult coast{.distance = chosen.value, .is_drawn = mapped.is_drawn};
    if (!chosen.is_given() && mapped.unseen < mapped.distance) {
        const double least = std::floor(std::max(mapped.unseen, coast::least_distance_by_outline(site.position)));
        coast.least = least < std::round(mapped.distance) ? least : no_value;
    }
    if (chosen.source >= Source::layer && mapped.channel < mapped.distance) {
        site.note({"channel_distance", std::round(mapped.channel), "m", Source::layer});
    }
    site.result.put(coast);
}

std::string distance_words(double metres) {
    return metres < 1000 ? fmt::format("{:.0f} m", metres) : fmt::format("{:.1f} km", std::floor(metres / 100) / 10);
}

} // namespace

CoastRanks CoastRanks::of(const SiteCriteria& site, coast::Shore shore, std::size_t (*rank_at)(coast::Shore, double)) {
    const auto& result = site.result.of<CoastResult>();
    const auto& mapped = site.layers.of<MappedCoast>();
    const std::size_t by_channel = rank_at(coast::Shore::estuary, mapped.channel);
    if (const Sourced distance = site.ledger.use_of(input::coast_distance).chosen; distance.is_given()) {
        // A default gives way to a channel that the layers show, as it would to the sea.
        const std::size_t rank =
            std::max(rank_at(shore, distance.value), distance.source == Source::defaults ? by_channel : 0);
        return {rank, rank, rank, rank, true};
    }
    CoastRanks ranks{.has_layers = site.layers.find<MappedCoast>() != nullptr};
    ranks.shown = std::max(rank_at(shore, std::round(mapped.distance)), by_channel);
    ranks.nearest = std::max(ranks.shown, rank_at(shore, std::round(mapped.nearest)));
    ranks.safe = known(result.least) ? std::max(ranks.nearest, rank_at(shore, result.least)) : ranks.nearest;
    ranks.searched = std::clamp(rank_at(shore, mapped.searched), ranks.nearest, ranks.safe);
    return ranks;
}

void CoastRanks::weigh(Flags& flags, const Doubted& doubted, std::span<const std::string_view> names) const {
    // Having no layers, or none beyond the search, is a doubt of the whole job.
    if (has_layers && safe > searched) {
        flags.weigh(flag::coast_unseen, Doubt().band(doubted, names[safe], names[searched]));
    } else if (safe > nearest) {
        flags.waive(flag::coast_unseen);
    } else if (nearest > shown) {
        flags.weigh(flag::coast_borderline, Doubt().band(doubted, names[nearest], names[shown]));
    }
}

std::vector<Clause> coast_clauses() {
    const auto name_source = [](Clause& clause, const SiteResult& result) {
        clause.rule = result.of<CoastResult>().is_drawn ? "To the layer of the coast"
                                                        : "To the sea in the elevation and land cover";
    };
    return {{.key = "coast_distance", .label = "Distance to the sea", .revise = name_source},
            {"coast_least", "The least that it could be", "", "The layers end, or the search does"},
            {"channel_distance", "Distance to a tidal channel", "", "Under 100 m wide, so taken as an estuary"},
            {"shore", "Kind of shore"}};
}

std::string coast_words(const SiteResult& result) {
    const auto& coast = result.of<CoastResult>();
    if (known(coast.least)) {
        return coast.least > 0 ? fmt::format("At least {} from the sea", distance_words(coast.least))
                               : "The distance to the sea is not known";
    }
    return known(coast.distance) ? distance_words(coast.distance) + " from the sea" : "";
}

void blame_coast(Change& change) {
    change.blame(change.any_differs({"coast_distance", "coast_least"}), "coast", 0);
    change.blame_flags({&flag::coast_unseen, &flag::coast_borderline}, "coast");
}

const Hazard& declare_coast() {
    static const Legend colours{"coast_distance",
                                "Distance to the sea",
                                {{"", "", from_rgb(0xe0f3f8)},
                                 {"", "", from_rgb(0xa8ddb5)},
                                 {"", "", from_rgb(0xc2b04a)},
                                 {"", "", from_rgb(0x9c6520)},
                                 {"", "", from_rgb(0x543005)}}};
    coast_hazard.columns_of<CoastResult>()
        .number("coast_distance", &CoastResult::distance, "m",
                "From the position to the nearest sea that the layers show; empty if they show none")
        .number("coast_least", &CoastResult::least, "m",
                "The least that it could be, where the layers or the search end sooner; otherwise empty");
    coast_hazard.themes = coast_hazard.panel = {{"coast_distance", "Distance to the sea"}};
    coast_hazard.map_layers = {
        quantity_layer("coast_distance", "Distance to the sea", "m", Scope::coast, colours, &CoastResult::distance)};
    coast_hazard.work = work_coast;
    coast_hazard.explain = blame_coast;
    return coast_hazard;
}

} // namespace sitehazard
