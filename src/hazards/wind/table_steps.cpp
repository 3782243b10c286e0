#include "base/error.hpp"
#include "base/text.hpp"
#include "hazards/wind/criteria.hpp"
#include "hazards/wind/doubts.hpp"
#include "hazards/wind/recalled.hpp"
#include "hazards/wind/table.hpp"
#include "standards/wind/table_methods.hpp"

namespace sitehazard {
namespace {

/// The tables let a speed pass its band by about 5 %.
constexpr double table_rounding = 0.95;

/// The part of an input's choices that one table has, from the mildest.
struct Step {
    const Input& input;
    std::size_t first;
    std::size_t count;

    [[nodiscard]] std::string_view name(int place) const { return input.choices[first + place]; }
};

/// The places of a site among one table's choices for each step.
struct Places {
    int roughness = 0;
    int exposure = 0;
    int topography = -1; ///< negative if unknown
};

/// One standard's table, as it applies at one site.
struct SiteTable {
    std::string_view standard;
    Step roughness;
    Step exposure;
    Step topography;
    double tallest; ///< m
    std::span<const SpeedBand> bands;
};

SiteTable table_for(TableMethod method, bool cyclonic) {
    using namespace input;
    if (method == TableMethod::nzs3604) {
        return {"NZS 3604", {table_roughness, 0, 2}, {table_exposure, 0, 2}, {table_topography, 1, 4},
                10,         nzs3604_zones()};
    }
    return {"AS 4055", {table_roughness, 2, 5}, {table_exposure, 2, 3}, {table_topography, 0, 6},
            8.5,       as4055_classes(cyclonic)};
}

/// Chooses between what was given for a step and the place that was found, which is negative if none was.
/// @throws ValueError if what was given belongs to the other country's table.
int settle_step(SiteCriteria& site, const SiteTable& table, const Step& step, int found, Source source) {
    const Sourced chosen = site.ledger.settle(
        step.input, found < 0 ? Sourced{} : Sourced{static_cast<double>(step.first) + found, source});
    if (!chosen) {
        return -1;
    }
    if (chosen.choice() < step.first || chosen.choice() >= step.first + step.count) {
        const auto own = std::span(step.input.choices).subspan(step.first, step.count);
        throw ValueError("{} is {}, which the table of {} does not have. Choose from: {}.", step.input.name,
                         step.input.text(chosen.value), table.standard,
                         join(std::vector<std::string>(own.begin(), own.end())));
    }
    return static_cast<int>(chosen.choice() - step.first);
}

/// The roughness and exposure that the open ground gives.
Places read_openings(TableMethod method, const Openings& open, bool steep) {
    const auto is_near = [](const Opening& opening) { return opening.distance < infinity; };
    if (method == TableMethod::nzs3604) {
        return {is_near(open.terrain) ? 1 : 0, steep || is_near(open.space) ? 1 : 0};
    }
    Places places;
    // Category 1.5 is never found, since all water counts as category 1.
    for (const auto& [opening, place] :
         {std::pair(&open.sparse_terrain, 1), std::pair(&open.terrain, 2), std::pair(&open.bare_terrain, 4)}) {
        places.roughness = is_near(*opening) ? place : places.roughness;
    }
    if (open.space.distance < two_rows / 2) {
        places.exposure = static_cast<int>(As4055Shielding::none);
    } else if (is_near(open.sparse_space)) {
        places.exposure = static_cast<int>(As4055Shielding::partial);
    }
    return places;
}

/// Whether a site is in a lee zone, and whether it may be otherwise, since the built-in zones are approximate.
struct TableLee {
    bool lee = false;
    bool in_doubt = false;
};

/// The zones are those of 2011, which are those of NZS 3604, unless the job says otherwise. `found` is what the job's
/// own edition gave.
TableLee table_lee(const SiteCriteria& site, const SiteLee& found, const WindResult& wind, bool published) {
    SiteLee built_in = found;
    if (site.standards.wind != Edition::of_2011) {
        built_in = published ? SiteLee::built_in(Edition::of_2011, site.position)
                             : SiteLee{lee_multipliers(built_in_lee_zones(Edition::of_2011), site.position)};
    }
    bool surely = false;
    TableLee lee;
    for (std::size_t d = 0; d < direction_count; ++d) {
        if (site.ledger.use_of(input::mlee[d]).chosen.source == Source::built_in) {
            lee.lee = lee.lee || built_in.mlee[d] > 1;
            lee.in_doubt = lee.in_doubt || built_in.mlee[d] > 1 || built_in.possible[d] > 1;
        } else {
            surely = surely || wind.mlee[d] > 1;
        }
    }
    return surely ? TableLee{.lee = true} : lee;
}

std::string_view table_region(TableMethod method, const SiteRegion& region) {
    if (method == TableMethod::as4055) {
        return std::string_view(region.chosen()->name).substr(0, 1);
    }
    const auto is_w = [](const WindRegion* one) { return one->name == "W" || one->name == "NZ3"; };
    return std::ranges::any_of(region.possible, is_w) ? "W" : "A";
}

const SpeedBand& look_up(const TableResult& result, const Places& places, bool cyclonic) {
    if (result.method == TableMethod::nzs3604) {
        return nzs3604_table_zone(
            {result.region == "W", result.lee, places.roughness > 0, places.exposure > 0, places.topography + 1});
    }
    return as4055_table_class({result.region.front(), 3 - 0.5 * places.roughness,
                               static_cast<As4055Shielding>(places.exposure), places.topography},
                              cyclonic);
}

/// Whether NZS 3604 would call a site steep. Without elevation only one that is given as T1 is taken to be level.
bool is_steep(const TableGround& ground, int topography) {
    if (!known(ground.fall)) {
        return topography != 0;
    }
    const bool hill_overruled = topography + 1 < ground.hill.topography; // by a lower class that was given
    return ground.fall > steep_gradient || (!hill_overruled && ground.hill.part == HillPart::crest &&
                                            nzs3604_steepness(ground.hill.gradient) == "steep");
}

/// Settles the three steps. Returns their places, and those that the site would have were the land cover's gaps rough.
std::pair<Places, Places> settle_steps(SiteCriteria& site, const SiteTable& table, const TableSurvey& survey,
                                       TableResult& result) {
    const auto is_given = [&site](const Step& step) { return site.ledger.use_of(step.input).chosen.is_given(); };
    const int least = static_cast<int>(table.topography.first);
    const int topography = settle_step(
        site, table, table.topography,
        known(survey.ground.fall) ? std::max(survey.ground.hill.topography, least) - least : -1, Source::layer);
    result.steep = result.method == TableMethod::nzs3604 && is_steep(survey.ground, topography);

    const auto allowed = [&](int exposure) {
        return result.method == TableMethod::nzs3604
                   ? exposure
                   : static_cast<int>(as4055_shielding_allowed(static_cast<As4055Shielding>(exposure), topography));
    };
    const Places worst{static_cast<int>(table.roughness.count) - 1, static_cast<int>(table.exposure.count) - 1};
    const Places found = survey.has_cover ? read_openings(result.method, survey.openings, result.steep) : worst;
    const Source source = survey.has_cover ? Source::layer : Source::assumed;
    const Places places{settle_step(site, table, table.roughness, found.roughness, source),
                        allowed(settle_step(site, table, table.exposure, allowed(found.exposure), source)), topography};

    const Places filled = read_openings(result.method, survey.if_gaps_rough, result.steep);
    return {places,
            {is_given(table.roughness) ? places.roughness : filled.roughness,
             is_given(table.exposure) ? places.exposure : filled.exposure, topography}};
}

/// Reads the table again with the land cover's gaps rough, and on the other side of a lee zone's edge.
void weigh_steps(SiteCriteria& site, const TableResult& result, const Places& places, const Places& if_gaps_rough,
                 bool lee_in_doubt, bool cyclonic) {
    if (const std::string_view filled = look_up(result, if_gaps_rough, cyclonic).name; filled != result.by_table()) {
        site.flags.weigh(flag::table_cover_gap, band_doubt(site, result.by_table(), filled));
    }
    if (lee_in_doubt) {
        TableResult other = result;
        other.lee = !result.lee;
        site.flags.weigh(flag::lee_zone, band_doubt(site, result.zone, look_up(other, places, cyclonic).name));
    }
}

/// Makes the table's answer the site's zone or class, and flags what casts doubt on it.
void publish(SiteCriteria& site, const SiteTable& table, const SpeedBand* band, const TableResult& result,
             WindResult& wind) {
    if (result.method == TableMethod::nzs3604) {
        wind.zone = result.zone;
        wind.zone_margin = no_value;
    } else {
        wind.wind_class = result.wind_class;
    }
    site.flags.raise(flag::no_table_topography, band == nullptr);
    if (band == nullptr) {
        return;
    }
    // The speed may have had credit for shielding already, and must not have it twice.
    const bool table_shelters = result.exposure != "exposed" && result.exposure != "NS";
    const double shelter = table_shelters || result.roughness == "urban" ? suburb_shelter : table_rounding;
    const double sheltered = std::fmin(wind.zoning_speed, shelter * wind.zoning_speed_unshielded);
    const Doubt by_speed = band_doubt(site, band->name, result.by_speed());
    if (sheltered > band->limit) {
        site.flags.weigh(flag::speed_above_table, by_speed);
    }
    if (site.z > table.tallest) { // the table does not apply, whatever it gives
        site.flags.raise(flag::taller_than_table);
        site.flags.weigh(flag::taller_than_table, by_speed);
    }
    if (result.method == TableMethod::as4055 &&
        is_as4055_recalled()) { // the speed is the only check on a recalled cell
        site.flags.raise(flag::table_recalled, result.by_speed().empty());
        site.flags.weigh(flag::table_recalled, by_speed);
    }
}

} // namespace

TableMethod table_method_for(const SiteCriteria& site, const SiteRegion& region) {
    if (!needs_table(site.scope, site.standards) || region.chosen() == nullptr ||
        region.chosen()->country != site.country) {
        return TableMethod::none;
    }
    return site.country == Country::australia ? TableMethod::as4055 : TableMethod::nzs3604;
}

void work_table(SiteCriteria& site, const SiteRegion& region, const SiteSurvey& survey, const SiteLee& lee,
                WindResult& wind) {
    TableResult result{
        .method = table_method_for(site, region), .speed_zone = wind.zone, .speed_class = wind.wind_class};
    if (result.method == TableMethod::none) {
        site.result.put(result);
        return;
    }
    const bool cyclonic = takes_cyclonic_classes(*region.chosen(), site.position);
    const SiteTable table = table_for(result.method, cyclonic);
    result.published = site.standards.zone_method == ZoneMethod::table;
    result.region = table_region(result.method, region);
    const TableLee own_lee =
        result.method == TableMethod::nzs3604 ? table_lee(site, lee, wind, result.published) : TableLee{};
    result.lee = own_lee.lee;
    const auto [places, if_gaps_rough] = settle_steps(site, table, survey.table, result);
    result.roughness = table.roughness.name(places.roughness);
    result.exposure = table.exposure.name(places.exposure);

    const SpeedBand* band = places.topography >= 0 ? &look_up(result, places, cyclonic) : nullptr;
    if (band != nullptr) {
        result.topography = table.topography.name(places.topography);
        (result.method == TableMethod::nzs3604 ? result.zone : result.wind_class) = band->name;
        const auto place = std::ranges::find(table.bands, band->name, &SpeedBand::name) - table.bands.begin();
        result.severity =
            1000 * static_cast<int>(place) + 100 * places.topography + 10 * places.roughness + places.exposure;
        if (result.published) {
            const bool surveyed = site.ledger.use_of(input::table_topography).chosen.source == Source::layer;
            site.flags.raise(flag::elevation_gap, surveyed && survey.table.ground.gap);
            weigh_steps(site, result, places, if_gaps_rough, own_lee.in_doubt, cyclonic);
        }
        if (site.scope.has(Scope::table)) {
            const bool zones = result.method == TableMethod::nzs3604;
            site.result.classes.emplace_back(zones ? "table_zone" : "table_class", band->name);
            if (!result.by_speed().empty()) {
                site.result.classes.emplace_back(zones ? "speed_zone" : "speed_class", result.by_speed());
            }
        }
    }
    if (result.published) {
        publish(site, table, band, result, wind);
    }
    site.result.put(result);
}

} // namespace sitehazard
