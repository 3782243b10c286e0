#include "pipeline/site_columns.hpp"

#include "model/text.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// The first of `wanted` that is among the names, whatever its case and spacing and any unit in brackets behind it.
std::optional<std::string> first_of(const std::vector<std::string>& names,
                                    std::initializer_list<std::string_view> wanted) {
    for (const std::string_view key : wanted) {
        for (const std::string& name : names) {
            if (name_key(std::string_view(name).substr(0, name.find_first_of("(["))) == key) {
                return name;
            }
        }
    }
    return {};
}

std::optional<CoordinateColumns> pair_of(const std::vector<std::string>& names,
                                         std::initializer_list<std::string_view> x,
                                         std::initializer_list<std::string_view> y, bool degrees) {
    const auto found_x = first_of(names, x);
    const auto found_y = first_of(names, y);
    return found_x && found_y ? std::optional(CoordinateColumns{*found_x, *found_y, degrees}) : std::nullopt;
}

} // namespace

std::optional<CoordinateColumns> find_coordinates(const std::vector<std::string>& names, bool projected) {
    const auto degrees = pair_of(names, {"longitude", "lon", "long", "lng"}, {"latitude", "lat"}, true);
    auto grid = pair_of(names, {"easting", "east"}, {"northing", "north"}, false);
    if (!grid) {
        grid = pair_of(names, {"x", "pointx", "xcoord"}, {"y", "pointy", "ycoord"}, false);
    }
    return (projected && grid) || !degrees ? grid : degrees;
}

std::optional<std::string> find_id(const std::vector<std::string>& names) {
    if (auto usual = first_of(
            names, {"siteid", "id", "parcelid", "addressid", "propertyid", "buildingid", "assetid", "objectid"})) {
        return usual;
    }
    const auto ends_in_id = [](const std::string& name) {
        return lower(name).ends_with("_id") || lower(name).ends_with(" id");
    };
    if (std::count_if(names.begin(), names.end(), ends_in_id) == 1) {
        return *std::find_if(names.begin(), names.end(), ends_in_id);
    }
    return {};
}

} // namespace sitehazard
