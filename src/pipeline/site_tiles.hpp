#pragma once

#include "gis/geopackage_writer.hpp"
#include "pipeline/site_file.hpp"
#include "pipeline/spool.hpp"

namespace sitehazard {

/// A job's sites, read once and sorted into spatial tiles in a working file.
class SiteTiles {
public:
    /// `tile_size` is in metres. @throws RunError if there are no sites.
    SiteTiles(const Job& job, double tile_size, const std::string& folder, Notices& notices);

    [[nodiscard]] std::size_t site_count() const { return static_cast<std::size_t>(rows_); }
    /// The longitudes and latitudes within which any site reads a vector layer.
    [[nodiscard]] const Box& reach() const { return reach_; }
    [[nodiscard]] const SiteFile& first_file() const { return *files_.front(); }
    [[nodiscard]] const std::set<std::uint32_t>& geometry_types() const { return geometry_types_; }

    /// Along a space-filling curve, so that tiles which share margins follow one another.
    [[nodiscard]] std::vector<TileKey> tiles() const;
    [[nodiscard]] std::size_t count_of(TileKey tile) const { return counts_.at(tile); }
    /// Any thread may call this.
    [[nodiscard]] std::vector<Site> sites_of(TileKey tile) const;

private:
    void take_file(const SiteFile& file, const Job& job);

    double tile_degrees_;
    std::vector<std::unique_ptr<SiteFile>> files_;
    Spool spool_;
    std::map<TileKey, int> counts_;
    std::int64_t rows_ = 0;
    Box reach_;
    std::set<std::uint32_t> geometry_types_;
};

} // namespace sitehazard
