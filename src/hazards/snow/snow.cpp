#include "hazards/snow/snow.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "hazards/framework/site_criteria.hpp"
#include "standards/authorities.hpp"
#include "standards/snow/snow.hpp"

namespace sitehazard {
namespace {
Hazard snow_hazard{"snow"};
} // namespace

namespace input {
const Input& snow_region =
    snow_hazard.input({.name = "snow_region",
                       .meaning = "Snow region",
                       .choices = {"N0", "N1", "N2", "N3", "N4", "N5", "AN", "AC", "AS", "AT", "none"}});
const Input& snow_terrain = snow_hazard.input(
    {"snow_terrain", "Australian alpine k_t: 0.7 where wind strips snow, 1.3 where it gathers", "", {0.7, 1.3}, 1});
} // namespace input

namespace flag {
const Flag& snow_assumed =
    snow_hazard.flag({.code = "snow_assumed",
                      .words = "The snow region was not given; the one with the greatest load was taken.",
                      .remedy = {"Add [layers.snow_regions], or give snow_region from the standard's figure."},
                      .order = 250,
                      .bit = 9});
const Flag& no_snow_load = snow_hazard.flag({.code = "no_snow_load",
                                             .words = "Without an elevation there is no snow load.",
                                             .remedy = {"Give elevation."},
                                             .order = 260,
                                             .bit = 10});
} // namespace flag

namespace {

struct SnowResult {
    std::string_view region;
    double load = no_value;
};

/// From the least load to the greatest, so that the greater wins where polygons meet.
constexpr std::array regions_by_load{snow::Region::none, snow::Region::n0, snow::Region::n1, snow::Region::n2,
                                     snow::Region::n3,   snow::Region::n5, snow::Region::n4, snow::Region::an,
                                     snow::Region::ac,   snow::Region::as, snow::Region::at};

/// "N4", "Region N4" or "Selwyn District", as a place among regions_by_load.
double read_snow_region(const Cell& cell, const Standards& /*standards*/) {
    const std::string written = to_text(cell);
    std::string key = name_key(written);
    for (const std::string_view word : {"snow", "region", "zone"}) {
        replace_all(key, word, "");
    }
    const bool is_code = key.size() <= 2 || key == "none";
    const std::string_view name = is_code ? std::string_view(key) : snow::region_of_authority(written);
    if (name.empty() && !is_code) {
        return no_value;
    }
    const auto region = static_cast<snow::Region>(input::snow_region.read(name));
    return static_cast<double>(std::find(regions_by_load.begin(), regions_by_load.end(), region) -
                               regions_by_load.begin());
}

const MappedLayer& snow_regions = snow_hazard.layer(
    {.spec = {.name = "snow_regions",
              .order = 140,
              .holds = "Polygons of snow regions, or of New Zealand's councils by name",
              .clues = {.place = 140, .columns = {"snowregion", "snowregio", "snowreg", "snowzone"}},
              .gap_cost = "They take the region with the greatest load."},
     .usual_fields = with_authority_columns({"snow_region", "snow_regio", "snow_reg", "snow_zone", "region", "zone"}),
     .read_field = read_snow_region,
     .has_classes = true,
     .constant_key = "region"});

Sourced found_snow_region(const SiteCriteria& site) {
    if (const double mapped = site.layers[snow_regions]; known(mapped)) {
        return {static_cast<double>(regions_by_load.at(static_cast<std::size_t>(mapped))), Source::layer};
    }
    return country_at(site.position) == Country::none
               ? Sourced{}
               : Sourced{static_cast<double>(snow::safe_region(site.country, site.position)), Source::assumed};
}

SnowResult snow_criteria(SiteCriteria& site) {
    const Sourced chosen = site.ledger.settle(input::snow_region, found_snow_region(site));
    if (!chosen) {
        return {};
    }
    const auto region = static_cast<snow::Region>(chosen.choice());
    const std::string& name = input::snow_region.choices[chosen.choice()];
    const Country country = snow::country_of(region);
    if (country != Country::none && site.country != Country::none && country != site.country) {
        throw ValueError("snow_region: {} is a region of the other country. Choose from: {}, none.", name,
                         site.country == Country::new_zealand ? "N0, N1, N2, N3, N4, N5" : "AN, AC, AS, AT");
    }
    if (!snow::has_snow(region)) {
        return {name, 0};
    }
    const double kp = snow::probability_factor(country, site.return_periods_in(country).snow);
    const double kt = country == Country::australia ? site.ledger.settle(input::snow_terrain).value : 1;
    const double load = snow::ground_load(region, site.elevation, kp, kt);
    if (chosen.source == Source::assumed && load > 0) {
        double least = load;
        for (const snow::Region other : snow::possible_regions(region)) {
            least = std::min(least, snow::ground_load(other, site.elevation, kp, kt));
        }
        site.flags.weigh(flag::snow_assumed,
                         Doubt().coefficient({"snow_load", "ground snow load", "kPa"}, load, least));
    }
    site.flags.raise(flag::no_snow_load, !known(site.elevation) && !site.flags.has(flag::no_elevation));
    site.flags.raise(flag::special_study, !known(kp));
    return {name, load};
}

Legend snow_legend() {
    Legend legend{"snow_region", "Snow region"};
    for (const snow::Region region : regions_by_load) {
        const std::string& name = input::snow_region.choices[static_cast<std::size_t>(region)];
        const double share = static_cast<double>(legend.swatches.size()) / (regions_by_load.size() - 1);
        legend.swatches.push_back({name, name, soil_legend().colour_along(share)});
    }
    return legend;
}

std::string region_words(const SiteResult& result) {
    const std::string_view region = result.of<SnowResult>().region;
    if (region == "none") {
        return "Not in a snow region";
    }
    return region.empty() ? "" : fmt::format("Snow region {}", region);
}

} // namespace

const Hazard& declare_snow() {
    constexpr auto always = Clause::Shown::always;
    ColumnsOf<SnowResult> columns = snow_hazard.columns_of<SnowResult>();
    columns.text("snow_region", &SnowResult::region, "Snow region");
    columns.number("snow_load", &SnowResult::load, "kPa", "Ultimate ground snow load s_g").watch();
    snow_hazard.clauses = {
        {"periods",
         {{"snow_return_period", "Snow", "", "", "AS/NZS 1170.0 Table 3.3; NCC", "NZ 2 sources; AU 1 source"}}},
        {"snow",
         {{"snow_region", "Snow region", "", "", "section 5", "", always},
          {"snow_terrain", "Alpine terrain factor", "k_t", "", "section 5", "1 source"},
          {"snow_load", "Ground snow load", "s_g", "From the region and the ground level", "section 5", "1 source",
           always}}}};
    const Caption load{"snow_load", "Ground snow load"};
    snow_hazard.chapter = Chapter{"AS/NZS 1170.3:2003", load, region_words};
    snow_hazard.themes = snow_hazard.panel = {load};
    snow_hazard.map_layers = {quantity_layer("snow_load", "Ultimate ground snow load", "kPa", Scope::nothing,
                                             soil_legend(), &SnowResult::load)};
    static const Legend regions = snow_legend();
    snow_hazard.map_layers.push_back(
        class_layer("snow_region", "Snow region", Scope::nothing, regions, &SnowResult::region));
    snow_hazard.map_layers.back().on_request = true;
    snow_hazard.work = [](SiteCriteria& site, const SiteSurvey& /*survey*/) {
        site.note({"snow_return_period", site.usual_return_periods().snow, "years", Source::built_in});
        site.result.put(snow_criteria(site));
    };
    snow_hazard.explain = [](Change& change) {
        change.blame(change.differs("snow_region"), "region", 0);
        change.blame(change.differs("elevation"), "topography", 0);
    };
    return snow_hazard;
}

} // namespace sitehazard
