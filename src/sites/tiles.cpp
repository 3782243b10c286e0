#include "sites/tiles.hpp"

#include "base/parallel.hpp"
#include "hazards/framework/basis.hpp"
#include "model/geometry/geodesy.hpp"
#include "model/site/ledger.hpp"
#include "survey/terrain/terrain.hpp"

namespace sitehazard {
namespace {

/// A crowded tile is cut into parts of this many sites, which bounds its memory and evens out the threads.
constexpr int most_sites = 1024;

/// Near enough, since no result depends on the tiles.
constexpr double metres_per_tile_degree = 100'000;

/// Beyond the terrain rings: room for a coarse cell of land cover and the hectare round it, m.
constexpr double layer_margin = 1500;

/// A batch of encoded features, with what is needed to sort each into a tile.
struct MeasuredBatch {
    struct Entry {
        SiteFile::Extent extent;
        std::size_t size; // in the batch
        Box area;
    };
    std::string bytes;
    std::vector<Entry> entries;
};

/// Interleaves the bits of a tile's row and column.
std::uint64_t z_order(TileKey key) {
    const auto row = static_cast<std::uint32_t>(key.row) ^ 0x80000000U;
    const auto col = static_cast<std::uint32_t>(key.col) ^ 0x80000000U;
    std::uint64_t order = 0;
    for (unsigned bit = 0; bit < 32; ++bit) {
        order |= std::uint64_t{(row >> bit & 1U) << 1U | (col >> bit & 1U)} << (2 * bit);
    }
    return order;
}

} // namespace

Box site_search_area(const JobInputs& inputs, Point centre, double radius, double height) {
    InputValues columns;
    columns.set(input::height, height);
    const double given = Ledger(inputs, columns).given(input::height).value;
    const double tallest = given == height_of_building ? input::height.range.max : given;
    return is_finite(centre) ? LocalPlane(centre).disc(1.5 * radius + terrain_reach(tallest) + layer_margin) : Box{};
}

std::pair<Site, std::vector<Field>> joined_point_site(const SitesJob& job, const JobInputs& inputs, Point position,
                                                      Notices& notices) {
    if (!job.has_files() || job.joins.empty()) {
        return {point_site(position), {}};
    }
    const auto joins = open_joins(job.joins, notices);
    const SiteFile file(job.source.all_files().front(), job, notices, joins);
    load_joins(*joins, site_search_area(inputs, position));
    return {file.site_at(position), file.kept_fields()};
}

SiteTiles::SiteTiles(const SitesJob& job, const JobInputs& inputs, double tile_size, const std::string& folder,
                     Notices& notices, const SiteFilter& filter)
    : tile_degrees_(tile_size / metres_per_tile_degree), spool_(folder) {
    const LayerSource& source = job.source;
    const auto joins = open_joins(job.joins, notices);
    for (const std::string& path : source.all_files()) {
        const SiteFile& file = *files_.emplace_back(std::make_unique<SiteFile>(path, job, notices, joins));
        const auto same_type = [](const Field& a, const Field& b) { return a.type == b.type; };
        if (file.projection() != first_file().projection() ||
            !std::equal(file.kept_fields().begin(), file.kept_fields().end(), first_file().kept_fields().begin(),
                        same_type)) {
            throw JobError(
                "{}: {} differs from {} in its CRS or in the type of a kept column. Run them as separate jobs.",
                source.at("path"), file.reader().label(), first_file().reader().label());
        }
        read_into_tiles(file, inputs, filter);
    }
    spool_.finish();
    if (rows_ == 0) {
        throw RunError("{} has no sites{}. Check the file{}.", first_file().reader().path(),
                       source.where.empty() ? "" : " that pass the filter",
                       source.where.empty() ? "" : " and sites.where");
    }
    load_joins(*joins, search_area_);
    if (!filter && !joins->empty()) {
        report_joins(notices);
    }
}

void SiteTiles::read_into_tiles(const SiteFile& file, const JobInputs& inputs, const SiteFilter& filter) {
    const auto measure = [&](const std::string& batch) {
        MeasuredBatch measured{batch};
        Feature feature;
        std::size_t left = batch.size();
        for (ByteReader bytes(batch); feature.take(bytes); left = bytes.rest().size()) {
            const SiteFile::Extent extent = file.extent_of(feature);
            measured.entries.push_back({extent, left - bytes.rest().size(),
                                        site_search_area(inputs, extent.centre, extent.radius, extent.height)});
        }
        return measured;
    };
    const auto is_wanted = [&](std::string_view bytes, std::int64_t row) {
        Feature feature;
        ByteReader reader(bytes);
        feature.take(reader);
        return filter(files_.size() - 1, feature.number, file.id_of(feature, row));
    };
    const auto sort_in = [&](const MeasuredBatch& measured) {
        std::string_view rest = measured.bytes;
        std::string record;
        for (const auto& [extent, size, area] : measured.entries) {
            const std::string_view bytes = rest.substr(0, size);
            rest.remove_prefix(size);
            const std::int64_t row = rows_++;
            if (filter && !is_wanted(bytes, row)) {
                continue;
            }
            TileKey key = TileKey::at(extent.centre, tile_degrees_);
            key.part = counts_[key]++ / most_sites;
            record.clear();
            put(record, row);
            put(record, static_cast<std::uint32_t>(files_.size() - 1));
            spool_.add(key, record.append(bytes));
            if (extent.geometry_type != 0) {
                geometry_types_.insert(extent.geometry_type);
            }
            search_area_.add(area);
        }
    };
    run_stages(batches_of(file.reader()), measure, sort_in);
}

// Every site is tried here, so that a shard or a refresh, which computes only some, reports the same.
void SiteTiles::report_joins(Notices& notices) const {
    const Joins& joins = first_file().table().joins();
    using UnmatchedKeys = std::vector<std::tuple<std::int64_t, std::size_t, std::string>>; // row, join, key
    const auto try_keys = [&](TileKey tile) {
        UnmatchedKeys keys;
        for_each_in(tile, [&](const SiteFile& file, const Feature& feature, std::int64_t number) {
            const JoinedTable& table = file.table();
            const Site site = table.keys_need_position() ? file.site(feature, number) : Site{};
            const JoinedRow row = table.row(&feature, site.centre, site.parcel);
            for (std::size_t i = 0; i < joins.size(); ++i) {
                if (joins[i]->by_key() && row.parts[i].match == Match::unmatched) {
                    keys.emplace_back(number, i, to_text(row[table.key_column(i)]));
                }
            }
        });
        return keys;
    };
    const std::vector<TileKey> all_tiles = spool_.keys();
    auto next = all_tiles.begin();
    UnmatchedKeys keys;
    run_stages([&] { return next != all_tiles.end() ? std::optional(*next++) : std::nullopt; }, try_keys,
               [&](const UnmatchedKeys& more) { keys.insert(keys.end(), more.begin(), more.end()); });
    std::sort(keys.begin(), keys.end());
    std::vector<std::vector<std::string>> unmatched(joins.size());
    for (auto& [row, join, key] : keys) {
        unmatched[join].push_back(std::move(key));
    }
    for (std::size_t i = 0; i < joins.size(); ++i) {
        joins[i]->report(unmatched[i], site_count(), notices);
    }
}

std::vector<TileKey> SiteTiles::tiles() const {
    std::vector<TileKey> keys = spool_.keys();
    std::stable_sort(keys.begin(), keys.end(), [](TileKey a, TileKey b) { return z_order(a) < z_order(b); });
    return keys;
}

std::size_t SiteTiles::size_of(TileKey tile) const {
    const int part = std::exchange(tile.part, 0);
    return std::min(most_sites, counts_.at(tile) - part * most_sites);
}

void SiteTiles::for_each_in(TileKey tile,
                            const std::function<void(const SiteFile&, const Feature&, std::int64_t)>& visit) const {
    const std::string records = spool_.read(tile);
    Feature feature;
    for (ByteReader bytes(records); !bytes.done();) {
        const auto row = bytes.get<std::int64_t>();
        const SiteFile& file = *files_.at(bytes.get<std::uint32_t>());
        feature.take(bytes);
        visit(file, feature, row);
    }
}

std::vector<Site> SiteTiles::sites_of(TileKey tile) const {
    std::vector<Site> sites;
    sites.reserve(size_of(tile));
    for_each_in(tile, [&](const SiteFile& file, const Feature& feature, std::int64_t row) {
        sites.push_back(file.site(feature, row));
    });
    return sites;
}

} // namespace sitehazard
