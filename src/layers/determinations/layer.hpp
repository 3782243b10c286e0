#pragma once

#include "layers/determinations/reading.hpp"
#include "model/site/site.hpp"

#include <span>

namespace sitehazard {

class PolygonLayer;

/// All of a job's determinations, wherever they lie. Any thread may use it.
class DeterminationLayer final : public Layer {
public:
    /// One of them, and its land.
    struct Entry {
        std::shared_ptr<const Determination> record;
        Standing standing = Standing::applies; ///< on the job's day
        std::size_t number = 0;                ///< in the order of reading
        Box box;                               ///< longitudes and latitudes, as are the points
        std::vector<Point> points;             ///< none for a polygon
    };

    /// @throws JobError that names the feature, if any is wrong: to leave one out would quietly change a site.
    DeterminationLayer(const GivenLayer& given, const Standards& standards, Notices& notices);
    ~DeterminationLayer() override;

    /// The latest first. Of one date, the one recorded last comes first.
    [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
    /// Those that may touch a box, in the same order.
    [[nodiscard]] std::vector<const Entry*> near(const Box& area) const;

    /// What applies at each of the positions at which a site is assessed: null where nothing touches the site, and one
    /// object for positions that are alike. Empty if all would be null. `candidates` come from near().
    [[nodiscard]] std::vector<std::shared_ptr<const SiteDeterminations>>
    at(const Site& site, std::span<const Point> positions, std::span<const Entry* const> candidates) const;

    /// An area in which the other layers are read, widened round any determination that gives a height.
    [[nodiscard]] Box widened(const Box& area) const;

    bool read(Point /*position*/, const Rings& /*parcel*/, Readings& /*readings*/) const override { return true; }

private:
    void read_file(const std::string& path, const LayerSource& source, const Standards& standards, Notices& notices);
    [[nodiscard]] bool holds_point_of(const Site& site, const Entry& entry) const;
    /// The numbers of the polygons over a position.
    [[nodiscard]] std::vector<double> polygons_at(Point position) const;

    DeterminationsJob job_;
    std::vector<Entry> entries_;
    std::vector<std::unique_ptr<PolygonLayer>> polygons_; ///< of each file, with the entries' numbers as their values
};

/// The longitudes and latitudes that a site covers.
Box box_of_site(const Site& site);

LayerKind determinations_kind();

} // namespace sitehazard
