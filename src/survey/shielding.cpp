#include "survey/shielding.hpp"

#include "model/geodesy.hpp"
#include "standards/wind_multipliers.hpp"

namespace sitehazard {

bool stands_on(const Footprint& footprint, Point position) {
    return contains(footprint.outline, LocalPlane(footprint.centroid).offset(position));
}

ByDirection<ShieldingSector> survey_shielding(const FootprintIndex& buildings, const ShieldedSite& site, Ground ground,
                                              Edition edition) {
    const double radius = shielding_radius(site.z);
    const LocalPlane plane(site.position);
    const Box parcel_box = bounds(site.parcel);
    const bool on_known_ground = surface_under(ground) != nullptr;
    const auto too_steep = [&](Point offset) {
        return on_known_ground && !(std::abs(rise_to(ground, offset)) <= steepest_shielding_slope * length(offset));
    };

    ByDirection<ShieldingSector> sectors;
    buildings.near(plane.disc(radius), [&](const Footprint& building) {
        if (!(building.height >= site.z)) {
            return;
        }
        const Point offset = plane.offset(building.centroid);
        const double distance = length(offset);
        if (distance > radius || distance == 0 || (distance <= building.radius && stands_on(building, site.position)) ||
            (parcel_box.contains(building.centroid) && contains(site.parcel, building.centroid)) ||
            (edition == Edition::of_2021 && too_steep(offset))) {
            return;
        }
        const std::size_t d = sector_of(offset);
        ShieldingSector& sector = sectors[d];
        ++sector.count;
        sector.mean_height += building.height;
        sector.mean_breadth += building.breadth[d % building.breadth.size()];
        sector.heights_assumed = sector.heights_assumed || building.height_assumed;
    });

    for (std::size_t d = 0; d < direction_count; ++d) {
        ShieldingSector& sector = sectors[d];
        if (sector.count == 0 ||
            (edition == Edition::of_2011 && too_steep(towards(45.0 * static_cast<double>(d)) * radius))) {
            sector = {};
        } else {
            sector.mean_height /= sector.count;
            sector.mean_breadth /= sector.count;
        }
    }
    return sectors;
}

} // namespace sitehazard
