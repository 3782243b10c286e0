#pragma once

#include "layers/reading/layer.hpp"
#include "layers/reading/raster_stack.hpp"

namespace sitehazard {

/// The elevation models of a job, on grids of about 10 m or coarser.
class ElevationLayer {
public:
    ElevationLayer(const LayerSource& source, const LayerContext& context);

    [[nodiscard]] const RasterStack& models() const { return models_; }

    /// False if no model comes near the ground between some corners (longitudes and latitudes).
    [[nodiscard]] bool may_reach(const std::vector<Point>& corners) const;

    /// The height of the cell under each position (longitude, latitude), from the first model that has one.
    [[nodiscard]] std::vector<float> heights_at(const std::vector<Point>& positions) const;

    /// The same, bilinear.
    [[nodiscard]] std::vector<double> smooth_heights_at(const std::vector<Point>& positions) const;
    [[nodiscard]] double height_at(Point position) const { return smooth_heights_at({position}).front(); }

private:
    RasterStack models_;
};

} // namespace sitehazard
