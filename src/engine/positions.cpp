#include "engine/surroundings.hpp"

#include "hazards/framework/basis.hpp"
#include "layers/determinations/layer.hpp"
#include "model/geometry/geodesy.hpp"
#include "survey/footprints/own_building.hpp"

namespace sitehazard {
namespace {

/// The points inside a parcel of a square lattice through its centre: about `count` of them, but no closer than `least`
/// m.
std::vector<Point> lattice_in(const Site& site, double count, double least) {
    const LocalPlane plane(site.centre);
    const Box box = bounds(site.parcel);
    const Box metres{plane.offset(box.min), plane.offset(box.max)};
    const Point size = metres.max - metres.min;
    const double step = std::max({least, std::sqrt(size.x * size.y / count), std::max(size.x, size.y) / count});
    std::vector<Point> points;
    for (int j = cell_index(metres.min.y / step) + 1; j * step < metres.max.y; ++j) {
        for (int i = cell_index(metres.min.x / step) + 1; i * step < metres.max.x; ++i) {
            if (const Point point = plane.position({i * step, j * step});
                (i != 0 || j != 0) && contains(site.parcel, point)) {
                points.push_back(point);
            }
        }
    }
    return points;
}

/// The highest ground of a parcel, or no_point. On a slope that is at its edge, so its corners are tried too.
Point highest_ground(const Site& site, const ElevationLayer& elevation) {
    constexpr double inset = 0.5; // m
    constexpr std::size_t most_corners = 200;
    std::vector<Point> points = lattice_in(site, 4000, 5);
    const LocalPlane plane(site.centre);
    for (std::size_t i = 0; i < site.parcel.size(); i += site.parcel.size() / most_corners + 1) {
        const Point corner = plane.offset(site.parcel[i]);
        if (const Point point = plane.position(corner * (1 - inset / length(corner))); contains(site.parcel, point)) {
            points.push_back(point);
        }
    }
    Point highest = no_point;
    double most = -infinity;
    const std::vector<double> heights = elevation.smooth_heights_at(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (heights[i] > most) {
            most = heights[i];
            highest = points[i];
        }
    }
    return highest;
}

std::vector<Point> positions_of(const Site& site, const Footprint* own, Position position, const Layers& layers) {
    if (site.parcel.empty() || position == Position::centre) {
        return {site.centre};
    }
    own = own != nullptr && contains(site.parcel, own->centroid) ? own : nullptr;
    std::vector<Point> points{own != nullptr ? own->centroid : site.centre};
    if (position == Position::worst) {
        points.push_back(own != nullptr ? site.centre : no_point);
        points.push_back(layers.elevation ? highest_ground(site, *layers.elevation) : no_point);
        std::erase_if(points, [](Point point) { return !is_finite(point); });
        const std::vector<Point> lattice = lattice_in(site, 36, 10);
        points.insert(points.end(), lattice.begin(), lattice.end());
    }
    return points;
}

Sourced height_of(const Ledger& ledger, const Footprint* own) {
    const Sourced given = ledger.given(input::height);
    if (given.value != height_of_building) {
        return given;
    }
    if (own != nullptr && known(measured_height(*own))) {
        return {measured_height(*own), Source::layer};
    }
    return {ledger.given_except(input::height, height_of_building).value, Source::assumed};
}

std::vector<const DeterminationLayer::Entry*> determinations_near(const std::vector<Site>& sites,
                                                                  const DeterminationLayer* determinations) {
    if (determinations == nullptr) {
        return {};
    }
    Box area;
    for (const Site& site : sites) {
        area.add(site.failed() ? Box{} : box_of_site(site));
    }
    return determinations->near(area);
}

} // namespace

std::vector<Probe> place_probes(const std::vector<Site>& sites, Position where, const JobInputs& inputs,
                                const Layers& layers, const DeterminationLayer* determinations) {
    const auto needs_building = [&](const Site& site) {
        return layers.buildings && !site.failed() &&
               ((!site.parcel.empty() && where != Position::centre) ||
                Ledger(inputs, site.columns).given(input::height).value == height_of_building);
    };
    Box area;
    for (const Site& site : sites) {
        area.add(needs_building(site) ? search_box(site) : Box{});
    }
    const Buildings buildings = area.empty() ? Buildings{} : layers.buildings->within(area, Wanted::all);
    const FootprintIndex index(buildings.footprints);

    const std::vector<const DeterminationLayer::Entry*> candidates = determinations_near(sites, determinations);

    std::vector<Probe> probes;
    for (const Site& site : sites) {
        if (!site.failed()) {
            const Footprint* own = needs_building(site) ? own_building(index, site) : nullptr;
            const std::vector<Point> positions = positions_of(site, own, where, layers);
            const auto determined = candidates.empty() ? std::vector<std::shared_ptr<const SiteDeterminations>>()
                                                       : determinations->at(site, positions, candidates);
            for (int rank = 0; rank < std::ssize(positions); ++rank) {
                Probe probe{
                    .site = &site, .position = positions[rank], .rank = rank, .is_alone = positions.size() == 1};
                if (!determined.empty()) {
                    probe.determined = determined[rank];
                    probe.piece =
                        static_cast<int>(std::ranges::find(determined, probe.determined) - determined.begin());
                }
                probe.height = height_of(Ledger(inputs, site.columns, probe.determined_values()), own);
                probe.z = std::min(probe.height.value, input::height.range.max);
                probes.push_back(std::move(probe));
            }
        }
    }
    return probes;
}

} // namespace sitehazard
