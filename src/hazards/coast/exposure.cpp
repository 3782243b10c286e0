#include "hazards/coast/coast.hpp"

#include "base/text.hpp"

namespace sitehazard {
namespace {
Hazard exposure_hazard{"exposure"};
} // namespace

namespace input {
const Input& exposure_zone =
    exposure_hazard.input({.name = "exposure_zone",
                           .meaning = "NZS 3604 exposure zone",
                           .choices = {coast::exposure_zones.begin(), coast::exposure_zones.end()}});
} // namespace input

namespace flag {
const Flag& exposure_assumed = exposure_hazard.flag(
    {.code = "exposure_assumed",
     .words = "Only the map in NZS 3604 tells exposure zone B from C, so C was taken. This is said once for a job.",
     .remedy = {"Add [layers.exposure_zones], or give exposure_zone."},
     .order = 247,
     .rests_on = Scope::coast,
     .unflagged = "the exposure zone is given as C, and may be B: only Figure 4.2 of NZS 3604 tells "
                  "them apart. Add [layers.exposure_zones], or give exposure_zone."});
} // namespace flag

namespace {

/// "C" or "Zone C". Zone E of E2/AS1, the beachfront, is part of NZS 3604's D.
double read_exposure_zone(const Cell& cell, const Standards& /*standards*/) {
    const std::string written = to_text(cell);
    std::string key = name_key(written.substr(0, written.find_first_of("(:")));
    for (const std::string_view word : {"exposure", "corrosion", "zone"}) {
        replace_all(key, word, "");
    }
    return key == "e" ? coast::zone_d : input::exposure_zone.read(key.size() == 1 ? std::string_view(key) : cell);
}

const MappedLayer& exposure_zones = exposure_hazard.layer(
    {.spec = {.name = "exposure_zones",
              .order = 120,
              .holds = "Polygons of NZS 3604's exposure zones, which tell B from C",
              .clues = {.place = 120, .columns = {"exposurezone", "exposurez", "exposure", "corrosionzone"}},
              .serves = Scope::coast,
              .gap_cost = "Away from the sea they are in zone C."},
     .usual_fields = {"exposure_zone", "exposure_z", "exposure", "corrosion_zone", "zone"},
     .read_field = read_exposure_zone,
     .whole_parcel = true,
     .has_classes = true,
     .constant_key = "zone"});

struct ExposureResult {
    std::string_view zone;
    bool may_be_b = false;
    bool is_island = false;
};

void work_exposure(SiteCriteria& site, const SiteSurvey& /*survey*/) {
    if (!site.scope.has(Scope::coast) || site.country != Country::new_zealand) {
        return;
    }
    const auto& names = coast::exposure_zones;
    const Doubted doubted{"exposure_zone", "exposure zone"};
    const Sourced shore = site.ledger.settle(input::shore, {0, Source::assumed});
    const bool is_island = site.layers.of<MappedCoast>().is_island || coast::is_on_listed_island(site.position);
    CoastRanks ranks = CoastRanks::of(site, static_cast<coast::Shore>(shore.choice()), coast::exposure_zone);
    const double mapped = site.layers[exposure_zones];
    if (is_island || mapped == coast::zone_d) {
        ranks = {coast::zone_d, coast::zone_d, coast::zone_d, coast::zone_d};
    }
    // A map of the zones, or the job's default, settles all but what is seen to be near the sea.
    Sourced found{static_cast<double>(ranks.safe), Source::assumed};
    if (ranks.nearest == coast::zone_d || known(mapped)) {
        found = {ranks.nearest == coast::zone_d ? coast::zone_d : mapped, Source::layer};
    }
    const Sourced chosen = site.ledger.settle(input::exposure_zone, found);
    const std::size_t zone = chosen.choice();
    const bool may_be_b = chosen.source == Source::assumed && zone == coast::zone_c;
    if (may_be_b) {
        site.flags.waive(flag::exposure_assumed);
    }
    if (chosen.source >= Source::layer && zone >= ranks.safe) {
        ranks.weigh(site.flags, doubted, names);
    } else if (chosen.source >= Source::layer && ranks.safe == coast::zone_d && ranks.has_layers) {
        site.flags.weigh(flag::coast_unseen, Doubt().band(doubted, names.at(zone), names[coast::zone_d]));
    }
    site.result.put(ExposureResult{names.at(zone), may_be_b, is_island});
}

std::string exposure_words(const SiteResult& result) {
    const auto& own = result.of<ExposureResult>();
    std::string words = own.is_island ? "On an offshore island" : coast_words(result);
    if (own.may_be_b) {
        append_item(words, "It may be B", ". ");
    }
    return words;
}

} // namespace

const Hazard& declare_exposure() {
    using E = ExposureResult;
    static const Legend legend{"exposure_zone",
                               "Exposure zone",
                               {{"B", "B: low, inland", from_rgb(0xfeedde)},
                                {"C", "C: medium", from_rgb(0xfdae6b)},
                                {"D", "D: high, by the sea", from_rgb(0xa63603)}}};
    exposure_hazard.columns_of<E>().text("exposure_zone", &E::zone, "NZS 3604 exposure zone, B to D").watch();
    exposure_hazard.clauses = {{"exposure", coast_clauses()},
                               {"exposure",
                                {{"exposure_zone", "Exposure zone", "",
                                  "D by the sea and on offshore islands; else Figure 4.2, or C without it. Geothermal "
                                  "areas are not covered",
                                  "4.2", "2 sources", Clause::Shown::always}}}};
    const Caption zone{"exposure_zone", "Exposure zone", &legend};
    exposure_hazard.chapter = Chapter{"NZS 3604:2011", zone, exposure_words,
                                      [](const SiteResult& result) { return result.find<E>() != nullptr; }};
    exposure_hazard.themes = exposure_hazard.panel = {zone};
    exposure_hazard.map_layers = {
        class_layer("exposure_zone", "NZS 3604 exposure zone", Scope::coast, legend, &E::zone)};
    exposure_hazard.styles = {&legend};
    exposure_hazard.work = work_exposure;
    exposure_hazard.explain = [](Change& change) {
        blame_coast(change);
        change.blame(!change.any_differs({"coast_distance", "coast_least"}), "region", 0);
    };
    return exposure_hazard;
}

} // namespace sitehazard
