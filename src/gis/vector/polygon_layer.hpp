#pragma once

#include "gis/raster/cell_source.hpp"
#include "gis/vector/feature_reader.hpp"

#include <functional>
#include <memory>

namespace sitehazard {

/// Polygons that each carry a value, repaired and indexed. Where they overlap, the greatest value wins.
/// As a grid it has cells of about 10 m, anchored in its own CRS. Any thread may query it.
class PolygonLayer final : public CellSource {
public:
    /// Reads the polygons near a box of longitudes and latitudes. Those whose value is no_value are left out.
    /// @throws JobError if the layer has features but no polygons.
    PolygonLayer(FeatureReader& reader, const Box& area, const std::function<double(const Feature&)>& value_of);
    ~PolygonLayer() override;

    /// The greatest value at a position (longitude, latitude), or within about so many metres of it; else no_value.
    [[nodiscard]] double value_at(Point position, double within = 0) const;

    /// The values of all the polygons over a position, or of all that share ground with a parcel. Its rings are
    /// longitudes and latitudes. A shared border is not shared ground.
    [[nodiscard]] std::vector<double> values_at(Point position) const;
    [[nodiscard]] std::vector<double> values_under(const Rings& parcel) const;
    /// The part of a parcel that no polygon covers, less any slivers.
    [[nodiscard]] Rings uncovered(const Rings& parcel) const;
    /// Cuts the polygons out of some ground, slivers and all, and gives the share of its area that is left.
    double take_from(Rings& ground) const;

    /// The ground that one polygon shares with a parcel, as a part of the area of each.
    struct Share {
        double value = 0;
        double of_parcel = 0;
        double of_polygon = 0;
    };
    [[nodiscard]] std::vector<Share> shares_under(const Rings& parcel) const;

    [[nodiscard]] Grid<float> read(const Window& window) const override;

private:
    /// Each offers values from the greatest, until `take` returns false.
    template <typename Take>
    void visit_at(Point position, double within, Take take) const;
    template <typename Take>
    void visit_under(const Rings& parcel, Take take) const;

    struct Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace sitehazard
