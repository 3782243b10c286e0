#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/fetch/sources.hpp"

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

/// A layer that LINZ serves in two ways.
struct LinzLayer {
    std::string_view name;
    std::string_view arcgis;
    int wfs;
    std::string_view id; ///< the column that names a feature in the WFS layer
    bool same_ids;       ///< and in the ArcGIS copy, where some features stand twice
};

constexpr std::array linz_layers{LinzLayer{"parcels", "LINZ_NZ_Primary_Parcels", 50772, "id", true},
                                 LinzLayer{"addresses", "LINZ_NZ_Addresses", 123113, "address_id", true},
                                 LinzLayer{"buildings", "LINZ_NZ_Building_Outlines", 101290, "building_id", true},
                                 LinzLayer{"coastline", "LINZ_NZ_Coastline", 50258, "t50_fid", false}};

Fetched fetch_from_linz(Download& download, FeatureRequest request, bool by_wfs) {
    const LinzLayer& layer = *std::find_if(linz_layers.begin(), linz_layers.end(),
                                           [&request](const LinzLayer& one) { return one.name == request.name; });
    if (by_wfs) {
        return fetch_linz_wfs(download, request, layer.wfs, std::string(layer.id));
    }
    request.unique_field = layer.same_ids ? layer.id : "";
    const Service& service = download.service("linz-arcgis");
    return fetch_arcgis(download, request, service, {fmt::format("{}/{}/FeatureServer/0", service.url, layer.arcgis)});
}

Fetched fetch_from_address(Download& download, FeatureRequest request, const ArcGisAddress& address) {
    for (const LinzLayer& layer : linz_layers) {
        if (layer.same_ids && address.layer.find(fmt::format("/{}/", layer.arcgis)) != std::string::npos) {
            request.unique_field = layer.id;
        }
    }
    const std::string url = download.http().shown(address.layer);
    return fetch_arcgis(download, request,
                        {.name = "arcgis",
                         .gives = "An ArcGIS layer",
                         .url = url,
                         .licence = "Unknown",
                         .credit = "From " + url,
                         .terms = "Ask its publisher for the licence and credit."},
                        address);
}

/// The borders follow rivers and ranges, so each state whose box meets the area is asked how many parcels it has there.
/// One that does not answer stops the fetch only if no other has any.
Fetched fetch_state_parcels(Download& download, const FeatureRequest& request) {
    static const std::vector<std::pair<std::string, Box>> states{{"nsw", {{140.9, -37.6}, {159.5, -28.1}}},
                                                                 {"vic", {{140.9, -39.3}, {150.1, -33.9}}},
                                                                 {"qld", {{137.9, -29.3}, {153.7, -9.0}}},
                                                                 {"tas", {{143.7, -43.9}, {148.6, -39.1}}},
                                                                 {"act", {{148.7, -35.95}, {149.45, -35.1}}}};
    std::multimap<std::size_t, std::string, std::greater<>> counts;
    std::vector<std::string> notes;
    std::string failures;
    for (const auto& [name, box] : states) {
        try {
            if (box.meets(download.options().area)) {
                counts.emplace(count_arcgis(download, download.service(name).url), name);
            }
        } catch (const RunError& error) {
            stop_if_interrupted();
            download.log(error.what());
            append_item(failures, error.what(), " ");
            notes.push_back(fmt::format("The service {0} did not answer. If the area crosses its border, its parcels "
                                        "are missing: fetch them with --parcels {0}.",
                                        name));
        }
    }
    counts.erase(0);
    if (counts.empty() && !failures.empty()) {
        throw RunError("{} No other state has parcels here.", failures);
    }
    if (counts.empty()) {
        download.log("No built-in service has parcels here. Give --parcels the address of an ArcGIS layer.");
        return {};
    }
    const Service& service = download.service(counts.begin()->second);
    Fetched fetched = fetch_arcgis(download, request, service, {service.url});
    fetched.notes.insert(fetched.notes.end(), notes.begin(), notes.end());
    for (auto other = std::next(counts.begin()); other != counts.end(); ++other) {
        fetched.notes.push_back(fmt::format("{} parcels across the border were left out. Fetch them with --parcels {}.",
                                            other->first, other->second));
    }
    return fetched;
}

Fetched fetch_from_source(Download& download, const FeatureRequest& request, const FetchStep& step) {
    if (step.address) {
        return fetch_from_address(download, request, *step.address);
    }
    if (step.source == "linz" || step.source == "linz-wfs") {
        return fetch_from_linz(download, request, step.source == "linz-wfs");
    }
    if (step.source == "microsoft") {
        return fetch_microsoft(download);
    }
    if (step.source == "state") {
        return fetch_state_parcels(download, request);
    }
    const Service& service = download.service(step.source);
    return fetch_arcgis(download, request, service, {service.url});
}

} // namespace

Fetched fetch_features(Download& download, const FetchStep& step) {
    constexpr double coast_tolerance = 5; // m; one polygon may be a whole island
    const Role role = step.choice->role;
    const FeatureRequest request{.role = role,
                                 .name = step.source == "lcdb" ? "lcdb" : step.choice->layer,
                                 .tolerance = role == Role::coast ? coast_tolerance : 0};
    Fetched fetched = fetch_from_source(download, request, step);
    if (role == Role::coast) {
        fetched.notes.push_back(fmt::format("It has the coast within {:.0f} km of the area.", coast_reach / 1000));
    } else if (role == least_zone_role) {
        fetched.unused = "It is for comparison. To make these zones the least that a site can get, add it as "
                         "[layers.least_zone], with its field and classes.";
    }
    if (step.source == "wcc") {
        fetched.notes.emplace_back("Its wind_code is 1 low, 2 medium, 3 high, 4 very high, 5 specific design, 6 extra "
                                   "high or 1000 unknown.");
    }
    return fetched;
}

} // namespace sitehazard
