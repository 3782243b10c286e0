#pragma once

#include "job/job.hpp"
#include "sites/search/address_index.hpp"
#include "sites/tiles.hpp"

#include <optional>

namespace sitehazard {

/// A job's sites, read once and found again one at a time. They stay in a working file, and memory holds only their
/// ids, labels and positions. Any thread may use it.
class ServedSites {
public:
    /// The job must outlive this.
    ServedSites(const Job& job, Notices& notices);

    [[nodiscard]] std::size_t size() const { return places_.size(); }
    [[nodiscard]] const SiteFile& file() const { return tiles_.first_file(); }
    /// The longitudes and latitudes within which a point may be asked about.
    [[nodiscard]] const Box& area() const { return tiles_.search_area(); }
    /// Those that any question may read, whatever height it gives.
    [[nodiscard]] Box reach() const;

    // A site's index is its row.
    [[nodiscard]] const AddressIndex& addresses() const { return *addresses_; }
    [[nodiscard]] Point position(std::size_t index) const { return places_[index].position; }
    [[nodiscard]] std::vector<std::size_t> with_id(std::string_view id) const;
    [[nodiscard]] std::vector<Site> sites(const std::vector<std::size_t>& indexes) const;

    /// The indexes of the sites in each square of about a kilometre.
    [[nodiscard]] std::map<TileKey, std::vector<std::size_t>> squares() const;
    static TileKey square_at(Point position) { return TileKey::at(position, 0.01); }

private:
    struct Place {
        Point position;
        TileKey tile;
        std::uint32_t in_tile = 0;
    };

    SiteTiles tiles_;
    std::vector<Place> places_;
    std::unique_ptr<AddressIndex> addresses_;
    std::vector<std::size_t> by_id_;
};

} // namespace sitehazard
