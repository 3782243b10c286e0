#pragma once

#include "hazards/framework/site_criteria.hpp"
#include "hazards/wind/wind.hpp"
#include "standards/wind/lee_zones.hpp"
#include "standards/wind/multipliers.hpp"

namespace sitehazard {

/// A site's wind region.
struct SiteRegion {
    /// Those that it could be in, with the one that is reported first. A single null where it has none.
    std::vector<const WindRegion*> possible{nullptr};
    double coastal_share = 1;

    [[nodiscard]] const WindRegion* chosen() const { return possible.front(); }
    [[nodiscard]] bool cyclonic() const { return chosen() != nullptr && chosen()->cyclonic; }

    /// V_R, with any interpolation from the coast. @pre there is a region
    [[nodiscard]] double speed(double return_period) const;
    /// M_d, raised wherever another possible region has a greater V_R M_c M_d. @pre there is a region
    [[nodiscard]] ByDirection<double> direction_multipliers(double return_period) const;
    /// The largest M_t that a hill and a lee zone give in any possible region.
    [[nodiscard]] double topographic_multiplier(const SiteCriteria& site, double mh, double mlee) const;
};

/// The largest M_z,cat in any region that a site could be in.
class RegionalTerrain {
public:
    RegionalTerrain(const SiteCriteria& site, const SiteRegion& region);

    [[nodiscard]] bool follows_ground() const;
    [[nodiscard]] double at(double category) const;
    /// The mean over a sector's rings, with the gaps in their land cover as this category.
    [[nodiscard]] double over(const TerrainSector& rings, double gap_category = 1) const;

private:
    std::vector<TerrainMultiplier> multipliers_;
};

/// The mean category of a sector's rings.
double mean_category(const TerrainSector& rings);
/// Whether any of a sector lacks land cover, and whether any has it.
bool has_cover_gap(const TerrainSector& rings);
bool has_cover(const TerrainSector& rings);

/// M_lee at a site by the built-in zones of one edition.
struct SiteLee {
    ByDirection<double> mlee = all_directions(1.0);
    ByDirection<double> possible = all_directions(1.0); ///< were every crest as far out as it may be

    static SiteLee built_in(Edition edition, Point position) {
        const std::vector<LeeZone>& zones = built_in_lee_zones(edition);
        return {lee_multipliers(zones, position), possible_lee_multipliers(zones, position)};
    }
};

/// What a job's own layer of lee zones puts among a site's Readings.
struct MappedLee {
    ByDirection<double> mlee{};
};

/// Under this name a tally counts the sites whose zone rests on shielding, by their zone without it.
inline constexpr std::string_view zones_on_shelter = "zone_unshielded";

/// A region's place among those of the job's edition, from the mildest. @throws ValueError
double read_region_rank(const Cell& cell, const Standards& standards);

/// Leaves the site's SiteRegion. @throws ValueError if the site's own region is not one of the job's edition.
void locate_wind_region(SiteCriteria& site, SurveyBrief& brief);

/// The multipliers, speeds, zone and class of a site, from its survey and from what was given in its place.
void work_wind(SiteCriteria& site, const SiteSurvey& survey);

/// Whether AS 4055's C classes apply.
inline bool takes_cyclonic_classes(const WindRegion& region, Point position) {
    return region.cyclonic || (region.name == "B2" && in_western_australia(position));
}

/// The table of a site's country, if the work in hand needs one.
TableMethod table_method_for(const SiteCriteria& site, const SiteRegion& region);

/// Puts the site's TableResult, and where the job publishes the table, replaces the zone or class of its speed.
/// @throws ValueError if a step that was given belongs to the other country's table.
void work_table(SiteCriteria& site, const SiteRegion& region, const SiteSurvey& survey, const SiteLee& lee,
                WindResult& wind);

/// The place among nzs3604_zones() of a zone's name or usual initials. @throws ValueError
double read_wind_zone(const Cell& cell, const Standards& standards);

/// Raises a site's zone to the least that the job allows, and sets it beside that of an existing map.
void apply_zone_layers(SiteCriteria& site, WindResult& wind);

} // namespace sitehazard
