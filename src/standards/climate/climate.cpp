#include "standards/climate/climate.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "standards/authorities.hpp"

#include <algorithm>

namespace sitehazard::climate {
namespace {

constexpr const char* climate_table = "climate/authorities.csv";

struct SplitAuthority {
    std::string name;
    double code;
    Zones zones;
    double milder_south_of;
};

const std::vector<SplitAuthority>& split_authorities() {
    static const std::vector<SplitAuthority> all = [] {
        constexpr double step = 1.0 / 128;
        std::vector<SplitAuthority> split;
        for (const TableRow& row : built_in_table(climate_table)) {
            if (const double milder = row.number("milder_zone"); known(milder)) {
                split.push_back({row.text("authority"),
                                 row.number("zone") - step * static_cast<double>(split.size() + 1),
                                 {static_cast<int>(row.number("zone")), static_cast<int>(milder)},
                                 row.number("milder_south_of")});
            }
        }
        return split;
    }();
    return all;
}

} // namespace

double code_of_authority(std::string_view name) {
    static const AuthorityTable authorities(climate_table);
    // Each of these regions has the name of one of its districts, and others that are colder.
    const std::string key = name_key(name);
    const bool is_region = key.starts_with("wellingtonregion") || key.starts_with("waikatoregion");
    const TableRow* row = is_region ? nullptr : authorities.find(name);
    if (row == nullptr && is_outside_authorities(name)) {
        return no_value;
    }
    if (row == nullptr) {
        throw ValueError(
            "{} is neither a climate zone, from 1 to {}, nor a territorial authority of New Zealand. {}Give "
            "its zone, as classes = {{ \"name\" = zone }}.",
            quote(name), australian_zones, is_region ? "" : authorities.hint_for(name));
    }
    const auto split = std::find_if(split_authorities().begin(), split_authorities().end(),
                                    [row](const SplitAuthority& one) { return one.name == row->text("authority"); });
    return split != split_authorities().end() ? split->code : row->number("zone");
}

Zones zones_at(double code, double latitude) {
    for (const SplitAuthority& split : split_authorities()) {
        if (split.code == code && known(split.milder_south_of)) {
            const int zone = latitude < split.milder_south_of ? split.zones.milder : split.zones.colder;
            return {zone, zone};
        }
        if (split.code == code) {
            return split.zones;
        }
    }
    const int zone = known(code) ? static_cast<int>(code) : 0;
    return {zone, zone};
}

} // namespace sitehazard::climate
