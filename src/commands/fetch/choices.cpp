
#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/fetch/sources.hpp"
#include "model/geometry/geodesy.hpp"
#include "standards/country.hpp"

#include <sstream>

namespace sitehazard {
namespace {

Country country_of_area(const Box& area) {
    return country_at({wrap_longitude(area.centre().x), area.centre().y});
}

void settle_area(Box& area) {
    constexpr double widest = 3; // degrees
    const Point middle = area.centre();
    if (country_of_area(area) == Country::none) {
        const char* hint = "Give WEST,SOUTH,EAST,NORTH in degrees, such as 174.80,-41.19,174.86,-41.14.";
        hint =
            country_at({middle.y, middle.x}) != Country::none ? "The axes look swapped: longitudes come first." : hint;
        hint = country_at({middle.x, -middle.y}) != Country::none ? "The latitudes have lost their minus signs." : hint;
        throw JobError("--bbox: the area is in neither New Zealand nor Australia. {}", hint);
    }
    if (std::abs(middle.x) > 360 || !(area.min.x < area.max.x && area.min.y < area.max.y)) {
        throw JobError("--bbox: give WEST,SOUTH,EAST,NORTH in degrees. South is the more negative latitude.");
    }
    if (area.max.x - area.min.x > widest || area.max.y - area.min.y > widest) {
        throw JobError("--bbox: the area is over {} degrees across. Fetch it in parts.", widest);
    }
    const Point turn{middle.x > 180 ? 360.0 : 0.0, 0};
    area = {area.min - turn, area.max - turn};
}

/// With the token of the environment, unless it has its own.
FetchStep step_from_address(const FetchChoice& choice, const std::string& typed, FetchOptions& options) {
    ArcGisAddress address = read_arcgis_address(choice.option, typed);
    options.http.secrets.insert(options.http.secrets.end(), {address.token, url_decoded(address.token)});
    if (address.token.empty()) {
        address.token = url_encoded(options.arcgis_token);
    }
    return {.choice = &choice, .source = address.layer, .address = address};
}

std::vector<std::string> named_sources(const FetchChoice& choice, const std::string& text) {
    std::vector<std::string> allowed = choice.sources;
    allowed.insert(allowed.end(), {"auto", "none"});
    std::vector<std::string> names;
    std::istringstream list(text);
    for (std::string name; std::getline(list, name, ',');) {
        name = trim(name);
        if (std::count(choice.sources.begin(), choice.sources.end(), name) == 0 ||
            (!names.empty() && choice.role != Role::elevation) || std::count(names.begin(), names.end(), name) > 0) {
            throw JobError("{}: {} is not a source. {}{}", choice.option, quote(text), suggest(name, allowed),
                           choice.takes_url() ? " Or give the address of an ArcGIS layer." : "");
        }
        names.push_back(name);
    }
    return names;
}

} // namespace

const std::vector<FetchChoice>& fetch_choices() {
    static const std::vector<FetchChoice> choices{
        {"--parcels",
         Role::sites,
         {"linz", "linz-wfs", "state", "nsw", "vic", "qld", "tas", "act"},
         "linz",
         "state",
         "parcels"},
        {"--elevation", Role::elevation, {"linz", "ga-lidar", "ga", "copernicus"}, "linz,copernicus", "ga,copernicus"},
        {"--land-cover", Role::land_cover, {"worldcover", "lcdb"}, "worldcover", "worldcover"},
        {"--buildings", Role::buildings, {"linz", "linz-wfs", "microsoft"}, "linz", "microsoft", "buildings"},
        {"--surface", Role::surface, {"linz"}, "linz", "none"},
        {"--soil", Role::soil, {"usgs"}, "usgs", "usgs"},
        {"--ts1170-5", Role::ts1170_5, {"gns"}, "gns", "none"},
        {"--hazard-factor", hazard_factor_role, {"gmhazard"}, "gmhazard", "none", "", true},
        {"--addresses", Role::sites, {"linz", "linz-wfs"}, "linz", "none", "addresses", true},
        {"--coast", Role::coast, {"linz", "linz-wfs"}, "linz", "none", "coastline", true},
        {"--wind-zones", least_zone_role, {"wcc"}, "none", "none", "wind_zones", true}};
    return choices;
}

std::vector<FetchStep> plan_fetch(FetchOptions& options) {
    settle_area(options.area);
    options.http.secrets = {options.linz_key, options.arcgis_token};
    const bool new_zealand = country_of_area(options.area) == Country::new_zealand;
    std::vector<FetchStep> steps;
    const auto is_planned = [&steps](Role role) {
        return std::any_of(steps.begin(), steps.end(),
                           [role](const FetchStep& step) { return step.choice->role == role; });
    };
    for (const FetchChoice& choice : fetch_choices()) {
        const std::string typed(trim(options.choices[choice.option]));
        if (choice.takes_url() && is_web_address(typed)) {
            steps.push_back(step_from_address(choice, typed, options));
            continue;
        }
        const bool usual = typed.empty() || lower(typed) == "auto";
        const std::string& best = new_zealand ? choice.usual_in_new_zealand : choice.usual_in_australia;
        const std::string text = usual ? best : lower(typed);
        const bool optional = usual && choice.extra;
        const bool needless =
            usual && choice.role == Role::surface && !(is_planned(Role::buildings) && is_planned(Role::elevation));
        if (text == "none" || needless || (optional && !(is_planned(Role::sites) && is_planned(Role::elevation)))) {
            continue;
        }
        for (const std::string& source : named_sources(choice, text)) {
            if (source == "linz-wfs" && options.linz_key.empty()) {
                throw JobError(
                    "{} linz-wfs needs a key from data.linz.govt.nz in LINZ_API_KEY. The source linz needs none.",
                    choice.option);
            }
            steps.push_back({.choice = &choice, .source = source, .optional = optional});
        }
    }
    if (steps.empty()) {
        throw JobError("every layer is none, so there is nothing to fetch.");
    }
    return steps;
}

std::vector<Fetched> take_step(Download& download, const FetchStep& step) {
    if (step.choice->takes_url() || step.source == "lcdb") {
        return {fetch_features(download, step)};
    }
    if (step.source == "linz") {
        return {fetch_linz_lidar(download, step.choice->role)};
    }
    if (step.source == "gns") {
        return fetch_ts_tables(download);
    }
    static const std::map<std::string, Fetched (*)(Download&)> rasters{
        {"ga", fetch_ga_ground},          {"ga-lidar", fetch_ga_lidar},     {"gmhazard", fetch_z_contours},
        {"copernicus", fetch_copernicus}, {"worldcover", fetch_worldcover}, {"usgs", fetch_usgs_vs30}};
    return {rasters.at(step.source)(download)};
}

} // namespace sitehazard
