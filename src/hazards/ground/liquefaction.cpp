#include "hazards/ground/ground.hpp"

#include "hazards/framework/site_criteria.hpp"
#include "model/site/hazard_maps.hpp"
#include "standards/ground/liquefaction.hpp"

namespace sitehazard {
namespace {
Hazard liquefaction_hazard{"liquefaction"};
} // namespace

namespace input {
const Input& liquefaction_category = liquefaction_hazard.input(
    {.name = "liquefaction_category",
     .meaning = "MBIE's liquefaction category or Canterbury's technical category, in place of a hazard map's",
     .choices = {liquefaction::categories.begin(), liquefaction::categories.end()}});
} // namespace input

namespace flag {
const Flag& not_good_ground = liquefaction_hazard.flag(
    {.code = "not_good_ground",
     .words = "The ground may liquefy or spread, so it is not \"good ground\", and the foundations of NZS 3604 do not "
              "apply.",
     .remedy = {"Have the ground investigated, and the foundations designed for it.", "engineer", 8},
     .order = 155});
} // namespace flag

namespace {

struct LiquefactionResult {
    std::string_view category;
    std::string_view meaning;
    std::string_view good_ground;
};

void work_liquefaction(SiteCriteria& site, const SiteSurvey& /*survey*/) {
    const Sourced chosen = site.ledger.settle(input::liquefaction_category);
    if (!chosen) {
        return;
    }
    const liquefaction::Category category = chosen.choice();
    // "Good ground" is a term of New Zealand's Building Code.
    const std::string_view verdict = site.country != Country::australia ? liquefaction::good_ground(category) : "";
    site.flags.raise(flag::not_good_ground, verdict == "no");
    site.result.put(
        LiquefactionResult{liquefaction::categories.at(category), liquefaction::meaning(category), verdict});
}

} // namespace

const Hazard& declare_liquefaction() {
    using L = LiquefactionResult;
    static const Legend legend{"good_ground",
                               "Good ground",
                               {{"not ruled out", "Liquefaction damage is unlikely", from_rgb(0xfeebe2)},
                                {"unknown", "Liquefaction is undetermined", from_rgb(0xf768a1)},
                                {"no", "May liquefy: not good ground", from_rgb(0x7a0177)}}};
    Hazard& hazard = liquefaction_hazard;
    ColumnsOf<L> columns = hazard.columns_of<L>();
    columns.text("liquefaction_category", &L::category, "The worst on the parcel, from a hazard map of liquefaction")
        .watch();
    columns
        .text("good_ground", &L::good_ground,
              "Whether liquefaction leaves it NZS 3604's \"good ground\": no, unknown or not ruled out")
        .watch();
    hazard.clauses = {
        {"liquefaction",
         {{"liquefaction_category", "Liquefaction category", "",
           "The worst on the parcel. A desktop study does not describe one property", "MBIE 2017", "2 sources"},
          {"good_ground", "Good ground", "", "Not where it may liquefy or spread", "B1/AS1", "2 sources"}}}};
    hazard.chapter =
        Chapter{"MBIE's guidance of 2017",
                {"liquefaction_category", "Liquefaction"},
                [](const SiteResult& result) {
                    const L& own = result.of<L>();
                    return std::string(own.good_ground.empty() ? own.meaning : good_ground_words(own.good_ground));
                },
                [](const SiteResult& result) { return result.find<L>() != nullptr; }};
    hazard.themes = {{"good_ground", "Good ground", &legend}};
    hazard.panel = {{"good_ground", "Good ground"}};
    hazard.styles = {&legend};
    hazard.work = work_liquefaction;
    hazard.explain = [](Change& change) { change.blame(change.differs("liquefaction_category"), "hazard_map", 0); };
    return hazard;
}

} // namespace sitehazard
