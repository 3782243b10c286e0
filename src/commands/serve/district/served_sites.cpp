#include "commands/serve/district/served_sites.hpp"

#include "base/files/mapped_scratch.hpp"
#include "base/parallel.hpp"
#include "hazards/framework/basis.hpp"
#include "sites/label.hpp"

#include <algorithm>
#include <numeric>

namespace sitehazard {
namespace {

/// m. A site is fetched with the rest of its tile, so these are small.
constexpr double served_tile_size = 120;

/// The taller a building, the further its layers are read, and a request may give any height.
JobInputs at_the_tallest() {
    JobInputs inputs;
    inputs.set.set(input::height, input::height.range.max);
    return inputs;
}

} // namespace

ServedSites::ServedSites(const Job& job, Notices& notices)
    : tiles_(job.sites, at_the_tallest(), served_tile_size, temporary_folder_on_disk(), notices),
      places_(tiles_.site_count()), by_id_(places_.size()) {
    const SiteLabel label(job.sites.label, names_of_fields(file().kept_fields()));
    std::vector<std::string> labels(size());
    std::vector<std::string> ids(size());
    const std::vector<TileKey> keys = tiles_.tiles();
    const auto take_tile = [&](TileKey key) {
        std::uint32_t in_tile = 0;
        for (Site& site : tiles_.sites_of(key)) {
            places_.at(site.row) = {site.centre, key, in_tile++};
            labels[site.row] = label.text(site.kept);
            ids[site.row] = std::move(site.id);
        }
        return key;
    };
    auto next = keys.begin();
    run_stages([&] { return next != keys.end() ? std::optional(*next++) : std::nullopt; }, take_tile, [](TileKey) {});
    std::iota(by_id_.begin(), by_id_.end(), 0);
    std::stable_sort(by_id_.begin(), by_id_.end(), [&ids](std::size_t a, std::size_t b) { return ids[a] < ids[b]; });
    addresses_ = std::make_unique<AddressIndex>(std::move(labels), std::move(ids));
}

Box ServedSites::reach() const {
    Box box = area();
    if (!box.empty()) {
        for (const Point corner :
             {area().min, area().max, Point{area().min.x, area().max.y}, Point{area().max.x, area().min.y}}) {
            box.add(site_search_area(at_the_tallest(), corner));
        }
    }
    return box;
}

std::vector<std::size_t> ServedSites::with_id(std::string_view id) const {
    const auto first =
        std::partition_point(by_id_.begin(), by_id_.end(), [&](std::size_t i) { return addresses_->id(i) < id; });
    return {first, std::partition_point(first, by_id_.end(), [&](std::size_t i) { return addresses_->id(i) == id; })};
}

std::vector<Site> ServedSites::sites(const std::vector<std::size_t>& indexes) const {
    std::map<TileKey, std::vector<Site>> read;
    std::vector<Site> found;
    found.reserve(indexes.size());
    for (const std::size_t index : indexes) {
        const Place& place = places_[index];
        std::vector<Site>& tile = read[place.tile];
        if (tile.empty()) {
            tile = tiles_.sites_of(place.tile);
        }
        found.push_back(tile.at(place.in_tile));
    }
    return found;
}

std::map<TileKey, std::vector<std::size_t>> ServedSites::squares() const {
    std::map<TileKey, std::vector<std::size_t>> all;
    for (std::size_t index = 0; index < size(); ++index) {
        all[square_at(position(index))].push_back(index);
    }
    return all;
}

} // namespace sitehazard
