#pragma once

#include "gis/vector/spool.hpp"
#include "sites/file.hpp"

#include <set>

namespace sitehazard {

/// The longitudes and latitudes within which a site reads a vector layer. `radius` is its parcel's, and `height` its
/// own.
Box site_search_area(const JobInputs& inputs, Point centre, double radius = 0, double height = no_value);

/// A longitude and latitude as a site of a job, with what its joins by position give there.
/// Gives the fields of its kept cells too.
std::pair<Site, std::vector<Field>> joined_point_site(const SitesJob& job, const JobInputs& inputs, Point position,
                                                      Notices& notices);

/// Chooses sites by their file's place in all_files(), Feature::number and id. It is asked in input order.
using SiteFilter = std::function<bool(std::size_t file, std::int64_t number, std::string_view id)>;

/// A job's sites, read once and sorted into spatial tiles in a working file.
class SiteTiles {
public:
    /// `tile_size` is in metres. @throws RunError if there are no sites.
    /// With a filter only the sites that it accepts, which may be none, go into tiles. They keep their rows.
    SiteTiles(const SitesJob& job, const JobInputs& inputs, double tile_size, const std::string& folder,
              Notices& notices, const SiteFilter& filter = {});

    [[nodiscard]] std::size_t site_count() const { return static_cast<std::size_t>(rows_); }
    /// The longitudes and latitudes within which any site reads a vector layer.
    [[nodiscard]] const Box& search_area() const { return search_area_; }
    [[nodiscard]] const SiteFile& first_file() const { return *files_.front(); }
    [[nodiscard]] const std::set<std::uint32_t>& geometry_types() const { return geometry_types_; }

    /// Along a space-filling curve, so that tiles which share margins follow one another.
    [[nodiscard]] std::vector<TileKey> tiles() const;
    /// How many sites it has.
    [[nodiscard]] std::size_t size_of(TileKey tile) const;
    /// Any thread may call this.
    [[nodiscard]] std::vector<Site> sites_of(TileKey tile) const;

private:
    void read_into_tiles(const SiteFile& file, const JobInputs& inputs, const SiteFilter& filter);
    void for_each_in(TileKey tile,
                     const std::function<void(const SiteFile&, const Feature&, std::int64_t)>& visit) const;
    void report_joins(Notices& notices) const;

    double tile_degrees_;
    std::vector<std::unique_ptr<SiteFile>> files_;
    Spool spool_;
    std::map<TileKey, int> counts_;
    std::int64_t rows_ = 0;
    Box search_area_;
    std::set<std::uint32_t> geometry_types_;
};

} // namespace sitehazard
