#include "hazards/wind/criteria.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "hazards/wind/final_zone.hpp"
#include "hazards/wind/zone_comparison.hpp"
#include "standards/wind/speed.hpp"

namespace sitehazard {

double read_wind_zone(const Cell& cell, const Standards& /*standards*/) {
    static const std::map<std::string, std::string> other_names{{"l", "Low"},
                                                                {"m", "Medium"},
                                                                {"h", "High"},
                                                                {"vh", "Very high"},
                                                                {"eh", "Extra high"},
                                                                {"sd", "Specific design"},
                                                                {"sed", "Specific design"},
                                                                {"specificengineeringdesign", "Specific design"}};
    const std::string text = to_text(cell);
    std::string key = name_key(text);
    for (const std::string_view ending : {"zone", "wind"}) {
        key.resize(key.size() - (key.ends_with(ending) ? ending.size() : 0));
    }
    key = other_names.contains(key) ? name_key(other_names.at(key)) : key;
    std::vector<std::string> names;
    for (const SpeedBand& zone : nzs3604_zones()) {
        if (name_key(zone.name) == key) {
            return static_cast<double>(names.size());
        }
        names.push_back(zone.name);
    }
    throw ValueError("{} is not a wind zone. The zones are {}; name other codes in classes = {{ code = \"High\" }}.",
                     quote(text), join(names));
}

namespace {

void raise_zone(double least, WindResult& wind, Flags& flags) {
    const double own = place_among(input::wind_zone, wind.zone);
    if (!(own < least)) {
        return;
    }
    const SpeedBand& raised = nzs3604_zones()[static_cast<std::size_t>(least)];
    wind.zone_margin += raised.limit - nzs3604_zones()[static_cast<std::size_t>(own)].limit;
    wind.zone = raised.name;
    flags.raise(flag::zone_raised);
}

void compare_zone(double mapped, WindResult& wind, SiteResult& result) {
    if (!known(mapped)) {
        return;
    }
    wind.mapped_zone = nzs3604_zones()[static_cast<std::size_t>(mapped)].name;
    if (!wind.zone.empty()) {
        const double own = place_among(input::wind_zone, wind.zone);
        wind.zone_change = own > mapped ? "higher" : own < mapped ? "lower" : "same";
        result.labels.emplace_back("zone_change", wind.zone_change);
        ZoneComparison::count_in(result, wind.zone, static_cast<std::size_t>(mapped));
    }
}

} // namespace

void apply_zone_layers(SiteCriteria& site, WindResult& wind) {
    raise_zone(site.layers[layer::least_zone], wind, site.flags);
    settle_final_zone(site, wind);
    compare_zone(site.layers[layer::existing_zones], wind, site.result);
}

} // namespace sitehazard
