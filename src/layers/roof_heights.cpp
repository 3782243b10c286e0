#include "layers/roof_heights.hpp"

#include "hazards/framework/basis.hpp"
#include "model/geometry/geodesy.hpp"
#include "model/site/inputs.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

/// The median over a lattice of points under the outline, if most of them have data.
double median_level(const CachedRaster& surface, const Footprint& footprint) {
    constexpr int across = 12;
    const Affine frame = surface.mosaic->cell_frame_at(footprint.centroid);
    const Box box = bounds(footprint.outline);
    BlockGrid<float>::Cursor cell(surface.cells);
    std::vector<float> levels;
    std::size_t inside = 0;
    for (int j = 0; j < across; ++j) {
        for (int i = 0; i < across; ++i) {
            const Point at = box.min + Point{(box.max.x - box.min.x) * (i + 0.5), (box.max.y - box.min.y) * (j + 0.5)} *
                                           (1.0 / across);
            if (contains(footprint.outline, at)) {
                ++inside;
                if (const float level = cell(frame(at)); !std::isnan(level)) {
                    levels.push_back(level);
                }
            }
        }
    }
    if (2 * levels.size() <= inside) {
        return no_value;
    }
    const auto middle = levels.begin() + static_cast<std::ptrdiff_t>(levels.size() / 2);
    std::nth_element(levels.begin(), middle, levels.end());
    return *middle;
}

} // namespace

RoofHeights::RoofHeights(const LayerSource& surface, const ElevationLayer& ground, Notices& notices)
    : surfaces_(open_rasters(surface, {.plausible = input::elevation.range, .holds_heights = true}, notices)),
      ground_(&ground) {}

double RoofHeights::of(const Footprint& footprint) const {
    for (const auto& surface : surfaces_) {
        if (const double height = median_level(*surface, footprint); known(height)) {
            const double above_ground = height - ground_->height_at(footprint.centroid);
            return above_ground < 0 ? 0 : above_ground;
        }
    }
    return no_value;
}

std::vector<double> RoofHeights::clearances_round(const Footprint& footprint) const {
    const LocalPlane plane(footprint.centroid);
    std::vector<double> clearances;
    for (const auto& surface : surfaces_) {
        const Affine frame = surface->mosaic->cell_frame_at(footprint.centroid);
        BlockGrid<float>::Cursor cell(surface->cells);
        for (const double beyond : {3.0, 15.0}) {
            for (std::size_t d = 0; d < direction_count; ++d) {
                const Point at = towards(45.0 * static_cast<double>(d)) * (footprint.radius + beyond);
                if (const double clearance = cell(frame(at)) - ground_->height_at(plane.position(at));
                    known(clearance)) {
                    clearances.push_back(clearance);
                }
            }
        }
        if (!clearances.empty()) {
            break;
        }
    }
    return clearances;
}

bool RoofHeights::fits_the_ground(const std::vector<const Footprint*>& footprints, Notices& notices) const {
    constexpr std::size_t most_tried = 24;
    constexpr double tolerance = 2; // m
    std::size_t tried = 0;
    std::size_t misfits = 0;
    for (std::size_t i = 0; i < footprints.size(); i += footprints.size() / most_tried + 1) {
        std::vector<double> clearances = clearances_round(*footprints[i]);
        if (!clearances.empty()) {
            // Trees and other roofs only raise the surface, so the least should be nothing and the median no less.
            std::sort(clearances.begin(), clearances.end());
            ++tried;
            misfits += clearances.front() > tolerance || clearances[clearances.size() / 2] < -tolerance ? 1 : 0;
        }
    }
    const bool fits = 3 * misfits <= tried;
    if (!fits) {
        notices.add("surface_misfit",
                    fmt::format("In places the surface model is over {:g} m from the elevation model on the ground "
                                "between buildings, so it gives no heights there. Use two models of one survey, datum "
                                "and unit; if they are right, give layers.buildings.trust_heights = true.",
                                tolerance));
    }
    return fits;
}

} // namespace sitehazard
