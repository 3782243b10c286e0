#include "hazards/climate/climate.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "hazards/framework/site_criteria.hpp"
#include "standards/authorities.hpp"
#include "standards/climate/climate.hpp"

namespace sitehazard {
namespace {
Hazard climate_hazard{"climate"};
} // namespace

namespace input {
const Input& climate_zone =
    climate_hazard.input({.name = "climate_zone",
                          .meaning = "Climate zone: 1 to 6 in New Zealand's clause H1, and 1 to 8 in Australia's code",
                          .range = {1, climate::australian_zones},
                          .whole = true});
} // namespace input

namespace flag {
const Flag& climate_borderline = climate_hazard.flag(
    {.code = "climate_borderline",
     .words = "This district holds two climate zones, and the line between them is not to hand; the colder was taken.",
     .remedy = {"Give climate_zone from the map in H1/AS1."},
     .order = 265});
} // namespace flag

namespace {

constexpr std::array<std::string_view, climate::australian_zones + 1> climate_names{"",  "1", "2", "3", "4",
                                                                                    "5", "6", "7", "8"};

/// 3, "Zone 3", "Climate zone 3" or "Wellington City".
double read_climate_zone(const Cell& cell, const Standards& /*standards*/) {
    std::string key = name_key(to_text(cell));
    replace_all(key, "climate", "");
    replace_all(key, "zone", "");
    if (std::any_of(key.begin(), key.end(), is_letter)) {
        return climate::code_of_authority(to_text(cell));
    }
    const std::string written = to_text(cell);
    return input::climate_zone.read(std::any_of(written.begin(), written.end(), is_letter) ? std::string_view(key)
                                                                                           : cell);
}

const MappedLayer& climate_zones = climate_hazard.layer(
    {.spec = {.name = "climate_zones",
              .order = 130,
              .holds = "Polygons of climate zones, or of New Zealand's territorial authorities by name",
              .clues = {.place = 130, .columns = {"climatezone", "climatezo", "climzone", "climate"}},
              .gap_cost = "They have no climate zone."},
     .usual_fields = with_authority_columns({"climate_zone", "climate_zo", "clim_zone", "climate", "zone"}),
     .read_field = read_climate_zone,
     .has_classes = true,
     .constant_key = "zone"});

struct ClimateResult {
    std::string_view zone;
    double number = no_value;
    Country country = Country::none;
};

void work_climate(SiteCriteria& site, const SiteSurvey& /*survey*/) {
    const climate::Zones mapped = climate::zones_at(site.layers[climate_zones], site.position.y);
    const Sourced chosen =
        site.ledger.settle(input::climate_zone, sourced(mapped.colder > 0 ? mapped.colder : no_value, Source::layer));
    if (!chosen) {
        return;
    }
    if (site.country == Country::new_zealand && chosen.value > climate::new_zealand_zones) {
        throw ValueError("climate_zone: {} is one of Australia's. New Zealand's are 1 to {}.", chosen.value,
                         climate::new_zealand_zones);
    }
    const std::string_view zone = climate_names.at(chosen.choice());
    if (chosen.source == Source::layer && mapped.milder != mapped.colder) {
        site.flags.weigh(flag::climate_borderline,
                         Doubt().band({"climate_zone", "climate zone"}, zone, climate_names.at(mapped.milder)));
    }
    site.result.put(ClimateResult{zone, chosen.value, site.country});
}

Legend climate_legend() {
    constexpr std::array<std::uint32_t, climate::australian_zones> colours{0xfff3b0, 0xdcefa8, 0xa5dbb7, 0x66c2c0,
                                                                           0x35a0c4, 0x2272b2, 0x25449b, 0x0b1f5c};
    Legend legend{"climate_zone", "Climate zone"};
    for (const std::uint32_t colour : colours) {
        const std::string name(climate_names.at(legend.swatches.size() + 1));
        legend.swatches.push_back({name, "Zone " + name, from_rgb(colour)});
    }
    return legend;
}

template <bool australian>
bool has_climate_of(const SiteResult& result) {
    return (result.of<ClimateResult>().country == Country::australia) == australian;
}

} // namespace

const Hazard& declare_climate() {
    using C = ClimateResult;
    static const Legend legend = climate_legend();
    climate_hazard.columns_of<C>()
        .any({"climate_zone", FieldType::integer}, "", "Climate zone of the country's building code",
             [](const C& own) { return known(own.number) ? Cell(static_cast<std::int64_t>(own.number)) : Cell(); })
        .watch();
    climate_hazard.clauses = {{"climate",
                               {{"climate_zone", "Climate zone", "", "By territorial authority, since November 2022",
                                 "NZBC H1", "areas 1 source or recalled"}},
                               has_climate_of<false>},
                              {"climate", {{"climate_zone", "Climate zone", "", "", "NCC"}}, has_climate_of<true>}};
    const Caption zone{"climate_zone", "Climate zone", &legend};
    climate_hazard.chapter = Chapter{"for energy efficiency", zone,
                                     [](const SiteResult& result) -> std::string {
                                         return has_climate_of<true>(result) ? "Of the National Construction Code's 8"
                                                                             : "Of 6, from 1 (warmest) to 6 (coldest)";
                                     },
                                     [](const SiteResult& result) { return result.find<C>() != nullptr; }};
    climate_hazard.themes = climate_hazard.panel = {zone};
    climate_hazard.map_layers = {class_layer("climate_zone", "Climate zone", Scope::nothing, legend, &C::zone)};
    climate_hazard.styles = {&legend};
    climate_hazard.work = work_climate;
    climate_hazard.explain = [](Change& change) { change.blame(change.differs("climate_zone"), "region", 0); };
    return climate_hazard;
}

} // namespace sitehazard
