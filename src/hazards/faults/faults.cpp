#include "hazards/faults/faults.hpp"

#include "base/text.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "hazards/framework/site_criteria.hpp"

namespace sitehazard {
namespace {

Hazard faults_hazard{"faults"};

struct FaultsResult {
    std::string name;
    double distance = no_value;
    std::string words;
};

/// "Wellington, 1.2 km NW"
std::string fault_words(const NearbyFault& fault) {
    const double metres = 10 * std::round(100 * fault.kilometres);
    if (metres == 0) {
        return fault.name + ", at the site";
    }
    const std::string_view direction = direction_names[sector_of(fault.offset)];
    return metres < 1000
               ? fmt::format("{}, {:.0f} m {}", fault.name, metres, direction)
               : fmt::format("{}, {:.{}f} km {}", fault.name, fault.kilometres, metres < 9950 ? 1 : 0, direction);
}

void work_faults(SiteCriteria& site, const SiteSurvey& /*survey*/) {
    const std::vector<NearbyFault>& list = site.layers.of<NearbyFaults>().list;
    if (list.empty()) {
        return;
    }
    FaultsResult result{list.front().name, list.front().kilometres};
    for (const NearbyFault& fault : list) {
        append_item(result.words, fault_words(fault), "; ");
    }
    site.result.put(std::move(result));
}

} // namespace

void NearbyFaults::offer(NearbyFault fault) {
    list.reserve(most + 1);
    const auto namesake =
        std::find_if(list.begin(), list.end(), [&](const NearbyFault& one) { return one.name == fault.name; });
    if (namesake != list.end() && namesake->kilometres <= fault.kilometres) {
        return;
    }
    if (namesake != list.end()) {
        list.erase(namesake);
    }
    const auto further = std::find_if(list.begin(), list.end(),
                                      [&](const NearbyFault& one) { return one.kilometres > fault.kilometres; });
    list.insert(further, std::move(fault));
    list.resize(std::min(list.size(), most));
}

const Hazard& declare_faults() {
    using F = FaultsResult;
    ColumnsOf<F> columns = faults_hazard.columns_of<F>();
    columns.text("nearest_fault", &F::name, "The nearest fault of the job's layers, if one is within 100 km")
        .from(Source::layer)
        .watch();
    columns.number("nearest_fault_distance", &F::distance, "km", "From the position to its mapped trace")
        .from(Source::layer)
        .watch();
    columns.text("nearby_faults", &F::words, "The nearest three, with distances and directions, joined by semicolons")
        .from(Source::layer);
    faults_hazard.clauses = {{"faults",
                              {{"nearest_fault", "Nearest fault"},
                               {"nearest_fault_distance", "Distance to its trace", "",
                                "As good as the layer. It is no study of fault avoidance"},
                               {"nearby_faults", "The nearest, within 100 km"}}}};
    faults_hazard.chapter = Chapter{"as the job's layers map them",
                                    {"nearest_fault_distance", "Nearest mapped fault"},
                                    [](const SiteResult& result) { return result.of<F>().words; },
                                    [](const SiteResult& result) { return result.find<F>() != nullptr; }};
    faults_hazard.themes = {{"nearest_fault_distance", "Distance to a mapped fault"}};
    faults_hazard.panel = {{"nearby_faults", "Nearest faults"}};
    faults_hazard.map_layers = {quantity_layer("nearest_fault_distance", "Distance to a mapped fault", "km",
                                               Scope::faults, soil_legend(), &F::distance)};
    faults_hazard.map_layers.back().on_request = true;
    faults_hazard.work = work_faults;
    faults_hazard.explain = [](Change& change) {
        change.blame(change.any_differs({"nearest_fault", "nearest_fault_distance"}), "faults", 0);
    };
    return faults_hazard;
}

} // namespace sitehazard
