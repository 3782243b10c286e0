#include "hazards/wind/criteria.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// Of a sector's area.
constexpr double cover_noise = 1e-5;

/// The mean over a sector's rings, weighted by their length along the wind.
template <typename Of>
double ring_mean(const TerrainSector& rings, Of of) {
    if (rings.empty()) {
        return no_value;
    }
    const double first = of(rings.front()); // about the first ring, so that uniform ground comes out exact
    double sum = 0;
    double length = 0;
    for (const TerrainRing& ring : rings) {
        sum += (of(ring) - first) * ring.width;
        length += ring.width;
    }
    return first + sum / length;
}

double gap_share(const TerrainSector& rings) {
    return rings.empty() ? 1 : ring_mean(rings, [](const TerrainRing& ring) { return ring.gap; });
}

} // namespace

double mean_category(const TerrainSector& rings) {
    return ring_mean(rings, [](const TerrainRing& ring) { return ring.category; });
}

bool has_cover_gap(const TerrainSector& rings) {
    return gap_share(rings) > cover_noise;
}

bool has_cover(const TerrainSector& rings) {
    return gap_share(rings) < 1 - cover_noise;
}

RegionalTerrain::RegionalTerrain(const SiteCriteria& site, const SiteRegion& region) {
    for (const WindRegion* possible : region.possible) {
        multipliers_.emplace_back(site.standards.wind, possible, site.z);
    }
}

bool RegionalTerrain::follows_ground() const {
    return std::ranges::any_of(multipliers_, &TerrainMultiplier::follows_ground);
}

double RegionalTerrain::at(double category) const {
    double most = 0;
    for (const TerrainMultiplier& multiplier : multipliers_) {
        most = std::max(most, multiplier(category));
    }
    return most;
}

double RegionalTerrain::over(const TerrainSector& rings, double gap_category) const {
    double most = 0;
    for (const TerrainMultiplier& multiplier : multipliers_) {
        // A ring's own category has its gaps as 1.
        const auto of_ring = [&](const TerrainRing& ring) {
            return multiplier(ring.category + ring.gap * (gap_category - 1));
        };
        most = std::max(most, ring_mean(rings, of_ring));
    }
    return most;
}

} // namespace sitehazard
