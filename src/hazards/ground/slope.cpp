#include "hazards/ground/ground.hpp"

#include "hazards/framework/site_criteria.hpp"

namespace sitehazard {
namespace {
Hazard slope_hazard{"slope"};
} // namespace

namespace input {
const Input& slope = slope_hazard.input(
    {"slope", "Slope of the ground, as surveyed, in metres per metre. No other result rests on it", "", {0, 10}});
} // namespace input

namespace {

struct SlopeResult {
    double slope = no_value;
};

std::string slope_words(const SiteResult& result) {
    constexpr double level = 0.01;
    const double slope = result.of<SlopeResult>().slope;
    if (!(slope >= level)) {
        return known(slope) ? "Level" : "";
    }
    return fmt::format("{:.0f}°, or 1 in {:.{}f}", std::atan(slope) / degree, 1 / slope, slope > 0.1 ? 1 : 0);
}

} // namespace

const Hazard& declare_slope() {
    static const Legend colours{"slope",
                                "Slope of the ground",
                                {{"", "", from_rgb(0xffffe5)},
                                 {"", "", from_rgb(0xfee391)},
                                 {"", "", from_rgb(0xfe9929)},
                                 {"", "", from_rgb(0xcc4c02)},
                                 {"", "", from_rgb(0x662506)}}};
    slope_hazard.columns_of<SlopeResult>().number("slope", &SlopeResult::slope, "m/m",
                                                  "Slope of the ground at the position");
    slope_hazard.clauses = {
        {"slope",
         {{"slope", "Slope of the ground", "", "Across 20 m, or two cells of a coarser model", "", "our own rule"}}}};
    const Caption slope{"slope", "Slope of the ground"};
    slope_hazard.chapter = Chapter{"at the position assessed", slope, slope_words,
                                   [](const SiteResult& result) { return known(result.of<SlopeResult>().slope); }};
    slope_hazard.themes = slope_hazard.panel = {slope};
    slope_hazard.map_layers = {
        quantity_layer("slope", "Slope of the ground", "m/m", Scope::slope, colours, &SlopeResult::slope)};
    slope_hazard.work = [](SiteCriteria& site, const SiteSurvey& survey) {
        if (site.scope.has(Scope::slope)) {
            site.result.put(SlopeResult{site.ledger.settle(input::slope, sourced(survey.slope, Source::layer)).value});
        }
    };
    slope_hazard.explain = [](Change& change) { change.blame(change.differs("slope"), "topography", 0); };
    return slope_hazard;
}

} // namespace sitehazard
