#include "survey/footprints/own_building.hpp"

#include "model/geometry/geodesy.hpp"
#include "survey/footprints/shape.hpp"
#include "survey/footprints/shielding.hpp"

#include <tuple>

namespace sitehazard {
namespace {

/// Whether a footprint is the site's own polygon, as it is where footprints are the sites.
bool is_the_site(const Footprint& building, const Box& parcel) {
    constexpr double rounding = 0.25; // m
    const LocalPlane plane(building.centroid);
    const Box outline = bounds(building.outline);
    return length(plane.offset(parcel.min) - outline.min) <= rounding &&
           length(plane.offset(parcel.max) - outline.max) <= rounding;
}

} // namespace

Box search_box(const Site& site) {
    constexpr double largest_building = 300; // m from its centroid to a point under its roof
    return site.parcel.empty() ? LocalPlane(site.centre).disc(largest_building) : bounds(site.parcel);
}

bool is_likelier_own(const Footprint& one, const Footprint& other) {
    const auto rank = [](const Footprint& f) {
        // A shed must not outrank a house that is listed as not yet built.
        const bool stands = f.is_built() || f.role == Footprint::Role::piece;
        return std::tuple(stands && f.area >= smallest_dwelling, f.role != Footprint::Role::repeat, f.area);
    };
    return rank(one) > rank(other);
}

const Footprint* own_building(const FootprintIndex& buildings, const Site& site) {
    const Footprint* largest = nullptr;
    const Footprint* itself = nullptr; // a bent one may not hold its own centroid, and may hold another's
    const Box box = search_box(site);
    const LocalPlane plane(site.centre);
    buildings.near(box, [&](const Footprint& building) {
        if (!box.contains(building.centroid)) {
            return;
        }
        const bool is_under =
            length(plane.offset(building.centroid)) <= building.radius && stands_on(building, site.centre);
        if (is_under && !site.parcel.empty() && is_the_site(building, box) &&
            (itself == nullptr || is_likelier_own(building, *itself))) {
            itself = &building;
        }
        if ((largest == nullptr || is_likelier_own(building, *largest)) &&
            (site.parcel.empty() ? is_under : contains(site.parcel, building.centroid))) {
            largest = &building;
        }
    });
    return itself != nullptr ? itself : largest;
}

double measured_height(const Footprint& building) {
    constexpr double lowest = 2; // m: less is a fault of the data, or no building that anyone designs
    return building.top() >= lowest ? building.top() : no_value;
}

} // namespace sitehazard
