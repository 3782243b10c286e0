#include "hazards/coast/coast.hpp"

#include "base/text.hpp"

namespace sitehazard {
namespace {
Hazard corrosivity_hazard{"corrosivity"};
} // namespace

namespace input {
const Input& corrosivity =
    corrosivity_hazard.input({.name = "corrosivity",
                              .meaning = "AS 4312 corrosivity category",
                              .choices = {coast::corrosivities.begin(), coast::corrosivities.end()}});
} // namespace input

namespace flag {
const Flag& shore_assumed = corrosivity_hazard.flag(
    {.code = "shore_assumed",
     .words = "The kind of shore was not given, so surf was taken. This is said once for a job.",
     .remedy = {"Give shore."},
     .order = 248,
     .rests_on = Scope::coast,
     .unflagged =
         "the shore is taken as surf, the harshest, and the corrosivity would be lower by a gulf or a sheltered "
         "bay. Give shore."});
} // namespace flag

namespace {

struct CorrosivityResult {
    std::string_view category;
    bool rests_on_surf = false;
};

void work_corrosivity(SiteCriteria& site, const SiteSurvey& /*survey*/) {
    if (!site.scope.has(Scope::coast) || site.country != Country::australia) {
        return;
    }
    const Sourced shore = site.ledger.settle(input::shore, {0, Source::assumed});
    const CoastRanks ranks = CoastRanks::of(site, static_cast<coast::Shore>(shore.choice()), coast::corrosivity);
    const Source source = ranks.safe == ranks.nearest && ranks.has_layers ? Source::layer : Source::assumed;
    Sourced chosen = site.ledger.settle(input::corrosivity, {static_cast<double>(ranks.safe), source});
    if (chosen.source == Source::defaults && chosen.choice() < ranks.nearest) { // the sea is seen to be nearer
        site.ledger.record(input::corrosivity, chosen = {static_cast<double>(ranks.nearest), Source::layer});
    }
    CorrosivityResult result{coast::corrosivities.at(chosen.choice())};
    if (!chosen.is_given() && chosen.choice() == ranks.safe) {
        ranks.weigh(site.flags, {"corrosivity", "corrosivity"}, coast::corrosivities);
        result.rests_on_surf = shore.source == Source::assumed &&
                               CoastRanks::of(site, coast::Shore::bay, coast::corrosivity).safe < ranks.safe;
    }
    if (result.rests_on_surf) {
        site.flags.waive(flag::shore_assumed);
    }
    site.result.put(result);
}

std::string corrosivity_words(const SiteResult& result) {
    std::string words = coast_words(result);
    if (result.of<CorrosivityResult>().rests_on_surf) {
        append_item(words, "A surf coast is assumed", ". ");
    }
    return words;
}

} // namespace

const Hazard& declare_corrosivity() {
    using C = CorrosivityResult;
    static const Legend legend{"corrosivity",
                               "Corrosivity",
                               {{"C2", "C2: low", from_rgb(0xfeedde)},
                                {"C3", "C3: medium", from_rgb(0xfdbe85)},
                                {"C4", "C4: high", from_rgb(0xf16913)},
                                {"C5", "C5: very high", from_rgb(0x8c2d04)}}};
    Hazard& hazard = corrosivity_hazard;
    hazard.columns_of<C>().text("corrosivity", &C::category, "AS 4312 corrosivity category, C2 to C5").watch();
    hazard.clauses = {{"corrosivity", coast_clauses()},
                      {"corrosivity",
                       {{"corrosivity", "Corrosivity category", "",
                         "From the distance and the kind of shore. Industry and the tropics are not covered",
                         "AS/NZS 2312", "1 or 2 sources; C5 recalled", Clause::Shown::always}}}};
    const Caption category{"corrosivity", "Corrosivity", &legend};
    hazard.chapter = Chapter{"AS 4312", category, corrosivity_words,
                             [](const SiteResult& result) { return result.find<C>() != nullptr; }};
    hazard.themes = hazard.panel = {category};
    hazard.map_layers = {class_layer("corrosivity", "AS 4312 corrosivity", Scope::coast, legend, &C::category)};
    hazard.styles = {&legend};
    hazard.work = work_corrosivity;
    hazard.explain = blame_coast;
    return hazard;
}

} // namespace sitehazard
